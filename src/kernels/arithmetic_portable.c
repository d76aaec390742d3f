/*
 * The arithmetic loops, compiled for the instruction set of the server.
 */
#include "postgres.h"

#define LOOPS_TABLE kernel_arithmetic_loops_portable
#define LOOPS_TARGET
#include "kernels/arithmetic_loops.h"
