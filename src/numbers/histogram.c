/* How many elements fall into each of width_bucket's buckets. */
#include "postgres.h"

#include <math.h>

#include "utils/builtins.h"

#include "call/call_site.h"
#include "elements/decimal.h"
#include "numbers/numbers.h"
#include "kernels/values.h"

#define AT_ONCE 256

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

static pg_noinline int32
bucket_by_server(const Histogram *histogram, bool is_numeric, Datum value)
{
    bool is_nan =
        is_numeric ? numeric_is_nan(DatumGetNumeric(value)) : isnan(DatumGetFloat8(value));

    CHECK_FOR_INTERRUPTS();
    return is_nan ? histogram->buckets + 1 : ask_server(histogram, value);
}

/* The bounds of numerics, in the same units. */
typedef struct DecimalBounds
{
    Decimal low;
    Decimal range; /* from low to high, without its sign */
    bool is_reversed;
} DecimalBounds;

/* Any count of buckets times a range of this many bits fits an int128. */
#define RANGE_BITS 99

static bool
widen_bounds(DecimalBounds *bounds, int32 places)
{
    DecimalBounds wider = *bounds;

    if (!decimal_widen(&wider.low, places) || !decimal_widen(&wider.range, places) ||
        !is_within_bits(wider.range.units, RANGE_BITS))
        return false;
    *bounds = wider;
    return true;
}

static bool
bounds_as_decimals(const Histogram *histogram, DecimalBounds *bounds)
{
    if (!numeric_as_decimal(histogram->low, &bounds->low) ||
        !numeric_as_decimal(histogram->high, &bounds->range) ||
        !decimal_add(&bounds->range, bounds->low, -1))
        return false;
    bounds->is_reversed = bounds->range.units < 0;
    bounds->range.units = (int128)magnitude_of(bounds->range.units);
    return widen_bounds(bounds, bounds->range.places);
}

/* Returns -1 if the server has to decide. */
static pg_attribute_always_inline int32
bucket_of_decimal(DecimalBounds *bounds, int32 buckets, Decimal decimal)
{
    int128 offset;
    uint128 range;
    uint128 stretched;
    uint64 bucket;

    if ((decimal.places > bounds->low.places && !widen_bounds(bounds, decimal.places)) ||
        !decimal_widen(&decimal, bounds->low.places))
        return -1;
    offset =
        bounds->is_reversed ? bounds->low.units - decimal.units : decimal.units - bounds->low.units;
    if (offset < 0 || offset >= bounds->range.units)
        return offset < 0 ? 0 : buckets + 1;
    range = bounds->range.units;
    stretched = (uint128)offset * (uint32)buckets;
    bucket = (stretched | range) >> 64 == 0 ? (uint64)stretched / (uint64)range
                                            : (uint64)(stretched / range);

    /* Some servers round the quotient, to eight decimals or more, and that may reach an edge. */
    return (bucket + 1) * range - stretched <= range >> 26 ? -1 : (int32)bucket + 1;
}

/* The view has no NULLs. If the units are given, it has those in place of numerics. */
static pg_attribute_always_inline void
count_numerics(const Histogram *histogram, const View *view, const Units *units)
{
    DecimalBounds bounds;
    bool has_bounds = bounds_as_decimals(histogram, &bounds);

    for (int32 i = 0; i < view->totals.count; i++)
    {
        Datum numeric = units == NULL ? ((const Datum *)view->slots)[i] : (Datum)0;
        Decimal decimal;
        int32 bucket = -1;

        check_interrupts_at(i);
        if (units != NULL)
            decimal = (Decimal){((const int64 *)view->slots)[i], units->places, units->scale};
        if (has_bounds && (units != NULL || numeric_as_decimal(numeric, &decimal)))
            bucket = bucket_of_decimal(&bounds, histogram->buckets, decimal);
        if (unlikely(bucket < 0))
        {
            NumericRoom room;

            bucket = bucket_by_server(histogram, true,
                                      units != NULL ? numeric_in_room(decimal, &room) : numeric);
        }
        histogram->counts[bucket]++;
    }
}

/* Servers round in different ways, so this one decides for a value that is near an edge. */
static void
count_by_ruler(const Histogram *histogram, const float8 *values, int32 count, Ruler ruler)
{
    uint32 off_edge = (1 << ruler.fraction_bits) - 2;
    int64 *counts = histogram->counts;
    int32 places[AT_ONCE];

    for (; count > 0; count -= AT_ONCE, values += AT_ONCE)
    {
        int length = Min(count, AT_ONCE);

        CHECK_FOR_INTERRUPTS();

        kernel_places(&ruler, values, length, places);
        UNROLL(4)
        for (int i = 0; i < length; i++)
            if (likely(places[i] & off_edge))
                counts[places[i] >> ruler.fraction_bits]++;
            else
                counts[ask_server(histogram, Float8GetDatum(values[i]))]++;
        if (length < AT_ONCE)
            break;
    }
}

static void
count_floats(const Histogram *histogram, KernelType type, const View *view)
{
    const float8 *values = numbers_as_floats(type, view, 0);
    Ruler ruler = {.low = DatumGetFloat8(histogram->low),
                   .fraction_bits = 30 - bit_length(histogram->buckets + 2)};

    ruler.bucket = 1 << ruler.fraction_bits;
    ruler.past_last = (histogram->buckets + 1.5) * ruler.bucket;
    ruler.scale = histogram->buckets * ruler.bucket / (DatumGetFloat8(histogram->high) - ruler.low);
    if (isnormal(ruler.scale))
        count_by_ruler(histogram, values, view->totals.count, ruler);
    else
        for (int32 i = 0; i < view->totals.count; i++)
            histogram->counts[bucket_by_server(histogram, false, Float8GetDatum(values[i]))]++;
}

SQL_FUNCTION(exparray_histogram)
{
    const ElementTraits *element = &call_site(fcinfo, 0)->element;
    bool is_numeric = element->type.is_numeric;
    Histogram histogram = {.width_bucket = is_numeric ? width_bucket_numeric : width_bucket_float8,
                           .low = PG_GETARG_DATUM(1),
                           .high = PG_GETARG_DATUM(2),
                           .buckets = PG_GETARG_INT32(3)};
    ElementType result_type = element_type_lookup(INT8OID);
    Builder builder;
    Units units;
    bool is_in_units;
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
    is_in_units = fetch_units(PG_GETARG_DATUM(0), &element->type, &units);
    view = view_without_nulls(&units.view);
    if (is_in_units)
        count_numerics(&histogram, &view, &units);
    else if (is_numeric)
        count_numerics(&histogram, &view, NULL);
    else
        count_floats(&histogram, element->kernel, &view);
    return built_result(fcinfo, &builder, 1);
}
