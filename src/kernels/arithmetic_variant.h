/*
 * The inner loops of arithmetic.h that each variant supplies. They leave interrupts to the caller.
 */
#ifndef EXPARRAY_KERNELS_ARITHMETIC_VARIANT_H
#define EXPARRAY_KERNELS_ARITHMETIC_VARIANT_H

#include "kernels/arithmetic.h"
#include "kernels/variant.h"

#define SUMS_AT_ONCE 128

/* Divisors under this limit leave no doubt about a rounding. */
#define SHORT_DIVISOR_BITS 18

/* Sums of no more integers than this have halves that fit 51 bits. */
#define MOST_SUMMED ((1 << 19) - 1)

/* Exact sums of integers, each to be divided by counted * unit. */
typedef struct WideSums
{
    uint64 wrapped[SUMS_AT_ONCE]; /* the lowest 64 bits */
    int64 high[SUMS_AT_ONCE];     /* in units of 2^32; what it leaves of the sum fits an int64 */
    int32 counted[SUMS_AT_ONCE];
    int32 most_counted; /* no count is greater */
    int64 unit;
    float8 factor; /* a power of two, for the quotients */
} WideSums;

typedef struct ArithmeticLoops
{
    /* These three take count pairs from start on. The first may raise a false alarm. */
    bool (*may_fail)(const Elementwise *job, int32 start, int32 count);
    Fault (*first_fault)(const Elementwise *job, int32 start, int32 count);
    void (*compute)(const Elementwise *job, int32 start, int32 count, void *target);

    /* These add the term of value i to lane i % FLOAT_SUM_LANES. The second is for floats only. */
    void (*add_products)(const void *left, const void *right, int32 count, float8 *lanes);
    void (*add_deviations)(const void *values, int32 count, float8 centre, float8 *sums,
                           float8 *squares);

    /* If present, all of kernel_dot, with its checks for interrupts. */
    float8 (*dot)(const void *left, const void *right, int32 count);

    /* float8 only. */
    void (*places)(Ruler ruler, const float8 *values, int32 count, int32 *places);

    /*
     * int64 only. Gives the nearest quotients, and NaN where none is counted, or else returns
     * false. The sums are of MOST_SUMMED integers at most, and the divisors are under 2^53.
     */
    bool (*divide_sums)(const WideSums *sums, float8 *results);

    /* Integers only. */
    void (*add_squares)(const void *values, int32 count, SquareSum *sum);

    /*
     * Keeps the values for which C's <, <= or == is true, or those for which it is false. The
     * comparison is one of those three.
     */
    int32 (*filter)(const void *values, int32 count, Comparison comparison, bool wanted,
                    const void *key, void *target);
} ArithmeticLoops;

/* Those of the variant in use, by type. */
extern ArithmeticLoops kernel_arithmetic_loops[KERNEL_TYPE_COUNT];

/* The CPU has the variant. */
extern void kernel_use_arithmetic(KernelVariant variant);

extern const ArithmeticLoops kernel_arithmetic_loops_portable[KERNEL_TYPE_COUNT];

#ifdef KERNEL_HAVE_X86
extern const ArithmeticLoops kernel_arithmetic_loops_avx2[KERNEL_TYPE_COUNT];

extern void kernel_use_filters_avx2(ArithmeticLoops *loops);
extern float8 kernel_dot_float4_avx512(const void *left, const void *right, int32 count);
#endif

#endif
