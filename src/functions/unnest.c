/* The elements of an array, or its subscripts, as rows. */
#include "postgres.h"

#include "funcapi.h"

#include "call/call_site.h"

/* A set-returning function cannot keep its call site in fn_extra. */
typedef struct Walk
{
    ElementType type;
    Exparray *expanded; /* or NULL, and flat is open */
    FlatReader flat;
    Bounds bounds;
} Walk;

static pg_noinline void
start_walk(FunctionCallInfo fcinfo, bool reads_elements)
{
    FuncCallContext *calls = SRF_FIRSTCALL_INIT();
    MemoryContext previous = MemoryContextSwitchTo(calls->multi_call_memory_ctx);
    CallSite *site = call_site_create(fcinfo, 0);
    Walk *walk = palloc(sizeof(Walk));
    Datum array = PG_GETARG_DATUM(0);

    walk->type = site->type;
    pfree(site);
    walk->expanded = is_expanded(array) ? expanded_array(array) : NULL;
    if (reads_elements && walk->expanded == NULL)
    {
        array = PointerGetDatum(fetch_any(array));
        flat_open_image(&walk->flat, &walk->type, DatumGetPointer(array));
    }
    walk->bounds = fetch_bounds(array, &walk->type);
    calls->user_fctx = walk;
    calls->max_calls = walk->bounds.count;
    MemoryContextSwitchTo(previous);
}

SQL_FUNCTION(exparray_unnest)
{
    FuncCallContext *calls;
    const Walk *walk;
    int32 index;
    Datum value;

    if (SRF_IS_FIRSTCALL())
        start_walk(fcinfo, true);
    calls = fcinfo->flinfo->fn_extra;
    if (calls->call_cntr == calls->max_calls)
        SRF_RETURN_DONE(calls);
    walk = calls->user_fctx;
    index = (int32)calls->call_cntr;

    /* No view: other versions of the store may be edited between two rows. */
    if (walk->expanded != NULL)
        value = version_get(walk->expanded, index, &fcinfo->isnull);
    else
        value = flat_get(&walk->flat, index, &fcinfo->isnull);
    SRF_RETURN_NEXT(calls, value);
}

static inline Datum
next_subscript(FunctionCallInfo fcinfo, int32 dimension, bool is_reversed)
{
    FuncCallContext *calls;
    Bounds bounds;
    int32 index;

    if (SRF_IS_FIRSTCALL())
        start_walk(fcinfo, false);
    calls = fcinfo->flinfo->fn_extra;
    if (calls->call_cntr == calls->max_calls || dimension != 1)
        SRF_RETURN_DONE(calls);
    bounds = ((const Walk *)calls->user_fctx)->bounds;
    index = (int32)calls->call_cntr;
    if (is_reversed)
        index = bounds.count - 1 - index;
    SRF_RETURN_NEXT(calls, Int32GetDatum(bounds.lower + index));
}

SQL_FUNCTION(exparray_subscripts)
{
    return next_subscript(fcinfo, 1, PG_GETARG_BOOL(1));
}

SQL_FUNCTION(exparray_generate_subscripts)
{
    return next_subscript(fcinfo, PG_GETARG_INT32(1), PG_NARGS() == 3 && PG_GETARG_BOOL(2));
}
