/* Sums, means and running sums, with the result types and errors of sum() and avg(). */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/numeric.h"

#include "call/call_site.h"
#include "numbers/numbers.h"
#include "expanded/builder.h"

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

static int128
sum_integers(const CallSite *site, const View *view)
{
    return kernel_sum_integers(site->element.kernel, view->slots, view->totals.count);
}

static bool
is_integer(Oid type)
{
    return type == INT2OID || type == INT4OID || type == INT8OID;
}

/* The slot of a NULL is zero, which an integer sum can take in. */
static View
arg_summands(FunctionCallInfo fcinfo)
{
    View view = arg_view(fcinfo, 0);

    return is_integer(call_site(fcinfo, 0)->element.base_type) ? view : view_without_nulls(&view);
}

static inline int32
value_count(const View *view)
{
    return view->totals.count - view->totals.null_count;
}

SQL_FUNCTION(exparray_sum)
{
    const CallSite *site = call_site(fcinfo, 0);
    View view = arg_summands(fcinfo);

    if (value_count(&view) == 0)
        PG_RETURN_NULL();
    if (site->element.base_type == INT8OID)
        return numeric_of_int128(sum_integers(site, &view));
    if (is_integer(site->element.base_type))
        PG_RETURN_INT64((int64)sum_integers(site, &view));

    /* A float sum that is not finite is done again in order, which tells overflow from infinity. */
    if (site->element.base_type == FLOAT4OID)
    {
        float4 sum = kernel_sum_float4((const float4 *)view.slots, view.totals.count);

        if (isfinite(sum))
            PG_RETURN_FLOAT4(sum);
    }
    if (site->element.base_type == FLOAT8OID)
    {
        float8 sum = kernel_sum_float8((const float8 *)view.slots, view.totals.count);

        if (isfinite(sum))
            PG_RETURN_FLOAT8(sum);
    }
    return sum_in_order(&view, summation_of(site->element.base_type).add);
}

static bool
is_safe_to_square(const View *view)
{
    float8 least;
    float8 greatest;

    kernel_min(KERNEL_FLOAT64, view->slots, view->totals.count, &least);
    kernel_max(KERNEL_FLOAT64, view->slots, view->totals.count, &greatest);
    return least > -SAFE_TO_SQUARE && greatest < SAFE_TO_SQUARE;
}

SQL_FUNCTION(exparray_avg)
{
    const CallSite *site = call_site(fcinfo, 0);
    View view = arg_summands(fcinfo);
    int32 count = value_count(&view);

    if (count == 0)
        PG_RETURN_NULL();
    switch (site->element.base_type)
    {
        /* avg() starts from +0, so it never gives -0 for zeros. */
        case FLOAT4OID:
            PG_RETURN_FLOAT8((0.0 + kernel_sum_float4_widened((const float4 *)view.slots, count)) /
                             count);
        case FLOAT8OID:
            if (!is_safe_to_square(&view))
                return DirectFunctionCall1(float8_avg,
                                           float_aggregate_state(KERNEL_FLOAT64, &view));
            PG_RETURN_FLOAT8((0.0 + kernel_sum_float8((const float8 *)view.slots, count)) / count);
        case INTERVALOID:
            return DirectFunctionCall2(interval_div, sum_in_order(&view, interval_pl),
                                       Float8GetDatum(count));
        case NUMERICOID:
            return DirectFunctionCall2(numeric_div, sum_in_order(&view, numeric_add),
                                       numeric_of(count));
        default:
            return DirectFunctionCall2(numeric_div, numeric_of_int128(sum_integers(site, &view)),
                                       numeric_of(count));
    }
}

static Datum
add_element(const Summation *summation, NullableDatum sum, Datum element)
{
    if (summation->widen != NULL)
        element = DirectFunctionCall1(summation->widen, element);
    return sum.isnull ? element : DirectFunctionCall2(summation->add, sum.value, element);
}

SQL_FUNCTION(exparray_cumsum)
{
    Summation summation = summation_of(call_site(fcinfo, 0)->element.base_type);
    ElementType result_type = element_type_lookup(summation.sum);
    View view = arg_view(fcinfo, 0);
    Builder builder = builder_start(&result_type, view.totals.count);
    NullableDatum sum = {.isnull = true};

    for (int32 i = 0; i < view.totals.count; i++)
    {
        if (!view_is_null(&view, i))
            sum = (NullableDatum){.value = add_element(&summation, sum, view_value(&view, i))};
        builder_add(&builder, sum.value, sum.isnull);
    }
    return built_result(fcinfo, &builder, view.lower);
}
