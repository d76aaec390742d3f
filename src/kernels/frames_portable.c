/*
 * The frame loops, compiled for the instruction set of the server.
 */
#include "postgres.h"

#define FRAME_TABLE kernel_frame_loops_portable
#define FRAME_TARGET
#define FRAME_LANES 2
#define FRAME_UNPACKER kernel_unpack_bits_portable
#include "kernels/frame_loops.h"
