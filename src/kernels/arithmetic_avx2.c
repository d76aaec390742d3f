/*
 * The arithmetic loops, compiled for AVX2.
 */
#include "postgres.h"

#include "kernels/variant.h"

#ifdef KERNEL_HAVE_X86
#define LOOPS_TABLE kernel_arithmetic_loops_avx2
#define LOOPS_TARGET TARGET_AVX2
#include "kernels/arithmetic_loops.h"
#endif
