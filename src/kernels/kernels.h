/*
 * Sorting, searching and reducing plain buffers of numbers.
 *
 * Buffers hold no NULLs and are aligned for their type. Floats compare as in SQL: every NaN is
 * equal and above infinity, and -0 equals +0. Every variant gives the same bytes. Long loops check
 * for interrupts, so any kernel may throw.
 */
#ifndef EXPARRAY_KERNELS_H
#define EXPARRAY_KERNELS_H

typedef enum KernelType
{
    KERNEL_NONE,
    KERNEL_INT16,
    KERNEL_INT32,
    KERNEL_INT64,
    KERNEL_FLOAT32,
    KERNEL_FLOAT64,
} KernelType;

static inline bool
kernel_is_float(KernelType type)
{
    return type == KERNEL_FLOAT32 || type == KERNEL_FLOAT64;
}

typedef enum KernelVariant
{
    KERNEL_PORTABLE,
    KERNEL_AVX2,
    KERNEL_AVX512,
} KernelVariant;

extern KernelVariant kernel_best_variant(void);
extern void kernel_use_variant(KernelVariant variant);

/*
 * Ascending, in place. Each value keeps its bits: -0 goes before +0, and the NaNs go last in a
 * fixed order. A throw leaves the buffer's contents undefined.
 */
extern void kernel_sort(KernelType type, void *values, int32 count);

/* Fills order with the indexes 0 .. count - 1 by value; equal values keep their order. */
extern void kernel_argsort(KernelType type, const void *values, int32 count, bool descending,
                           int32 *order);

/* The first index that holds *key, or count. */
extern int32 kernel_find(KernelType type, const void *values, int32 count, const void *key);

/* The first index where the buffers differ, or count. */
extern int32 kernel_mismatch(KernelType type, const void *left, const void *right, int32 count);

/* In an ascending buffer, the first index whose value is not less than *key, or count. */
extern int32 kernel_bisect(KernelType type, const void *values, int32 count, const void *key);

/* count > 0. Of equal values (the zeros, the NaNs), the last one wins, as in min() and max(). */
extern void kernel_min(KernelType type, const void *values, int32 count, void *result);
extern void kernel_max(KernelType type, const void *values, int32 count, void *result);

/*
 * Either of those, of the values that are not flagged, of which there must be one. The flagged ones
 * are zero. flags may be absent.
 */
extern void kernel_extreme(KernelType type, const void *values, const bool *flags, int32 count,
                           bool greatest, void *result);

/* The first index of a value that equals that result, and is not flagged. */
extern int32 kernel_first_extreme(KernelType type, const void *values, const bool *flags,
                                  int32 count, bool greatest);

/* For the integer types. */
extern int128 kernel_sum_integers(KernelType type, const void *values, int32 count);

/*
 * Value i is added to lane i % 32; lanes start at -0. Then lane j takes in lane j + 16, j + 8,
 * j + 4, j + 2 and j + 1, in that order. Overflow gives an infinity or a NaN, not an error.
 */
extern float4 kernel_sum_float4(const float4 *values, int32 count);
extern float8 kernel_sum_float4_widened(const float4 *values, int32 count);
extern float8 kernel_sum_float8(const float8 *values, int32 count);

#define FLOAT_SUM_LANES 32

/* The same sums, in parts. Each part but the last has a multiple of FLOAT_SUM_LANES values. */
typedef struct FloatSum
{
    KernelType type;
    bool is_narrow;
    union
    {
        float4 narrow[FLOAT_SUM_LANES];
        float8 wide[FLOAT_SUM_LANES];
    } lanes;
} FloatSum;

extern void kernel_sum_start(FloatSum *sum, KernelType type, bool is_widened);
extern void kernel_sum_add(FloatSum *sum, const void *values, int32 count);
extern float8 kernel_sum_finish(FloatSum *sum);

#endif
