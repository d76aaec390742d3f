/* Sums and means, with the result types and errors of sum() and avg(). */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/numeric.h"

#include "call/call_site.h"
#include "numbers/numbers.h"
#include "numbers/total.h"
#include "expanded/builder.h"
#include "values/pieces.h"

/* From first to last. The view is not empty and has no NULLs. */
static Datum
sum_in_order(const View *view, PGFunction add)
{
    Datum sum = datumCopy(view_value(view, 0), view->type.by_value, view->type.length);

    for (int32 i = 1; i < view->totals.count; i++)
    {
        Datum previous = sum;

        CHECK_FOR_INTERRUPTS();
        sum = DirectFunctionCall2(add, previous, view_value(view, i));
        if (!view->type.by_value)
            pfree(DatumGetPointer(previous));
    }
    return sum;
}

static bool
is_integer(Oid type)
{
    return type == INT2OID || type == INT4OID || type == INT8OID;
}

static View
arg_summands(FunctionCallInfo fcinfo)
{
    View view = arg_view(fcinfo, 0);

    return view_without_nulls(&view);
}

/* Returns how many of them are not NULL. */
static int32
sum_integers(FunctionCallInfo fcinfo, int128 *sum)
{
    const CallSite *site = call_site(fcinfo, 0);
    Pieces pieces;
    int32 count = 0;
    Summary summary;

    if (fetch_summary(PG_GETARG_DATUM(0), &site->element.type, &summary))
    {
        *sum = summary.exact_sum;
        return summary.count;
    }
    *sum = 0;
    pieces_open(&pieces, PG_GETARG_DATUM(0), &site->element.type);
    while (pieces_next_with_zeros(&pieces))
    {
        const View *piece = &pieces.view;

        *sum += kernel_sum_integers(site->element.kernel, piece->slots, piece->totals.count);
        count += piece->totals.count - piece->totals.null_count;
    }
    return count;
}

static bool
are_safe_to_square(float8 least, float8 greatest)
{
    return least > -SAFE_TO_SQUARE && greatest < SAFE_TO_SQUARE;
}

static bool
is_safe_to_square(const View *view)
{
    float8 least;
    float8 greatest;

    kernel_min(KERNEL_FLOAT64, view->slots, view->totals.count, &least);
    kernel_max(KERNEL_FLOAT64, view->slots, view->totals.count, &greatest);
    return are_safe_to_square(least, greatest);
}

/* Returns how many of them are not NULL; or for a mean -1, if the squares of avg() might overflow.
 */
static int32
sum_floats(FunctionCallInfo fcinfo, bool is_for_mean, float8 *sum)
{
    const CallSite *site = call_site(fcinfo, 0);
    KernelType type = kernel_for_number(site->element.base_type);
    Pieces pieces;
    FloatSum lanes;
    int32 count = 0;
    Summary summary;

    if (fetch_summary(PG_GETARG_DATUM(0), &site->element.type, &summary))
    {
        *sum = is_for_mean ? summary.widened_sum : summary.float_sum;
        return is_for_mean && type == KERNEL_FLOAT64 &&
                       !are_safe_to_square(DatumGetFloat8(summary.least),
                                           DatumGetFloat8(summary.greatest))
                   ? -1
                   : summary.count;
    }
    kernel_sum_start(&lanes, type, is_for_mean);
    pieces_open(&pieces, PG_GETARG_DATUM(0), &site->element.type);
    while (pieces_next(&pieces))
    {
        if (is_for_mean && type == KERNEL_FLOAT64 && !is_safe_to_square(&pieces.view))
            return -1;
        kernel_sum_add(&lanes, pieces.view.slots, pieces.view.totals.count);
        count += pieces.view.totals.count;
    }
    *sum = kernel_sum_finish(&lanes);
    return count;
}

/* Returns how many of them are not NULL. */
static int32
sum_numerics(FunctionCallInfo fcinfo, Datum *sum)
{
    Units units;
    const View *view = &units.view;

    if (fetch_units(PG_GETARG_DATUM(0), arg_type(fcinfo, 0), &units))
        *sum = numeric_of_decimal(
            (Decimal){kernel_sum_integers(KERNEL_INT64, view->slots, view->totals.count),
                      units.places, units.scale});
    else
        *sum = sum_of_numerics(view);
    return view->totals.count - view->totals.null_count;
}

SQL_FUNCTION(exparray_sum)
{
    Oid type = call_site(fcinfo, 0)->element.base_type;
    int128 exact;
    float8 sum = 0;
    Datum total;
    View view;

    if (type == NUMERICOID)
    {
        if (sum_numerics(fcinfo, &total) == 0)
            PG_RETURN_NULL();
        return total;
    }
    if (is_integer(type))
    {
        if (sum_integers(fcinfo, &exact) == 0)
            PG_RETURN_NULL();
        return type == INT8OID ? numeric_of_int128(exact) : Int64GetDatum((int64)exact);
    }
    if (type == FLOAT4OID || type == FLOAT8OID)
    {
        if (sum_floats(fcinfo, false, &sum) == 0)
            PG_RETURN_NULL();

        /* One that is not finite is done again in order, which tells overflow from infinity. */
        if (isfinite(sum))
            return type == FLOAT4OID ? Float4GetDatum((float4)sum) : Float8GetDatum(sum);
    }
    view = arg_summands(fcinfo);
    if (view.totals.count == 0)
        PG_RETURN_NULL();
    return sum_in_order(&view, summation_of(type).add);
}

SQL_FUNCTION(exparray_avg)
{
    Oid type = call_site(fcinfo, 0)->element.base_type;
    int128 exact;
    float8 sum = 0;
    int32 count;
    Datum total;
    View view;

    if (type == NUMERICOID)
    {
        if ((count = sum_numerics(fcinfo, &total)) == 0)
            PG_RETURN_NULL();
        return DirectFunctionCall2(numeric_div, total, numeric_of(count));
    }
    if (is_integer(type))
    {
        if ((count = sum_integers(fcinfo, &exact)) == 0)
            PG_RETURN_NULL();
        return DirectFunctionCall2(numeric_div, numeric_of_int128(exact), numeric_of(count));
    }
    if ((type == FLOAT4OID || type == FLOAT8OID) && (count = sum_floats(fcinfo, true, &sum)) >= 0)
    {
        if (count == 0)
            PG_RETURN_NULL();

        /* avg() starts from +0, so it never gives -0 for zeros. */
        PG_RETURN_FLOAT8((0.0 + sum) / count);
    }
    view = arg_summands(fcinfo);
    if ((count = view.totals.count) == 0)
        PG_RETURN_NULL();
    if (type == FLOAT8OID)
        return DirectFunctionCall1(float8_avg, float_aggregate_state(KERNEL_FLOAT64, &view));
    return DirectFunctionCall2(interval_div, sum_in_order(&view, interval_pl),
                               Float8GetDatum(count));
}
