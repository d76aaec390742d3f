/* +, -, * and / on pairs of numerics. Each pair that fits is worked out without the server. */
#include "postgres.h"

#include "utils/fmgrprotos.h"
#include "utils/numeric.h"

#include "elements/decimal.h"
#include "numbers/numbers.h"

/* Both come from numeric_as_decimal. */
static pg_attribute_always_inline bool
decimal_multiply(Decimal *product, Decimal factor)
{
    if (unlikely(!is_within_bits(product->units, 63) || !is_within_bits(factor.units, 63)) &&
        wide_bit_length(magnitude_of(product->units)) +
                wide_bit_length(magnitude_of(factor.units)) >
            127)
        return false;
    *product = (Decimal){product->units * factor.units, product->places + factor.places,
                         product->scale + factor.scale};

    /* A last place that the scale does not reach is zero, and fewer digits are written sooner. */
    if ((product->places - 1) * NUMERIC_BASE_DECIMALS >= product->scale &&
        is_within_bits(product->units, 63))
        *product =
            (Decimal){(int64)product->units / NUMERIC_BASE, product->places - 1, product->scale};
    return true;
}

/*
 * Relies on the server: numeric_div keeps the decimals of either operand, and at least
 * NUMERIC_MIN_SIG_DIGITS digits of a quotient whose size it guesses from their first digits.
 */
static inline int32
least_scale_of_quotient(NumericParts dividend, NumericParts divisor)
{
    int32 weight = dividend.count == 0 ? -divisor.weight - 1
                                       : dividend.weight - divisor.weight -
                                             (dividend.digits[0] <= divisor.digits[0]);

    return NUMERIC_MIN_SIG_DIGITS - weight * NUMERIC_BASE_DECIMALS;
}

/* Rounds a half away from zero. Leaves a divisor of zero to the server. */
static pg_attribute_always_inline bool
decimal_divide(Decimal *quotient, Decimal divisor, Datum left, Datum right)
{
    static const int32 steps[NUMERIC_BASE_DECIMALS] = {1, 1000, 100, 10};
    int32 scale = Max(quotient->scale, divisor.scale);
    int32 least;
    int32 places;
    int32 step; /* in units, of the last decimal */
    uint128 below;
    int128 units;

    if (divisor.units == 0)
        return false;
    least = least_scale_of_quotient(numeric_parts(left), numeric_parts(right));
    scale = Max(scale, least);
    places = (scale + NUMERIC_BASE_DECIMALS - 1) / NUMERIC_BASE_DECIMALS;
    if (scale > NUMERIC_SHORT_SCALE_MAX || !decimal_widen(quotient, places + divisor.places))
        return false;
    step = steps[scale % NUMERIC_BASE_DECIMALS];
    below = magnitude_of(divisor.units) * step;
    units = (int128)((magnitude_of(quotient->units) + below / 2) / below * step);
    *quotient = (Decimal){(quotient->units ^ divisor.units) < 0 ? -units : units, places, scale};
    return true;
}

static pg_attribute_always_inline bool
compute(Operation operation, Datum left, Datum right, Decimal *result)
{
    Decimal other;

    if (!numeric_as_decimal(left, result) || !numeric_as_decimal(right, &other))
        return false;
    if (operation == OPERATION_DIVIDE)
        return decimal_divide(result, other, left, right);
    if (operation == OPERATION_MULTIPLY)
        return decimal_multiply(result, other);
    return decimal_add(result, other, operation == OPERATION_ADD ? 1 : -1);
}

static pg_noinline void
add_by_server(Builder *builder, Operation operation, Datum left, Datum right)
{
    static const PGFunction functions[] = {numeric_add, numeric_sub, numeric_mul, numeric_div};
    Datum result = DirectFunctionCall2(functions[operation], left, right);

    builder_add_numeric(builder, result);
    pfree(DatumGetPointer(result));
}

static pg_attribute_always_inline void
add_all(Operation operation, Builder *builder, const Elementwise *job)
{
    const Datum *left = job->left;
    const Datum *right = job->right;
    Size left_step = job->shape != SHAPE_NUMBER_LEFT;
    Size right_step = job->shape != SHAPE_NUMBER_RIGHT;

    for (int32 i = 0; i < job->count; i++, left += left_step, right += right_step)
    {
        Decimal result;

        if (job->skipped != NULL && job->skipped[i])
            builder_add_flagged_numeric(builder);
        else if (likely(compute(operation, *left, *right, &result)))
            builder_add_decimal(builder, result);
        else
            add_by_server(builder, operation, *left, *right);
    }
}

void
builder_add_differences(Builder *builder, const Datum *numerics, int32 count)
{
    Decimal earlier = {0};
    bool earlier_fits = numerics[0] != (Datum)0 && numeric_as_decimal(numerics[0], &earlier);

    for (int32 i = 0; i < count; i++)
    {
        Decimal later = {0};
        bool fits = numerics[i + 1] != (Datum)0 && numeric_as_decimal(numerics[i + 1], &later);
        Decimal result = later;

        if (likely(fits && earlier_fits && decimal_add(&result, earlier, -1)))
            builder_add_decimal(builder, result);
        else if (numerics[i] == (Datum)0 || numerics[i + 1] == (Datum)0)
            builder_add_flagged_numeric(builder);
        else
            add_by_server(builder, OPERATION_SUBTRACT, numerics[i + 1], numerics[i]);
        earlier = later;
        earlier_fits = fits;
    }
}

void
builder_add_computed(Builder *builder, const Elementwise *job)
{
    builder_flag_next(builder, job->skipped, job->count);
    if (job->operation == OPERATION_ADD)
        add_all(OPERATION_ADD, builder, job);
    else if (job->operation == OPERATION_SUBTRACT)
        add_all(OPERATION_SUBTRACT, builder, job);
    else if (job->operation == OPERATION_MULTIPLY)
        add_all(OPERATION_MULTIPLY, builder, job);
    else
        add_all(OPERATION_DIVIDE, builder, job);
}
