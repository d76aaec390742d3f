#include "postgres.h"

#include <math.h>

#include "utils/builtins.h"

#include "numbers/tally.h"

void
tally_change(Tally *tally, Datum number, int change)
{
    tally->count += change;
    if (tally->type == KERNEL_NONE && numeric_is_finite(number))
        total_add(&tally->numerics, number, change);
    else
    {
        float8 real = number_as_float8(tally->type, number);

        tally->nans += isnan(real) ? change : 0;
        tally->infinities[real < 0] += isinf(real) ? change : 0;
    }
}

void
tally_clear(Tally *tally)
{
    if (tally->numerics.spilled != (Datum)0)
        pfree(DatumGetPointer(tally->numerics.spilled));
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

/*
 * numeric_div keeps as many decimals as its operands have, or about 16 digits. A quotient that is
 * not halfway between two floats is further from halfway than the last decimal that is chosen here,
 * and one that is halfway has no more decimals than these.
 */
static float8
long_numeric_divided(Datum sum, NumericParts parts, int32 divisor)
{
    int32 decimals = 34 + NUMERIC_BASE_DECIMALS * (parts_places(parts) + Max(-parts.weight, 0));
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
    Decimal decimal = {.places = parts_places(parts)};
    float8 result;

    if (parts_in_units(parts, decimal.places, INT128_DIGITS - 1, &decimal.units) &&
        decimal_divided(decimal, divisor, &result))
        return result;
    return divisor == 1 ? number_as_float8(KERNEL_NONE, sum)
                        : long_numeric_divided(sum, parts, divisor);
}

float8
tally_divided(const Tally *tally, int32 divisor)
{
    const Total *total = &tally->numerics;
    NumericRoom room;
    float8 result;

    if (tally_is_unbounded(tally, &result))
        return result;
    if (total->spilled == (Datum)0 && decimal_divided(total->decimal, divisor, &result))
        return result;
    return numeric_divided(total_in(total, &room), divisor);
}
