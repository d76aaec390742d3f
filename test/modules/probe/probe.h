#ifndef PROBE_H
#define PROBE_H

#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "extension/exparray/exparray.h"

#define PROBE(name)                                                                                \
    PG_FUNCTION_INFO_V1(name);                                                                     \
    Datum name(PG_FUNCTION_ARGS)

/* Of the exparray that is the first argument. */
static inline Oid
element_type(FunctionCallInfo fcinfo)
{
    Oid element = InvalidOid;

    get_typsubscript(get_fn_expr_argtype(fcinfo->flinfo, 0), &element);
    return element;
}

static inline bool
is_expanded(Datum datum)
{
    return VARATT_IS_EXTERNAL_EXPANDED(DatumGetPointer(datum));
}

static inline ExpandedObjectHeader *
arg_expanded(FunctionCallInfo fcinfo)
{
    if (!is_expanded(PG_GETARG_DATUM(0)))
        elog(ERROR, "the value is not expanded");
    return DatumGetEOHP(PG_GETARG_DATUM(0));
}

/* A new version of the first argument, under CurrentMemoryContext. */
static inline Exparray *
new_version(FunctionCallInfo fcinfo)
{
    return exparray_api()->fetch_writable(MakeExpandedObjectReadOnly(PG_GETARG_DATUM(0), false, -1),
                                          element_type(fcinfo));
}

static inline Datum
as_text(Oid type, Datum value)
{
    Oid output;
    bool is_varlena;

    getTypeOutputInfo(type, &output, &is_varlena);
    return CStringGetTextDatum(OidOutputFunctionCall(output, value));
}

#endif
