/*
 * The inner loops that each variant supplies. All that surrounds them is shared.
 */
#ifndef EXPARRAY_KERNELS_VARIANT_H
#define EXPARRAY_KERNELS_VARIANT_H

#include "kernels/flags.h"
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

    /*
     * Flags each of count values that equals the next. Returns whether each is less than the next
     * or has the same bits, which means that they are in the order of kernel_sort.
     */
    bool (*flag_repeats)(const void *values, int32 count, bool *flags);

    /* count > 0. The result is any one of the values that tie. */
    void (*min)(const void *values, int32 count, void *result);
    void (*max)(const void *values, int32 count, void *result);

    /*
     * Either of those without the zeros, or the value that all others beat if there are only zeros.
     * Returns how many zeros there are.
     */
    int32 (*nonzero_extreme)(const void *values, int32 count, bool greatest, void *result);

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

/* How many places lie before some point, and how many of those are not flagged. */
typedef struct FlagPlace
{
    int32 sparse;
    int32 dense;
} FlagPlace;

/*
 * The vector part of flags.h, for values of 2, 4 or 8 bytes. Each goes from at towards end or back
 * towards start, while a whole vector fits, and returns how far it came.
 */
typedef struct FlagSteps
{
    /* From one buffer or two. */
    FlagPlace (*drop)(int width, const Dropping *buffers, int count, FlagPlace at, int32 end,
                      int32 room);

    /* at.sparse and start are multiples of 8. */
    FlagPlace (*spread)(int width, const void *values, const uint8 *bitmap, BitSense sense,
                        FlagPlace at, int32 start, void *target);

    /* Writes eight flags for each byte. Returns how many bytes it took. */
    int32 (*unpack_bitmap)(const uint8 *bitmap, int32 bytes, BitSense sense, bool *flags);
} FlagSteps;

/* Those of the variant in use. The scan loops are indexed by type. */
extern const ScanLoops *kernel_scan_loops;
extern const SortSteps *kernel_sort_steps;
extern const FlagSteps *kernel_flag_steps; /* absent in the portable variant */

extern const ScanLoops kernel_scan_loops_portable[KERNEL_TYPE_COUNT];
extern const SortSteps kernel_sort_steps_portable;

#ifdef KERNEL_HAVE_X86
#define AVX2_LEAF_BYTES 512

extern const ScanLoops kernel_scan_loops_avx2[KERNEL_TYPE_COUNT];
extern const SortSteps kernel_sort_steps_avx2;
extern const SortSteps kernel_sort_steps_avx512;

extern const FlagSteps *kernel_flag_steps_avx2(void);
extern int32 kernel_partition_avx2(KernelType type, void *values, int32 count, int64 pivot);

/* Must run before any of those steps, or the AVX2 filter, is used. */
extern void kernel_prepare_partition_avx2(void);
#endif

#endif
