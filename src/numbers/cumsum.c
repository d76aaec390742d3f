/* Running sums, with the result types and errors of sum(). */
#include "postgres.h"

#include "call/call_site.h"
#include "numbers/numbers.h"
#include "numbers/total.h"

/* The sums are numerics. The elements are numerics too, or else int8. */
static void
add_exact_sums(Builder *builder, const View *view)
{
    bool is_numeric = view->type.is_numeric;
    Total total = {0};

    for (int32 i = builder->count; i < view->totals.count; i++)
    {
        if (!is_numeric)
            total.decimal.units += ((const int64 *)view->slots)[i];
        else if (!view_is_null(view, i))
            total_add(&total, ((const Datum *)view->slots)[i], 1);
        builder_add_total(builder, &total);
    }
}

static Datum
as_summand(const Summation *summation, Datum element)
{
    return summation->widen != NULL ? DirectFunctionCall1(summation->widen, element) : element;
}

/* The next element is not NULL. */
static void
add_sums_by_server(Builder *builder, const View *view, const Summation *summation)
{
    Datum sum = as_summand(summation, view_value(view, builder->count));

    builder_add(builder, sum, false);
    for (int32 i = builder->count; i < view->totals.count; i++)
    {
        if (!view_is_null(view, i))
            sum = DirectFunctionCall2(summation->add, sum,
                                      as_summand(summation, view_value(view, i)));
        builder_add(builder, sum, false);
    }
}

SQL_FUNCTION(exparray_cumsum)
{
    Summation summation = summation_of(call_site(fcinfo, 0)->element.base_type);
    ElementType result_type = element_type_lookup(summation.sum);
    View view = arg_view(fcinfo, 0);
    Builder builder = builder_start(&result_type, view.totals.count);

    /* The sums are NULL up to the first element that is not. */
    while (builder.count < view.totals.count && view_is_null(&view, builder.count))
        builder_add(&builder, (Datum)0, true);
    if (summation.sum == NUMERICOID)
        add_exact_sums(&builder, &view);
    else if (builder.count < view.totals.count)
        add_sums_by_server(&builder, &view, &summation);
    return built_result(fcinfo, &builder, view.lower);
}
