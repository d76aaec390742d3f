/* Each element minus the one before it. */
#include "postgres.h"

#include "common/int.h"
#include "utils/builtins.h"
#include "utils/date.h"
#include "utils/timestamp.h"

#include "call/call_site.h"
#include "numbers/numbers.h"

static inline float8
seconds_between(Timestamp end, Timestamp start)
{
    int64 microseconds = 0;

    if (likely(!TIMESTAMP_NOT_FINITE(end) && !TIMESTAMP_NOT_FINITE(start) &&
               !pg_sub_s64_overflow(end, start, &microseconds)))
        return (float8)microseconds / USECS_PER_SEC;

    /* Servers differ in what they make of an infinity. */
    return DatumGetFloat8(DirectFunctionCall2(
        interval_part, CStringGetTextDatum("epoch"),
        DirectFunctionCall2(timestamp_mi, TimestampGetDatum(end), TimestampGetDatum(start))));
}

static void
add_for_times(Builder *builder, Oid type, const View *view, const bool *skipped)
{
    const DateADT *dates = (const DateADT *)view->slots;
    const Timestamp *times = (const Timestamp *)view->slots;
    int32 count = view->totals.count - 1;
    char *slots = builder_add_slots(builder, count);

    for (int32 i = 0; i < count; i++)
    {
        bool isnull = skipped != NULL && skipped[i];

        check_interrupts_at(i);
        if (type != DATEOID)
            ((float8 *)slots)[i] = isnull ? 0 : seconds_between(times[i + 1], times[i]);
        else
            ((int32 *)slots)[i] =
                isnull ? 0
                       : DatumGetInt32(DirectFunctionCall2(date_mi, DateADTGetDatum(dates[i + 1]),
                                                           DateADTGetDatum(dates[i])));
    }
}

/* For all but the first element. */
static void
add_differences(Builder *builder, Oid type, const View *view)
{
    Elementwise job = {.type = kernel_for_number(type),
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
    builder_flag_next(builder, job.skipped, job.count);
    if (job.type != KERNEL_NONE)
        raise_fault(job.type, kernel_compute(&job, builder_add_slots(builder, job.count)));
    else if (type == NUMERICOID)
        builder_add_differences(builder, job.right, job.count);
    else
        add_for_times(builder, type, view, job.skipped);
}

SQL_FUNCTION(exparray_deltas)
{
    Oid base = call_site(fcinfo, 0)->element.base_type;
    ElementType result_type = element_type_lookup(difference_type(base));
    View view = arg_view(fcinfo, 0);
    Builder builder = builder_start(&result_type, view.totals.count);

    builder_add_nulls(&builder, Min(view.totals.count, 1));
    if (view.totals.count > 1)
        add_differences(&builder, base, &view);
    return built_result(fcinfo, &builder, view.lower);
}
