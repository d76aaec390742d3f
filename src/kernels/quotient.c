#include "postgres.h"

#include "kernels/quotient.h"

float8
nearest_long_quotient(int128 above, int64 below)
{
    uint128 dividend = magnitude_of(above);
    uint128 divisor = below;
    int shift = 63 + pg_leftmost_one_pos64(below) - wide_bit_length(dividend);
    int64 quotient;

    /* The quotient gets more bits than a float8 keeps, and the last stands for any remainder. */
    dividend <<= Max(shift, 0);
    divisor <<= Max(-shift, 0);
    quotient = (int64)(dividend / divisor);
    quotient |= quotient * divisor != dividend;
    return (float8)(above < 0 ? -quotient : quotient) * power_of_two(-shift);
}
