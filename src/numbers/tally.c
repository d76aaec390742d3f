#include "postgres.h"

#include <math.h>

#include "utils/builtins.h"

#include "numbers/tally.h"

#define LOW_BITS INT64CONST(0xFFFFFFFF)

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
    {
        int64 integer = number_as_int64(tally->type, number);

        tally->integers.high += change * (integer >> 32);
        tally->integers.low += change * (integer & LOW_BITS);
    }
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

static float8
numerics_divided(Datum sum, int32 divisor)
{
    Datum count;
    Datum mean;
    float8 result;

    if (divisor == 1)
        return number_as_float8(KERNEL_NONE, sum);
    count = numeric_of(divisor);
    mean = DirectFunctionCall2(numeric_div, sum, count);
    result = number_as_float8(KERNEL_NONE, mean);
    pfree(DatumGetPointer(count));
    pfree(DatumGetPointer(mean));
    return result;
}

float8
tally_divided(const Tally *tally, int32 divisor)
{
    int64 high = tally->integers.high + (tally->integers.low >> 32);
    float8 sum;

    if (tally_is_unbounded(tally, &sum))
        return sum;
    if (tally->type == KERNEL_NONE)
        return numerics_divided(tally->numerics, divisor);
    return ((float8)high * 0x1p32 + (float8)(tally->integers.low & LOW_BITS)) / divisor;
}
