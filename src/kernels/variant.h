/*
 * The inner loops that each variant supplies. All that surrounds them is shared.
 */
#ifndef EXPARRAY_KERNELS_VARIANT_H
#define EXPARRAY_KERNELS_VARIANT_H

#include "kernels/kernels.h"

#if defined(__x86_64__) && defined(__GNUC__)
#define KERNEL_HAVE_X86
#define TARGET_AVX2 __attribute__((target("avx2,popcnt")))
#define TARGET_AVX512 __attribute__((target("avx512f")))
#endif

#define KERNEL_TYPE_COUNT (KERNEL_FLOAT64 + 1)

/* Passes over one chunk of one type. They do not check for interrupts. */
typedef struct ScanLoops
{
    int32 (*find)(const void *values, int32 count, const void *key);
    int32 (*mismatch)(const void *left, const void *right, int32 count);

    /* count > 0. The result is any one of the values that tie. */
    void (*min)(const void *values, int32 count, void *result);
    void (*max)(const void *values, int32 count, void *result);

    /* Integers only. */
    void (*add_exactly)(const void *values, int32 count, int128 *sum);

    /* Floats only. These add value i to lane i % FLOAT_SUM_LANES, of the same type or of float8. */
    void (*add_to_lanes)(const void *values, int32 count, void *lanes);
    void (*add_to_float8_lanes)(const void *values, int32 count, void *lanes);

    /* Floats only. These turn them into signed integers in sort order, and back. */
    void (*to_sort_keys)(void *values, int32 count);
    void (*from_sort_keys)(void *values, int32 count);
} ScanLoops;

/* The largest leaf of any variant. */
#define SORT_LEAF_BYTES_MAX 1024

/* The steps of a quicksort of KERNEL_INT32 or KERNEL_INT64. */
typedef struct SortSteps
{
    /* sort_leaf takes this many values, or a half or a quarter as many. It can work in place. */
    int32 leaf_length_int32;
    int32 leaf_length_int64;
    void (*sort_leaf)(KernelType type, const void *source, void *target, int32 count);

    /*
     * For more values than a leaf holds. Moves those not above the pivot to the front and returns
     * their number. Checks for interrupts.
     */
    int32 (*partition)(KernelType type, void *values, int32 count, int64 pivot);
} SortSteps;

/* Those of the variant in use. The scan loops are indexed by type. */
extern const ScanLoops *kernel_scan_loops;
extern const SortSteps *kernel_sort_steps;

extern const ScanLoops kernel_scan_loops_portable[KERNEL_TYPE_COUNT];
extern const SortSteps kernel_sort_steps_portable;

#ifdef KERNEL_HAVE_X86
#define AVX2_LEAF_BYTES 512

extern const ScanLoops kernel_scan_loops_avx2[KERNEL_TYPE_COUNT];
extern const SortSteps kernel_sort_steps_avx2;
extern const SortSteps kernel_sort_steps_avx512;

extern int32 kernel_partition_avx2(KernelType type, void *values, int32 count, int64 pivot);

/* Must run before either of those steps, or the AVX2 filter, is used. */
extern void kernel_prepare_partition_avx2(void);
#endif

#endif
