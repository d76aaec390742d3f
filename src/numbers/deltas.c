/* Each element minus the one before it. */
#include "postgres.h"

#include "common/int.h"
#include "utils/builtins.h"
#include "utils/timestamp.h"

#include "call/call_site.h"
#include "numbers/decimal.h"
#include "numbers/numbers.h"

static Datum
seconds_between(Datum later, Datum earlier)
{
    Timestamp end = DatumGetTimestamp(later);
    Timestamp start = DatumGetTimestamp(earlier);
    int64 microseconds = 0;

    if (likely(!TIMESTAMP_NOT_FINITE(end) && !TIMESTAMP_NOT_FINITE(start) &&
               !pg_sub_s64_overflow(end, start, &microseconds)))
        return Float8GetDatum((float8)microseconds / USECS_PER_SEC);

    /* Servers differ in what they make of an infinity. */
    return DirectFunctionCall2(interval_part, CStringGetTextDatum("epoch"),
                               DirectFunctionCall2(timestamp_mi, later, earlier));
}

static Datum
difference(Oid type, Datum later, Datum earlier)
{
    if (type == DATEOID)
        return DirectFunctionCall2(date_mi, later, earlier);
    return seconds_between(later, earlier);
}

/* KERNEL_NONE stands for numeric. */
static void
add_for_numbers(Builder *builder, KernelType type, const View *view)
{
    Elementwise job = {.type = type,
                       .operation = OPERATION_SUBTRACT,
                       .shape = SHAPE_TWO_ARRAYS,
                       .count = view->totals.count - 1,
                       .left = view_slot(view, 1),
                       .right = view->slots};

    if (view->totals.null_count > 0)
    {
        View later = view_range(view, 1, job.count);
        View earlier = view_range(view, 0, job.count);

        job.skipped = nulls_of_either(&later, &earlier);
    }
    if (type == KERNEL_NONE)
    {
        builder_add_computed(builder, &job);
        return;
    }
    raise_fault(type, kernel_compute(&job, builder_add_slots(builder, job.count)));
    for (int32 i = 0; job.skipped != NULL && i < job.count; i++)
    {
        check_interrupts_at(i);
        if (job.skipped[i])
            builder_set_null(builder, i + 1);
    }
}

SQL_FUNCTION(exparray_deltas)
{
    Oid base = call_site(fcinfo, 0)->element.base_type;
    ElementType result_type = element_type_lookup(difference_type(base));
    View view = arg_view(fcinfo, 0);
    Builder builder = builder_start(&result_type, view.totals.count);

    builder_add_nulls(&builder, Min(view.totals.count, 1));
    if ((base == NUMERICOID || kernel_for_number(base) != KERNEL_NONE) && view.totals.count > 1)
        add_for_numbers(&builder, kernel_for_number(base), &view);
    for (int32 i = builder.count; i < view.totals.count; i++)
    {
        bool isnull = view_is_null(&view, i) || view_is_null(&view, i - 1);

        builder_add(&builder,
                    isnull ? (Datum)0
                           : difference(base, view_value(&view, i), view_value(&view, i - 1)),
                    isnull);
    }
    return built_result(fcinfo, &builder, view.lower);
}
