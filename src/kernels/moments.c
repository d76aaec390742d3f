/*
 * Sums of products and of squares.
 */
#include "postgres.h"

#include <math.h>

#include "kernels/arithmetic_variant.h"
#include "kernels/flags.h"
#include "kernels/values.h"

/* Few enough pairs that their copies stay in the nearest cache. */
#define PART_LENGTH 1024

KERNEL_INLINE void
clear_lanes(float8 *lanes)
{
    UNROLL_FULLY
    for (int lane = 0; lane < FLOAT_SUM_LANES; lane++)
        lanes[lane] = -0.0;
}

KERNEL_INLINE float8
fold_lanes(float8 *lanes)
{
    UNROLL_FULLY
    for (int distance = FLOAT_SUM_LANES / 2; distance > 0; distance /= 2)
    {
        UNROLL_FULLY
        for (int lane = 0; lane < distance; lane++)
            lanes[lane] += lanes[lane + distance];
    }
    return isnan(lanes[0]) ? NAN : lanes[0];
}

float8
kernel_dot(KernelType type, const void *left, const void *right, int32 count)
{
    float8 lanes[FLOAT_SUM_LANES];

    if (kernel_arithmetic_loops[type].dot != NULL)
        return kernel_arithmetic_loops[type].dot(left, right, count);
    clear_lanes(lanes);
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
        kernel_arithmetic_loops[type].add_products(value_address(type, left, start),
                                                   value_address(type, right, start),
                                                   begin_chunk(start, count), lanes);
    return fold_lanes(lanes);
}

float8
kernel_dot_unflagged(KernelType type, const void *left, const bool *left_flags, const void *right,
                     const bool *right_flags, int32 count, int32 *pairs)
{
    int64 dense[2][PART_LENGTH + FLOAT_SUM_LANES];
    float8 lanes[FLOAT_SUM_LANES];
    int width = type_width(type);
    int32 waiting = 0; /* pairs in dense, too few to come round to lane 0 again */

    clear_lanes(lanes);
    *pairs = 0;
    for (int32 start = 0; start < count; start += PART_LENGTH)
    {
        int32 length = Min(count - start, PART_LENGTH);
        Dropping sides[2] = {{value_address(type, left, start), left_flags + start,
                              value_address(type, dense[0], waiting)},
                             {value_address(type, right, start), right_flags + start,
                              value_address(type, dense[1], waiting)}};
        int32 ready = waiting + kernel_drop_flagged_pairs(width, sides, length);

        waiting = start + length < count ? ready % FLOAT_SUM_LANES : 0;
        ready -= waiting;
        kernel_arithmetic_loops[type].add_products(dense[0], dense[1], ready, lanes);
        *pairs += ready;
        for (int side = 0; side < 2; side++)
            memmove(dense[side], value_address(type, dense[side], ready), (Size)waiting * width);
    }
    return fold_lanes(lanes);
}

Deviations
kernel_sum_deviations(KernelType type, const void *values, int32 count, float8 centre)
{
    float8 sums[FLOAT_SUM_LANES];
    float8 squares[FLOAT_SUM_LANES];

    clear_lanes(sums);
    clear_lanes(squares);
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
        kernel_arithmetic_loops[type].add_deviations(
            value_address(type, values, start), begin_chunk(start, count), centre, sums, squares);
    return (Deviations){fold_lanes(sums), fold_lanes(squares)};
}

/* A value adds less than 2^33 to a limb, which therefore holds 2^30 of them. */
SquareSum
kernel_sum_squares(KernelType type, const void *values, int32 count)
{
    SquareSum sum = {{0}};

    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
        kernel_arithmetic_loops[type].add_squares(value_address(type, values, start),
                                                  begin_chunk(start, count), &sum);
    return sum;
}
