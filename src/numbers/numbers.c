#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/numeric.h"

#include "kernels/convert.h"
#include "kernels/flags.h"
#include "elements/decimal.h"
#include "numbers/numbers.h"

Summation
summation_of(Oid type)
{
    static const Summation known[] = {
        {INT2OID, INT8OID, NUMERICOID, int8pl},
        {INT4OID, INT8OID, NUMERICOID, int8pl},
        {INT8OID, NUMERICOID, NUMERICOID, numeric_add},
        {NUMERICOID, NUMERICOID, NUMERICOID, numeric_add},
        {FLOAT4OID, FLOAT4OID, FLOAT8OID, float4pl},
        {FLOAT8OID, FLOAT8OID, FLOAT8OID, float8pl},
        {INTERVALOID, INTERVALOID, INTERVALOID, interval_pl},
        {MONEYOID, MONEYOID, InvalidOid, cash_pl},
    };

    for (Size i = 0; i < lengthof(known); i++)
        if (known[i].summand == type)
            return known[i];
    return (Summation){0};
}

float8
number_as_float8(KernelType type, Datum value)
{
    if (type == KERNEL_NONE)
        return numeric_as_float8(value);
    if (kernel_is_float(type))
        return type == KERNEL_FLOAT32 ? DatumGetFloat4(value) : DatumGetFloat8(value);
    return (float8)number_as_int64(type, value);
}

Datum
numeric_of_int128(int128 value)
{
    return numeric_of_decimal((Decimal){.units = value});
}

Datum
float_aggregate_state(KernelType type, const View *view)
{
    Datum zeros[] = {Float8GetDatum(0), Float8GetDatum(0), Float8GetDatum(0)};
    ElementType sums = element_type_lookup(FLOAT8OID);
    Datum state = PointerGetDatum(construct_array(zeros, lengthof(zeros), FLOAT8OID, sums.length,
                                                  sums.by_value, TYPALIGN_DOUBLE));

    for (int32 i = 0; i < view->totals.count; i++)
    {
        Datum previous = state;

        CHECK_FOR_INTERRUPTS();
        state = DirectFunctionCall2(float8_accum, previous,
                                    Float8GetDatum(number_as_float8(type, view_value(view, i))));
        pfree(DatumGetPointer(previous));
    }
    return state;
}

const float8 *
numbers_as_floats(KernelType type, const View *view, float8 filler)
{
    float8 *values;

    /* The slot of a NULL is +0. */
    if (type == KERNEL_FLOAT64 &&
        (view->totals.null_count == 0 || (filler == 0 && !signbit(filler))))
        return (const float8 *)view->slots;
    values = allocate(view->totals.count * sizeof(float8));
    if (type != KERNEL_NONE)
        kernel_widen(type, view->slots, view_nulls(view), view->totals.count, filler, values);
    else
        for (int32 i = 0; i < view->totals.count; i++)
        {
            Datum numeric = ((const Datum *)view->slots)[i];

            check_interrupts_at(i);
            values[i] = numeric == (Datum)0 ? filler : numeric_as_float8(numeric);
        }
    return values;
}

View
numerics_as_float8(const View *view)
{
    if (!view->type.is_numeric)
        return *view;
    return (View){
        .type = element_type_lookup(FLOAT8OID),
        .totals.count = view->totals.count,
        .lower = view->lower,
        .slots = (const char *)numbers_as_floats(KERNEL_NONE, view, 0),
    };
}

View
units_as_float8(const Units *units)
{
    View view = units->view;
    char *slots = unconstify(char *, view.slots);
    int64 odd_part = odd_part_of_places(units->places);
    float8 factor = even_factor_of_places(units->places);

    for (int32 i = 0; i < view.totals.count; i++)
    {
        check_interrupts_at(i);
        ((float8 *)slots)[i] = nearest_quotient(((const int64 *)slots)[i], odd_part) * factor;
    }
    view.type = element_type_lookup(FLOAT8OID);
    return view;
}

View
fetch_for_float8(Datum datum, const ElementType *type)
{
    Units units;

    return fetch_units(datum, type, &units) ? units_as_float8(&units) : units.view;
}

void
require_equal_lengths(const View *left, const View *right)
{
    if (left->totals.count != right->totals.count)
        ereport(ERROR,
                (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg("arrays must have the same length"),
                 errdetail("The lengths are %d and %d.", left->totals.count, right->totals.count)));
}

const bool *
nulls_of_either(const View *left, const View *right)
{
    bool *nulls;

    if (right->totals.null_count == 0)
        return left->totals.null_count > 0 ? left->nulls : NULL;
    if (left->totals.null_count == 0)
        return right->nulls;
    nulls = allocate(left->totals.count);
    kernel_join_flags(left->nulls, right->nulls, left->totals.count, nulls);
    return nulls;
}

void
raise_fault(KernelType type, Fault fault)
{
    if (likely(fault == FAULT_NONE))
        return;
    if (fault == FAULT_DIVISION_BY_ZERO)
        float_zero_divide_error();
    if (fault == FAULT_UNDERFLOW)
        float_underflow_error();
    if (kernel_is_float(type))
        float_overflow_error();
    ereport(ERROR, (errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
                    errmsg("%s out of range", type == KERNEL_INT16   ? "smallint"
                                              : type == KERNEL_INT32 ? "integer"
                                                                     : "bigint")));
}
