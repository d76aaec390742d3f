/* Aggregates over each window of a series, and over each run of it. */
#include "postgres.h"

#include <math.h>

#include "utils/builtins.h"

#include "call/call_site.h"
#include "numbers/tally.h"
#include "kernels/windows.h"

typedef struct Series
{
    View view;
    KernelType type;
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

static bool
adds(const Series *series)
{
    return !series->is_count && (series->fold == FOLD_MEAN || series->fold == FOLD_SUM);
}

/* Returns false if the results are not yet final. */
static bool
fold_as_floats(Series *series)
{
    const View *view = &series->view;
    bool has_nulls = view->totals.null_count > 0;
    Fold fold = has_nulls && series->fold == FOLD_MEAN ? FOLD_SUM : series->fold;
    const float8 *values = numbers_as_floats(series->type, view, fold_identity(fold));
    bool is_finite = (series->is_moving ? kernel_fold_windows : kernel_fold_runs)(
        fold, values, view->totals.count, series->width, series->results);

    if ((const char *)values != view->slots)
        pfree(unconstify(float8 *, values));
    return is_finite && !has_nulls;
}

static void
settle(Series *series, int32 index, const Tally *tally)
{
    float8 *result = &series->results[index];
    int32 divisor = series->fold == FOLD_MEAN ? tally->count : 1;

    if (series->is_count)
        *result = tally->count;
    else if (tally->count == 0)
        builder_set_null(&series->builder, index);
    else if (!adds(series))
        return;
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
    if (view_is_null(&series->view, index))
        return;
    if (adds(series))
        tally_change(tally, view_value(&series->view, index), change);
    else
        tally->count += change;
}

/* Finishes each result from what its elements are: their count, and their exact sum. */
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

static Datum
aggregate_series(FunctionCallInfo fcinfo, bool is_moving)
{
    Series series = {.type = call_site(fcinfo, 0)->element.kernel,
                     .width = PG_GETARG_INT32(1),
                     .is_moving = is_moving};
    ElementType result_type = element_type_lookup(FLOAT8OID);
    int32 count;
    bool is_exact;

    if (series.width < 1)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("k must be at least 1")));
    choose_aggregate(&series, TextDatumGetCString(PG_GETARG_DATUM(2)));
    series.view = arg_view(fcinfo, 0);
    count = series.view.totals.count;
    if (!is_moving && count > 0)
        count = (count - 1) / series.width + 1;
    series.builder = builder_start(&result_type, count);
    series.results = (float8 *)builder_add_slots(&series.builder, count);

    is_exact = series.is_count || (adds(&series) && !kernel_is_float(series.type));
    if (is_exact || !fold_as_floats(&series))
        settle_all(&series);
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
