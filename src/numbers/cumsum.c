/* Running sums, with the result types and errors of sum(). */
#include "postgres.h"

#include "utils/float.h"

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

/* No array is long enough to overflow an int8 with them. The slot of a NULL is zero. */
static pg_attribute_always_inline void
add_narrow_sums(KernelType type, Builder *builder, const View *view)
{
    const char *values = view_slot(view, builder->count);
    int32 count = view->totals.count - builder->count;
    int64 *sums = (int64 *)builder_add_slots(builder, count);
    int64 sum = 0;

    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        sums[i] = sum += get_bits(type, values, i);
    }
}

/* Adding -0 changes no sum, so it starts them, and stands for a NULL. */
static pg_attribute_always_inline void
add_float_sums(KernelType type, Builder *builder, const View *view)
{
    const void *values = view_slot(view, builder->count);
    int32 first = builder->count;
    int32 count = view->totals.count - first;
    void *sums = builder_add_slots(builder, count);
    float4 narrow = -0.0F;
    float8 wide = -0.0;

    if (view->totals.null_count > 0)
    {
        kernel_fill_flagged(type_width(type), values, view->nulls + first, count,
                            type == KERNEL_FLOAT32 ? PG_INT32_MIN : PG_INT64_MIN, sums);
        values = sums;
    }
    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        if (type == KERNEL_FLOAT32)
            ((float4 *)sums)[i] = narrow = float4_pl(narrow, ((const float4 *)values)[i]);
        else
            ((float8 *)sums)[i] = wide = float8_pl(wide, ((const float8 *)values)[i]);
    }
}

/* The next element is not NULL. */
static void
add_sums_by_server(Builder *builder, const View *view, const Summation *summation)
{
    Datum sum = view_value(view, builder->count);

    builder_add(builder, sum, false);
    for (int32 i = builder->count; i < view->totals.count; i++)
    {
        if (!view_is_null(view, i))
            sum = DirectFunctionCall2(summation->add, sum, view_value(view, i));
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
    else if (summation.summand == INT2OID)
        add_narrow_sums(KERNEL_INT16, &builder, &view);
    else if (summation.summand == INT4OID)
        add_narrow_sums(KERNEL_INT32, &builder, &view);
    else if (summation.summand == FLOAT4OID)
        add_float_sums(KERNEL_FLOAT32, &builder, &view);
    else if (summation.summand == FLOAT8OID)
        add_float_sums(KERNEL_FLOAT64, &builder, &view);
    else if (builder.count < view.totals.count)
        add_sums_by_server(&builder, &view, &summation);
    return built_result(fcinfo, &builder, view.lower);
}
