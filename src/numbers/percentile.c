/* Percentiles, as percentile_cont() gives them. */
#include "postgres.h"

#include <math.h>

#include "call/call_site.h"
#include "numbers/numbers.h"

static Datum
percentile(FunctionCallInfo fcinfo, float8 fraction)
{
    KernelType type = call_site(fcinfo, 0)->element.kernel;
    View all = fetch_for_float8(PG_GETARG_DATUM(0), arg_type(fcinfo, 0));
    View view = view_without_nulls(&all);
    float8 place = fraction * (view.totals.count - 1);
    int32 first = (int32)floor(place);
    int32 second = (int32)ceil(place);
    int64 found[2];
    float8 low;
    float8 high;
    float8 between;

    if (view.totals.count == 0)
        PG_RETURN_NULL();
    if (type == KERNEL_NONE)
    {
        view = numerics_as_float8(&view);
        type = KERNEL_FLOAT64;
    }
    kernel_select(type, view.slots, view.totals.count, first, second, found);
    low = number_as_float8(type, slot_load(&view.type, (char *)found));
    high = number_as_float8(type, slot_load(&view.type, (char *)found + view.type.width));
    between = first == second ? low : low + (place - first) * (high - low);
    PG_RETURN_FLOAT8(isnan(between) ? NAN : between);
}

SQL_FUNCTION(exparray_median)
{
    return percentile(fcinfo, 0.5);
}

SQL_FUNCTION(exparray_percentile)
{
    float8 fraction = PG_GETARG_FLOAT8(1);

    if (isnan(fraction) || fraction < 0 || fraction > 1)
        ereport(ERROR, (errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
                        errmsg("percentile value %g is not between 0 and 1", fraction)));
    return percentile(fcinfo, fraction);
}
