/* Lets SQL call the C API for maps. The key's type is that of the argument. */
#include "postgres.h"

#include "probe.h"

static Oid
key_type(FunctionCallInfo fcinfo)
{
    return get_fn_expr_argtype(fcinfo->flinfo, 1);
}

PROBE(probe_map_create)
{
    PG_RETURN_EXPMAP(exparray_api()->map_create(PG_GETARG_OID(1), PG_GETARG_OID(2)));
}

PROBE(probe_map_get)
{
    NullableDatum value;

    if (!exparray_api()->map_get(PG_GETARG_DATUM(0), key_type(fcinfo), PG_GETARG_OID(2),
                                 PG_GETARG_DATUM(1), &value))
        return CStringGetTextDatum("absent");
    return value.isnull ? CStringGetTextDatum("null") : as_text(PG_GETARG_OID(2), value.value);
}

PROBE(probe_map_put)
{
    Expmap *map = exparray_api()->map_fetch_writable(PG_GETARG_DATUM(0), key_type(fcinfo),
                                                     get_fn_expr_argtype(fcinfo->flinfo, 2));

    exparray_api()->map_put(map, PG_GETARG_DATUM(1), PG_GETARG_DATUM(2), PG_ARGISNULL(2));
    PG_RETURN_EXPMAP(map);
}

PROBE(probe_map_delete)
{
    Expmap *map =
        exparray_api()->map_fetch_writable(PG_GETARG_DATUM(0), key_type(fcinfo), PG_GETARG_OID(2));

    exparray_api()->map_delete(map, PG_GETARG_DATUM(1));
    PG_RETURN_EXPMAP(map);
}
