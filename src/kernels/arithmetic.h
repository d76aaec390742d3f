/*
 * Arithmetic, statistics and filters over plain buffers of numbers. What kernels.h says of buffers,
 * variants and interrupts holds here too. A NaN that is computed is always the standard one.
 */
#ifndef EXPARRAY_KERNELS_ARITHMETIC_H
#define EXPARRAY_KERNELS_ARITHMETIC_H

#include "kernels/kernels.h"

typedef enum Operation
{
    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_MULTIPLY,
    OPERATION_DIVIDE,
} Operation;

typedef enum Shape
{
    SHAPE_TWO_ARRAYS,
    SHAPE_NUMBER_LEFT,
    SHAPE_NUMBER_RIGHT,
} Shape;

/* The errors of SQL's operators. */
typedef enum Fault
{
    FAULT_NONE,
    FAULT_OVERFLOW,
    FAULT_UNDERFLOW,
    FAULT_DIVISION_BY_ZERO,
} Fault;

/* One operation on each of count pairs. */
typedef struct Elementwise
{
    KernelType type;
    Operation operation;
    Shape shape;
    int32 count;
    const void *left; /* ignored where the number stands */
    const void *right;
    int64 integer;       /* the number beside integers, within their range */
    float8 real;         /* the number beside floats: a float4 result is rounded from float8 */
    const bool *skipped; /* pairs that give zero and no fault, one operand being zero; or absent */
} Elementwise;

/* Into a buffer of its own, which a fault leaves undefined. Returns the first pair's fault. */
extern Fault kernel_compute(const Elementwise *job, void *target);

/* Into one of the operands, which a fault or a throw leaves as it was. */
extern Fault kernel_compute_in_place(const Elementwise *job, void *target);

/*
 * The sum of the float8 products, in the order of kernel_sum_float8. Overflow gives an infinity or
 * a NaN, and a product that underflows to zero gives a NaN.
 */
extern float8 kernel_dot(KernelType type, const void *left, const void *right, int32 count);

/* The same, of the pairs in which neither is flagged. *pairs is how many those are. */
extern float8 kernel_dot_unflagged(KernelType type, const void *left, const bool *left_flags,
                                   const void *right, const bool *right_flags, int32 count,
                                   int32 *pairs);

typedef struct Deviations
{
    float8 sum;
    float8 sum_of_squares;
} Deviations;

/* For the float types: of each value less the centre, in the order of kernel_sum_float8. */
extern Deviations kernel_sum_deviations(KernelType type, const void *values, int32 count,
                                        float8 centre);

/* An exact sum of squares: limb i weighs 2^(32 i). */
typedef struct SquareSum
{
    int64 limbs[4];
} SquareSum;

/* For the integer types. */
extern SquareSum kernel_sum_squares(KernelType type, const void *values, int32 count);

/*
 * The values that kernel_sort would put at two indexes, which are equal or adjacent, in linear
 * time. found has room for two values.
 */
extern void kernel_select(KernelType type, const void *values, int32 count, int32 first,
                          int32 second, void *found);

/* Gives a value's bucket in fixed point, one unit high. The rounding error is far less than one. */
typedef struct Ruler
{
    float8 low;
    float8 scale;
    int fraction_bits;
    float8 bucket; /* in units */
    float8 past_last;
} Ruler;

/* The place of each value, between half a bucket and past_last. NaN is past the last. */
extern void kernel_places(const Ruler *ruler, const float8 *values, int32 count, int32 *places);

/* The outcomes of a comparison, as bits. */
typedef enum Comparison
{
    COMPARISON_LESS = 1,
    COMPARISON_EQUAL = 2,
    COMPARISON_GREATER = 4,
    COMPARISON_LESS_OR_EQUAL = COMPARISON_LESS | COMPARISON_EQUAL,
    COMPARISON_NOT_EQUAL = COMPARISON_LESS | COMPARISON_GREATER,
    COMPARISON_GREATER_OR_EQUAL = COMPARISON_GREATER | COMPARISON_EQUAL,
} Comparison;

/* Copies the values that compare so with *key, and says how many. target has room for all. */
extern int32 kernel_filter(KernelType type, const void *values, int32 count, Comparison comparison,
                           const void *key, void *target);

/*
 * The same, but writes first + i for value i, and leaves out those that are flagged. flags may be
 * absent.
 */
extern int32 kernel_where(KernelType type, const void *values, const bool *flags, int32 count,
                          Comparison comparison, const void *key, int32 first, int32 *target);

#endif
