/*
 * The scan loops, compiled for the instruction set of the server.
 */
#include "postgres.h"

#define SCAN_TABLE kernel_scan_loops_portable
#define SCAN_TARGET
#include "kernels/scan_loops.h"
