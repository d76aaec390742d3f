/*
 * The scan loops, compiled for AVX2.
 */
#include "postgres.h"

#include "kernels/variant.h"

#ifdef KERNEL_HAVE_X86
#define SCAN_TABLE kernel_scan_loops_avx2
#define SCAN_TARGET TARGET_AVX2
#include "kernels/scan_loops.h"
#endif
