/* How many elements fall into each of width_bucket's buckets. */
#include "postgres.h"

#include <math.h>

#include "utils/builtins.h"

#include "call/call_site.h"
#include "elements/numbers.h"

/* Far more than the rounding error of a place, for any number of buckets. */
#define NEAR_AN_EDGE 1e-6

#define BETWEEN_CHECKS 4096

typedef struct Histogram
{
    PGFunction width_bucket;
    Datum low;
    Datum high;
    int32 buckets;
    int64 *counts;
} Histogram;

/* Not for NaN. Old servers overflow between huge bounds. */
static pg_noinline int32
ask_server(const Histogram *histogram, Datum value)
{
    int32 bucket =
        DatumGetInt32(DirectFunctionCall4(histogram->width_bucket, value, histogram->low,
                                          histogram->high, Int32GetDatum(histogram->buckets)));

    if (bucket < 0 || bucket > histogram->buckets + 1)
        float_overflow_error();
    return bucket;
}

static void
count_by_server(const Histogram *histogram, const View *view)
{
    for (int32 i = 0; i < view->totals.count; i++)
    {
        Datum value = view_value(view, i);
        bool is_nan = view->type.is_numeric ? numeric_is_nan(DatumGetNumeric(value))
                                            : isnan(DatumGetFloat8(value));

        CHECK_FOR_INTERRUPTS();
        histogram->counts[is_nan ? histogram->buckets + 1 : ask_server(histogram, value)]++;
    }
}

/* Servers round in different ways, so this one decides for a value that is near an edge. */
static void
count_by_scale(const Histogram *histogram, const float8 *values, int32 count, float8 scale)
{
    float8 low = DatumGetFloat8(histogram->low);
    float8 past_last = histogram->buckets + 1.5;
    int64 *counts = histogram->counts;

    for (int32 first = 0; first < count; first += BETWEEN_CHECKS)
    {
        CHECK_FOR_INTERRUPTS();
        for (int64 i = first, end = Min(count, first + BETWEEN_CHECKS); i < end; i++)
        {
            float8 place = (values[i] - low) * scale + (1 + NEAR_AN_EDGE);
            int64 bucket;

            /* In this order, NaN goes last. */
            place = place < past_last ? place : past_last;
            place = place > 0.5 ? place : 0.5;
            bucket = (int64)place;
            if (unlikely(place - (float8)bucket < 2 * NEAR_AN_EDGE))
                bucket = ask_server(histogram, Float8GetDatum(values[i]));
            counts[bucket]++;
        }
    }
}

static void
count_floats(const Histogram *histogram, KernelType type, const View *view)
{
    const float8 *values = numbers_as_floats(type, view, 0);
    float8 scale =
        histogram->buckets / (DatumGetFloat8(histogram->high) - DatumGetFloat8(histogram->low));

    if (isnormal(scale))
        count_by_scale(histogram, values, view->totals.count, scale);
    else
        count_by_server(histogram, &(View){.type = element_type_lookup(FLOAT8OID),
                                           .totals.count = view->totals.count,
                                           .slots = (const char *)values});
}

SQL_FUNCTION(exparray_histogram)
{
    const ElementTraits *element = &call_site(fcinfo, 0)->element;
    bool is_numeric = element->type.is_numeric;
    Histogram histogram = {is_numeric ? width_bucket_numeric : width_bucket_float8,
                           PG_GETARG_DATUM(1), PG_GETARG_DATUM(2), PG_GETARG_INT32(3)};
    ElementType result_type = element_type_lookup(INT8OID);
    Builder builder;
    View view;

    if (histogram.buckets < 1 || histogram.buckets > EXPARRAY_MAX_COUNT - 2)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("buckets must be between 1 and %d", (int)EXPARRAY_MAX_COUNT - 2)));
    if (is_numeric)
    {
        histogram.low = element_detoast(&element->type, histogram.low);
        histogram.high = element_detoast(&element->type, histogram.high);
    }

    /* It refuses bad bounds, even if there are no elements. */
    ask_server(&histogram, histogram.high);
    builder = builder_start(&result_type, histogram.buckets + 2);
    histogram.counts = memset(builder_add_slots(&builder, histogram.buckets + 2), 0,
                              ((Size)histogram.buckets + 2) * sizeof(int64));
    view = arg_view(fcinfo, 0);
    view = view_without_nulls(&view);
    if (is_numeric)
        count_by_server(&histogram, &view);
    else
        count_floats(&histogram, element->kernel, &view);
    return built_result(fcinfo, &builder, 1);
}
