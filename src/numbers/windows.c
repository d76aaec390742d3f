/* Aggregates over each window of a series, and over each run of it. */
#include "postgres.h"

#include <math.h>

#include "utils/builtins.h"

#include "call/call_site.h"
#include "kernels/windows.h"
#include "numbers/tally.h"

typedef struct Series
{
    View view;
    KernelType type;
    int32 places; /* of integers that stand for numerics */
    int32 width;
    bool is_moving;
    bool is_count;
    Fold fold;
    Builder builder;
    float8 *results;
} Series;

static void
choose_aggregate(Series *series, const char *how)
{
    static const char *const names[] = {
        [FOLD_MEAN] = "avg", [FOLD_SUM] = "sum", [FOLD_MIN] = "min", [FOLD_MAX] = "max"};

    for (int fold = 0; fold < (int)lengthof(names); fold++)
        if (strcmp(how, names[fold]) == 0)
        {
            series->fold = (Fold)fold;
            return;
        }
    series->is_count = strcmp(how, "count") == 0;
    if (!series->is_count)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("unrecognized aggregate \"%s\"", how),
                        errhint("Use avg, sum, min, max or count.")));
}

static IntegerSeries
as_integers(const Series *series)
{
    const View *view = &series->view;

    return (IntegerSeries){.type = series->type,
                           .values = view->slots,
                           .skipped = view_nulls(view),
                           .count = view->totals.count,
                           .width = series->width,
                           .unit = odd_part_of_places(series->places),
                           .factor = even_factor_of_places(series->places)};
}

static void
sum_integers(Series *series)
{
    IntegerSeries integers = as_integers(series);

    if ((series->is_moving ? kernel_sum_integer_windows
                           : kernel_sum_integer_runs)(series->fold, &integers, series->results))
        return;
    for (int32 i = 0; i < series->builder.count; i++)
    {
        check_interrupts_at(i);
        if (isnan(series->results[i]))
            builder_set_null(&series->builder, i);
    }
}

/* Whether the kernel can divide a sum of that many places by the count of any window. */
static bool
suits_integer_kernel(const Series *series, int32 places)
{
    return can_divide_places(places, Min(series->width, series->view.totals.count));
}

/* Turns numerics into integers, if all fit an int64 in the same units. */
static void
try_common_units(Series *series)
{
    int32 places;
    int64 *units = numerics_in_common_units(&series->view, &places);

    if (units == NULL || !suits_integer_kernel(series, places))
        return;
    series->view.slots = (const char *)units;
    series->type = KERNEL_INT64;
    series->places = places;
}

/* A numeric that has the short form is within the range of float8. */
static bool
may_exceed_float8(const View *view)
{
    for (int32 i = 0; i < view->totals.count; i++)
    {
        Datum numeric = ((const Datum *)view->slots)[i];

        check_interrupts_at(i);
        if (numeric != (Datum)0 && !numeric_is_short(numeric) && numeric_is_finite(numeric))
            return true;
    }
    return false;
}

/*
 * Casts only the numerics that win, since another may be too large or too small for a float8. The
 * queue has the indexes of those that may yet win, best first.
 */
static void
pick_numerics(Series *series)
{
    const Datum *numerics = (const Datum *)series->view.slots;
    int32 count = series->view.totals.count;
    int32 *queue = allocate(count * sizeof(int32));
    int direction = series->fold == FOLD_MAX ? 1 : -1;

    for (int32 i = 0, front = 0, back = 0, settled = 0; i < count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        if (numerics[i] != (Datum)0)
        {
            while (back > front &&
                   direction * compare_numerics(numerics[i], numerics[queue[back - 1]]) >= 0)
                back--;
            queue[back++] = i;
        }
        if (back > front && i - queue[front] >= series->width)
            front++;
        if (!series->is_moving && (i + 1) % series->width != 0 && i < count - 1)
            continue;
        if (back > front)
            series->results[settled] = number_as_float8(KERNEL_NONE, numerics[queue[front]]);
        else
            builder_set_null(&series->builder, settled);
        settled++;
        if (!series->is_moving)
            front = back;
    }
    pfree(queue);
}

/* The elements, with something for each NULL that changes no result. */
static const float8 *
floats_to_fold(const Series *series)
{
    const View *view = &series->view;
    const float8 *values;
    float8 greatest;

    if (series->fold != FOLD_MIN || view->totals.null_count == 0)
        return numbers_as_floats(series->type, view, fold_identity(series->fold));

    /* A NaN costs the fold a branch, so it stands for a NULL only beside another. */
    values = numbers_as_floats(series->type, view, INFINITY);
    kernel_max(KERNEL_FLOAT64, values, view->totals.count, &greatest);
    if (!isnan(greatest))
        return values;
    pfree(unconstify(float8 *, values));
    return numbers_as_floats(series->type, view, NAN);
}

/* A mean among NULLs is left a sum. Returns false if a sum may not be finite. */
static bool
fold_as_floats(Series *series)
{
    const View *view = &series->view;
    Fold fold = view->totals.null_count > 0 && series->fold == FOLD_MEAN ? FOLD_SUM : series->fold;
    const float8 *values = floats_to_fold(series);
    bool is_finite = (series->is_moving ? kernel_fold_windows : kernel_fold_runs)(
        fold, values, view->totals.count, series->width, series->results);

    if ((const char *)values != view->slots)
        pfree(unconstify(float8 *, values));
    return is_finite;
}

static void
settle(Series *series, int32 index, const Tally *tally)
{
    float8 *result = &series->results[index];
    int32 divisor = series->fold == FOLD_MEAN ? tally->count : 1;

    if (tally->count == 0)
        builder_set_null(&series->builder, index);
    else if (!kernel_is_float(series->type))
        *result = tally_divided(tally, divisor);
    else if (!isfinite(*result) && !tally_is_unbounded(tally, result))
        float_overflow_error();
    else if (series->view.totals.null_count > 0)
        *result = (fold_identity(series->fold) + *result) / divisor;
}

static inline void
count_element(const Series *series, Tally *tally, int32 index, int change)
{
    if (!view_is_null(&series->view, index))
        tally_change(tally, view_value(&series->view, index), change);
}

/* Finishes each sum or mean from what its elements are: their count, and their exact sum. */
static void
settle_all(Series *series)
{
    int32 count = series->view.totals.count;
    Tally tally = {.type = series->type};

    for (int32 i = 0, settled = 0, in_run = 0; i < count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        if (series->is_moving && i >= series->width)
            count_element(series, &tally, i - series->width, -1);
        count_element(series, &tally, i, 1);
        if (series->is_moving)
            settle(series, i, &tally);
        else if (++in_run == series->width || i == count - 1)
        {
            settle(series, settled++, &tally);
            tally_clear(&tally);
            in_run = 0;
        }
    }
}

static pg_attribute_always_inline void
settle_by_count(Series *series, float8 *result, int32 count, bool is_count, bool is_mean)
{
    if (is_count)
        *result = count;
    else if (unlikely(count == 0))
        builder_set_null(&series->builder, (int32)(result - series->results));
    else if (is_mean)
        *result = (fold_identity(FOLD_MEAN) + *result) / count;
}

static pg_attribute_always_inline void
count_and_settle(Series *series, bool is_count, bool is_mean)
{
    const bool *nulls = view_nulls(&series->view);
    int64 total = series->view.totals.count;
    int64 width = series->width;
    float8 *result = series->results;
    int32 count = 0;

    if (series->is_moving)
        for (int64 i = 0; i < total; i++)
        {
            check_interrupts_at(i);
            if (nulls == NULL)
                count += i < width;
            else
                count += (i < width ? 1 : nulls[i - width]) - nulls[i];
            settle_by_count(series, result++, count, is_count, is_mean);
        }
    else
        for (int64 first = 0; first < total; first += width)
        {
            CHECK_FOR_INTERRUPTS();
            count = (int32)Min(total - first, width);
            if (nulls != NULL)
                count -= count_nulls(nulls + first, count);
            settle_by_count(series, result++, count, is_count, is_mean);
        }
}

/* Makes NULL the results that have no element, and divides the sums that are to be means. */
static void
allow_for_nulls(Series *series)
{
    if (series->view.totals.null_count > 0 && series->fold == FOLD_MEAN)
        count_and_settle(series, false, true);
    else if (series->view.totals.null_count > 0)
        count_and_settle(series, false, false);
}

static bool
has_integers(const Series *series)
{
    return series->type != KERNEL_NONE && !kernel_is_float(series->type);
}

static void
add_up(Series *series)
{
    if (series->type == KERNEL_NONE)
        try_common_units(series);
    if (has_integers(series))
        sum_integers(series);
    else if (series->type != KERNEL_NONE && fold_as_floats(series))
        allow_for_nulls(series);
    else
        settle_all(series);
}

static void
pick_in_integer_runs(Series *series)
{
    IntegerSeries integers = as_integers(series);
    int width = type_width(integers.type);
    int64 greatest = PG_INT64_MAX >> (64 - 8 * width);
    void *filled = NULL;

    if (integers.skipped != NULL)
    {
        filled = allocate((Size)integers.count * width);
        kernel_fill_flagged(width, integers.values, integers.skipped, integers.count,
                            series->fold == FOLD_MIN ? greatest : -greatest - 1, filled);
        integers.values = filled;
        integers.skipped = NULL;
    }
    kernel_pick_in_integer_runs(series->fold, &integers, series->results);
    if (filled != NULL)
        pfree(filled);
}

/* A cast to float8 keeps the order, so the least of the casts is the cast of the least. */
static void
pick_extremes(Series *series)
{
    if (series->type == KERNEL_NONE && may_exceed_float8(&series->view))
        pick_numerics(series);
    else if (has_integers(series) && !series->is_moving)
        pick_in_integer_runs(series);
    else
        fold_as_floats(series);
    allow_for_nulls(series);
}

static bool
adds(const Series *series)
{
    return !series->is_count && (series->fold == FOLD_MEAN || series->fold == FOLD_SUM);
}

/* Packed numerics become integers for a sum, and otherwise floats. */
static void
fetch_series(Series *series, Datum datum, const ElementType *type)
{
    Units units;
    bool is_in_units = fetch_units(datum, type, &units);

    series->view = units.view;
    if (!is_in_units)
        return;
    if (!adds(series))
    {
        series->view = units_as_float8(&units);
        series->type = KERNEL_FLOAT64;
    }
    else if (suits_integer_kernel(series, units.places))
    {
        series->type = KERNEL_INT64;
        series->places = units.places;
    }
    else
        series->view = fetch_view(datum, type);
}

static Datum
aggregate_series(FunctionCallInfo fcinfo, bool is_moving)
{
    Series series = {.type = call_site(fcinfo, 0)->element.kernel,
                     .width = PG_GETARG_INT32(1),
                     .is_moving = is_moving};
    ElementType result_type = element_type_lookup(FLOAT8OID);
    int32 count;

    if (series.width < 1)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("k must be at least 1")));
    choose_aggregate(&series, TextDatumGetCString(PG_GETARG_DATUM(2)));
    fetch_series(&series, PG_GETARG_DATUM(0), arg_type(fcinfo, 0));
    count = series.view.totals.count;
    if (!is_moving && count > 0)
        count = (count - 1) / series.width + 1;
    series.builder = builder_start(&result_type, count);
    series.results = (float8 *)builder_add_slots(&series.builder, count);

    if (series.is_count)
        count_and_settle(&series, true, false);
    else if (adds(&series))
        add_up(&series);
    else
        pick_extremes(&series);
    return built_result(fcinfo, &series.builder, is_moving ? series.view.lower : 1);
}

SQL_FUNCTION(exparray_moving)
{
    return aggregate_series(fcinfo, true);
}

SQL_FUNCTION(exparray_downsample)
{
    return aggregate_series(fcinfo, false);
}
