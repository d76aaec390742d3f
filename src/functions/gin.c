/*
 * GIN keys. The strategies and the consistent functions are those of built-in arrays. A map is
 * indexed as the array of its tokens.
 */
#include "postgres.h"

#include "access/gin.h"
#include "utils/builtins.h"

#include "call/call_site.h"
#include "maps/tokens.h"
#include "values/server_array.h"

/* That of && for arrays. The other operators of a map have their namesakes' strategies. */
#define HAS_KEY_STRATEGY 1

static Datum
builtin_argument(FunctionCallInfo fcinfo, Tokens tokens)
{
    MapTraits *map = call_site(fcinfo, 0)->map;
    View view = map != NULL ? tokens_of(PG_GETARG_DATUM(0), map, tokens) : arg_view(fcinfo, 0);

    return PointerGetDatum(builtin_from_view(&view));
}

SQL_FUNCTION(exparray_gin_extract_value)
{
    return DirectFunctionCall3(ginarrayextract, builtin_argument(fcinfo, ALL_TOKENS),
                               PG_GETARG_DATUM(1), PG_GETARG_DATUM(2));
}

SQL_FUNCTION(exparray_gin_extract_query)
{
    Tokens tokens = PG_GETARG_UINT16(2) == HAS_KEY_STRATEGY ? TOKEN_OF_KEY : TOKENS_OF_ENTRIES;

    return DirectFunctionCall7(ginqueryarrayextract, builtin_argument(fcinfo, tokens),
                               PG_GETARG_DATUM(1), PG_GETARG_DATUM(2), PG_GETARG_DATUM(3),
                               PG_GETARG_DATUM(4), PG_GETARG_DATUM(5), PG_GETARG_DATUM(6));
}

/* These never look at the query's value. */
SQL_FUNCTION(exparray_gin_consistent)
{
    return ginarrayconsistent(fcinfo);
}

SQL_FUNCTION(exparray_gin_triconsistent)
{
    return ginarraytriconsistent(fcinfo);
}

/* Tokens can collide, so every match is checked against its row. */
SQL_FUNCTION(expmap_gin_triconsistent)
{
    PG_RETURN_GIN_TERNARY_VALUE(DatumGetGinTernaryValue(ginarraytriconsistent(fcinfo)) == GIN_FALSE
                                    ? GIN_FALSE
                                    : GIN_MAYBE);
}
