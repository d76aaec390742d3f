/* The bounds of an array, and the elements at them. */
#include "postgres.h"

#include "call/call_site.h"

static inline Bounds
arg_bounds(FunctionCallInfo fcinfo)
{
    return fetch_bounds(PG_GETARG_DATUM(0), arg_type(fcinfo, 0));
}

SQL_FUNCTION(exparray_cardinality)
{
    PG_RETURN_INT32(arg_bounds(fcinfo).count);
}

SQL_FUNCTION(exparray_lower)
{
    Bounds bounds = arg_bounds(fcinfo);

    fcinfo->isnull = bounds.count == 0;
    PG_RETURN_INT32(bounds.lower);
}

SQL_FUNCTION(exparray_upper)
{
    Bounds bounds = arg_bounds(fcinfo);

    fcinfo->isnull = bounds.count == 0;
    PG_RETURN_INT32(bounds.lower + (bounds.count - 1));
}

SQL_FUNCTION(exparray_first)
{
    return fetch_element(PG_GETARG_DATUM(0), arg_type(fcinfo, 0), arg_bounds(fcinfo).lower,
                         &fcinfo->isnull);
}

SQL_FUNCTION(exparray_last)
{
    Bounds bounds = arg_bounds(fcinfo);

    return fetch_element(PG_GETARG_DATUM(0), arg_type(fcinfo, 0), bounds.lower + (bounds.count - 1),
                         &fcinfo->isnull);
}
