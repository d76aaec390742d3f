/* GIN keys. The strategies and the consistent functions are those of built-in arrays. */
#include "postgres.h"

#include "utils/builtins.h"

#include "call/call_site.h"
#include "values/server_array.h"

static Datum
builtin_argument(FunctionCallInfo fcinfo)
{
    View view = arg_view(fcinfo, 0);

    return PointerGetDatum(builtin_from_view(&view));
}

SQL_FUNCTION(exparray_gin_extract_value)
{
    return DirectFunctionCall3(ginarrayextract, builtin_argument(fcinfo), PG_GETARG_DATUM(1),
                               PG_GETARG_DATUM(2));
}

SQL_FUNCTION(exparray_gin_extract_query)
{
    return DirectFunctionCall7(ginqueryarrayextract, builtin_argument(fcinfo), PG_GETARG_DATUM(1),
                               PG_GETARG_DATUM(2), PG_GETARG_DATUM(3), PG_GETARG_DATUM(4),
                               PG_GETARG_DATUM(5), PG_GETARG_DATUM(6));
}

/* These two never look at the query's value. */
SQL_FUNCTION(exparray_gin_consistent)
{
    return ginarrayconsistent(fcinfo);
}

SQL_FUNCTION(exparray_gin_triconsistent)
{
    return ginarraytriconsistent(fcinfo);
}
