#include "postgres.h"

#include "utils/fmgrprotos.h"

#include "numbers/numbers.h"
#include "numbers/total.h"

/* Halves of this many bits hold any decimal that is read. 2^27 of their products fit an int128. */
#define HALF_BITS 48

/* Of the decimals that have the same places. No array is long enough to overflow it. */
typedef struct Squares
{
    int128 limbs[3]; /* limb i weighs 2^(HALF_BITS i) */
} Squares;

void
total_add_by_server(Total *total, Datum numeric, int sign)
{
    NumericRoom room;
    Datum before = total->spilled;

    CHECK_FOR_INTERRUPTS();
    total->spilled =
        DirectFunctionCall2(sign > 0 ? numeric_add : numeric_sub, total_in(total, &room), numeric);
    if (before != (Datum)0)
        pfree(DatumGetPointer(before));

    /* A huge term may have left a window. */
    if (numeric_as_decimal(total->spilled, &total->decimal))
    {
        pfree(DatumGetPointer(total->spilled));
        total->spilled = (Datum)0;
    }
}

static void
total_add_decimal(Total *total, Decimal term)
{
    NumericRoom room;

    if (total->spilled != (Datum)0 || !decimal_add(&total->decimal, term, 1))
        total_add_by_server(total, numeric_in_room(term, &room), 1);
}

static Datum
total_result(const Total *total)
{
    return total->spilled != (Datum)0 ? total->spilled : numeric_of_decimal(total->decimal);
}

static pg_noinline void
add_square_by_server(Total *squares, Datum numeric)
{
    Datum square = DirectFunctionCall2(numeric_mul, numeric, numeric);

    total_add_by_server(squares, square, 1);
    pfree(DatumGetPointer(square));
}

static pg_attribute_always_inline void
add_square(Squares *column, int128 units)
{
    uint128 magnitude;
    uint64 low;
    uint64 high;

    if (likely(is_within_bits(units, HALF_BITS)))
    {
        column->limbs[0] += (int128)(int64)units * (int64)units;
        return;
    }
    magnitude = magnitude_of(units);
    low = (uint64)magnitude & ((UINT64CONST(1) << HALF_BITS) - 1);
    high = (uint64)(magnitude >> HALF_BITS);
    column->limbs[0] += (int128)((uint128)low * low);
    column->limbs[1] += (int128)((uint128)low * (2 * high));
    column->limbs[2] += (int128)((uint128)high * high);
}

/* No element of the column has more decimals than the scale. */
static void
total_add_squares(Total *total, const Squares *column, int32 places, int32 scale)
{
    Datum sum = (Datum)0;

    if (column->limbs[1] == 0 && column->limbs[2] == 0)
    {
        total_add_decimal(total, (Decimal){column->limbs[0], 2 * places, 2 * scale});
        return;
    }
    for (int i = lengthof(column->limbs) - 1; i >= 0; i--)
    {
        Datum limb = numeric_of_decimal(
            (Decimal){column->limbs[i], 2 * places, 2 * places * NUMERIC_BASE_DECIMALS});

        sum =
            sum == (Datum)0
                ? limb
                : DirectFunctionCall2(numeric_add, limb,
                                      DirectFunctionCall2(numeric_mul, sum,
                                                          numeric_of(INT64CONST(1) << HALF_BITS)));
    }
    total_add(total, DirectFunctionCall2(numeric_round, sum, Int32GetDatum(2 * scale)), 1);
}

/* A column for each number of places spares mixed scales a branch and a multiplication. */
static pg_attribute_always_inline void
add_view(const View *view, Total *values, Total *squares)
{
    const Datum *numerics = (const Datum *)view->slots;
    int32 count = view->totals.count;
    int128 units[DECIMAL_PLACES_MAX + 1];
    Squares columns[DECIMAL_PLACES_MAX + 1];
    int32 scale = -1;
    int32 used = 0; /* columns; clearing them all would take longer than a short array does */

    for (int32 i = 0; i < count; i++)
    {
        Decimal decimal;

        check_interrupts_at(i);
        if (numerics[i] == (Datum)0)
            continue;
        if (unlikely(!numeric_as_decimal(numerics[i], &decimal)))
        {
            total_add_by_server(values, numerics[i], 1);
            if (squares != NULL)
                add_square_by_server(squares, numerics[i]);
            continue;
        }
        if (unlikely(decimal.scale > scale))
            for (scale = decimal.scale; used <= decimal.places; used++)
            {
                units[used] = 0;
                if (squares != NULL)
                    columns[used] = (Squares){0};
            }
        units[decimal.places] += decimal.units;
        if (squares != NULL)
            add_square(&columns[decimal.places], decimal.units);
    }
    for (int32 places = 0; places < used; places++)
    {
        total_add_decimal(values, (Decimal){units[places], places, scale});
        if (squares != NULL)
            total_add_squares(squares, &columns[places], places, scale);
    }
}

Datum
sum_of_numerics(const View *view)
{
    Total values = {0};

    add_view(view, &values, NULL);
    return total_result(&values);
}

ExactSums
sums_of_numerics_and_squares(const View *view)
{
    Total values = {0};
    Total squares = {0};

    add_view(view, &values, &squares);
    return (ExactSums){total_result(&values), total_result(&squares)};
}
