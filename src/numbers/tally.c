#include "postgres.h"

#include <math.h>

#include "common/int.h"
#include "port/pg_bitutils.h"
#include "utils/builtins.h"

#include "base/numeric_parts.h"
#include "numbers/tally.h"

/* A float8 holds any lesser integer, so the quotient of two is rounded only once. */
#define EXACT_BELOW (INT64CONST(1) << 53)

/* Of a numeric, in NUMERIC_BASE. */
#define DIGITS_IN_INT128 9

static void
change_numerics(Tally *tally, Datum number, int change)
{
    Datum before = tally->numerics != (Datum)0 ? tally->numerics : numeric_of(0);

    tally->numerics = DirectFunctionCall2(change > 0 ? numeric_add : numeric_sub, before, number);
    pfree(DatumGetPointer(before));
}

void
tally_change(Tally *tally, Datum number, int change)
{
    tally->count += change;
    if (tally->type == KERNEL_NONE && !numeric_is_nan(DatumGetNumeric(number)) &&
        !numeric_is_inf(DatumGetNumeric(number)))
        change_numerics(tally, number, change);
    else if (tally->type == KERNEL_NONE || kernel_is_float(tally->type))
    {
        float8 real = number_as_float8(tally->type, number);

        tally->nans += isnan(real) ? change : 0;
        tally->infinities[real < 0] += isinf(real) ? change : 0;
    }
    else
        tally->integers += change * (int128)number_as_int64(tally->type, number);
}

void
tally_clear(Tally *tally)
{
    if (tally->numerics != (Datum)0)
        pfree(DatumGetPointer(tally->numerics));
    *tally = (Tally){.type = tally->type};
}

bool
tally_is_unbounded(const Tally *tally, float8 *sum)
{
    bool has_positive = tally->infinities[0] > 0;
    bool has_negative = tally->infinities[1] > 0;

    if (tally->nans > 0 || (has_positive && has_negative))
        *sum = NAN;
    else if (has_positive || has_negative)
        *sum = has_positive ? INFINITY : -INFINITY;
    else
        return false;
    return true;
}

static inline int
highest_bit(uint128 number)
{
    return number >> 64 != 0 ? 64 + pg_leftmost_one_pos64((uint64)(number >> 64))
                             : pg_leftmost_one_pos64((uint64)number);
}

/* The float8 that is nearest to above / below. */
static inline float8
nearest_quotient(int128 above, int64 below)
{
    uint128 dividend = above < 0 ? -above : above;
    uint128 divisor = below;
    int shift;
    int64 quotient;

    if (likely(dividend < EXACT_BELOW && below < EXACT_BELOW) || above == 0)
        return (float8)(int64)above / (float8)below;

    /* The quotient gets more bits than a float8 keeps, and the last stands for any remainder. */
    shift = 62 + highest_bit(divisor) - highest_bit(dividend);
    dividend <<= Max(shift, 0);
    divisor <<= Max(-shift, 0);
    quotient = (int64)(dividend / divisor);
    quotient |= quotient * divisor != dividend;
    return ldexp((float8)(above < 0 ? -quotient : quotient), -shift);
}

/*
 * numeric_div keeps as many decimals as its operands have, or about 16 digits. A quotient that is
 * not halfway between two floats is further from halfway than the last decimal that is chosen here,
 * and one that is halfway has no more decimals than these.
 */
static float8
long_numeric_divided(Datum sum, NumericParts parts, int32 divisor)
{
    int32 decimals = 34 + NUMERIC_BASE_DECIMALS *
                              (Max(parts.count - 1 - parts.weight, 0) + Max(-parts.weight, 0));
    Datum padded = DirectFunctionCall2(numeric_round, sum, Int32GetDatum(decimals));
    Datum count = numeric_of(divisor);
    Datum mean = DirectFunctionCall2(numeric_div, padded, count);
    float8 result = number_as_float8(KERNEL_NONE, mean);

    pfree(DatumGetPointer(padded));
    pfree(DatumGetPointer(count));
    pfree(DatumGetPointer(mean));
    return result;
}

/* The sum's scale has no say, since it may be that of a number that has gone. */
static float8
numeric_divided(Datum sum, int32 divisor)
{
    NumericParts parts = numeric_parts(sum);
    int32 length = Max(parts.count, parts.weight + 1);
    int32 fraction = length - 1 - parts.weight;
    int128 above = 0;
    int64 below = divisor;
    bool fits = length <= DIGITS_IN_INT128;

    /* NUMERIC_BASE is 625 * 2^4, and a power of two rounds nothing. */
    for (int32 i = 0; fits && i < fraction; i++)
        fits = !pg_mul_s64_overflow(below, NUMERIC_BASE >> 4, &below);
    for (int32 i = 0; fits && i < length; i++)
        above = above * NUMERIC_BASE + (i < parts.count ? parts.digits[i] : 0);
    if (fits)
        return nearest_quotient(parts.is_negative ? -above : above, below) /
               (float8)(INT64CONST(1) << 4 * fraction);
    return divisor == 1 ? number_as_float8(KERNEL_NONE, sum)
                        : long_numeric_divided(sum, parts, divisor);
}

float8
tally_divided(const Tally *tally, int32 divisor)
{
    float8 sum;

    if (tally_is_unbounded(tally, &sum))
        return sum;
    return tally->type == KERNEL_NONE ? numeric_divided(tally->numerics, divisor)
                                      : nearest_quotient(tally->integers, divisor);
}
