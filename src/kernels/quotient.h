/* Divides whole numbers into a float8, with one rounding. */
#ifndef EXPARRAY_KERNELS_QUOTIENT_H
#define EXPARRAY_KERNELS_QUOTIENT_H

#include <math.h>

#include "kernels/values.h"

/* A float8 holds any integer of so many bits, so the quotient of two is rounded only once. */
#define EXACT_BITS 53

/*
 * Under a divisor of so many bits, a longer dividend gives a quotient that is either halfway
 * between two floats, or further from halfway than the rounding of its remainder's share could
 * carry it.
 */
#define SMALL_DIVISOR_BITS 24

/* Whether it fits a signed integer that has so many bits besides its sign. */
KERNEL_INLINE bool
is_within_bits(int128 number, int bits)
{
    if (bits >= 64)
        return (uint64)(number >> bits) + 1 <= 1;
    return number == (int64)number && (uint64)((int64)number >> bits) + 1 <= 1;
}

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
    if (likely(is_within_bits(above, EXACT_BITS) && below >> EXACT_BITS == 0))
        return (float8)(int64)above / (float8)below;
    if (is_within_bits(above, EXACT_BITS + 32) && below >> SMALL_DIVISOR_BITS == 0)
    {
        float8 rounded = (float8)(int64)(above >> 32) * 0x1p32 + (float8)(uint32)above;
        float8 estimate;

        if (below == 1)
            return rounded;
        estimate = rounded / (float8)below;
        if (likely(fabs(estimate) < 0x1p63))
        {
            int64 whole = (int64)estimate;
            int64 rest = (int64)((uint64)above - (uint64)whole * (uint64)below);

            return (float8)whole + (float8)rest / (float8)below;
        }
    }
    return nearest_long_quotient(above, below);
}

#endif
