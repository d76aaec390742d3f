/*
 * The frame loops, compiled for AVX2.
 */
#include "postgres.h"

#include "kernels/variant.h"

#ifdef KERNEL_HAVE_X86
#include <immintrin.h>

#define FRAME_TABLE kernel_frame_loops_avx2
#define FRAME_AVX2
#define FRAME_TARGET __attribute__((target("avx2,fma,popcnt")))
#define FRAME_LANES 4
#define FRAME_UNPACKER kernel_unpack_bits_avx2
#include "kernels/frame_loops.h"
#endif
