/* Divides whole numbers into a float8, with one rounding. */
#ifndef EXPARRAY_KERNELS_QUOTIENT_H
#define EXPARRAY_KERNELS_QUOTIENT_H

#include "kernels/values.h"

/* A float8 holds any lesser integer, so the quotient of two is rounded only once. */
#define EXACT_BELOW (INT64CONST(1) << 53)

KERNEL_INLINE uint128
magnitude_of(int128 number)
{
    return number < 0 ? -(uint128)number : (uint128)number;
}

KERNEL_INLINE int
wide_bit_length(uint128 number)
{
    return number >> 64 != 0 ? 64 + bit_length((uint64)(number >> 64)) : bit_length((uint64)number);
}

/* For an exponent that a normal float8 has. ldexp would cost more than a division. */
KERNEL_INLINE float8
power_of_two(int exponent)
{
    uint64 bits = (uint64)(1023 + exponent) << 52;
    float8 power;

    memcpy(&power, &bits, sizeof(power));
    return power;
}

extern float8 nearest_long_quotient(int128 above, int64 below);

/* The float8 that is nearest to above / below. below is positive. */
KERNEL_INLINE float8
nearest_quotient(int128 above, int64 below)
{
    if (likely(above == (int64)above && (uint64)above + EXACT_BELOW < 2 * EXACT_BELOW &&
               below < EXACT_BELOW))
        return (float8)(int64)above / (float8)below;
    return nearest_long_quotient(above, below);
}

#endif
