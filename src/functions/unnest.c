/*
 * The elements of an array, or its subscripts, as rows. The macros of funcapi.h would make a memory
 * context and look up the element type for every array, which costs more than a short one's rows.
 */
#include "postgres.h"

#include "executor/executor.h"

#include "functions/dimensions.h"

/* Kept in fn_extra. */
typedef struct Walk
{
    CallSite *site;
    MemoryContext copies; /* for a value that had to be fetched or decompressed */
    bool is_open;
    Exparray *expanded; /* or NULL, and flat is open */
    FlatReader flat;
    FlatRoom room;
    Bounds bounds;
    int32 next;
} Walk;

/* The executor calls this for a walk that it abandons. */
static void
close_walk(Datum argument)
{
    Walk *walk = (Walk *)DatumGetPointer(argument);

    walk->is_open = false;
    MemoryContextReset(walk->copies);
}

static Walk *
create_walk(FunctionCallInfo fcinfo)
{
    Walk *walk = MemoryContextAllocZero(fcinfo->flinfo->fn_mcxt, sizeof(Walk));

    walk->site = call_site_create(fcinfo, 0);
    walk->copies = small_context_create(fcinfo->flinfo->fn_mcxt, "exparray rows");
    return walk;
}

static void
open_flat(Walk *walk, Datum array)
{
    const ElementType *type = &walk->site->element.type;
    MemoryContext previous = MemoryContextSwitchTo(walk->copies);

    flat_open_image(&walk->flat, type, fetch_flat(array, type, &walk->room));
    MemoryContextSwitchTo(previous);
    walk->bounds = (Bounds){walk->flat.lower, walk->flat.count};
}

static pg_noinline Walk *
open_walk(FunctionCallInfo fcinfo, bool reads_elements, int32 dimension)
{
    const ReturnSetInfo *set = (const ReturnSetInfo *)fcinfo->resultinfo;
    Datum array = PG_GETARG_DATUM(0);
    Walk *walk;

    if (set == NULL || !IsA(set, ReturnSetInfo))
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("set-valued function called in context that cannot accept a set")));
    if (fcinfo->flinfo->fn_extra == NULL)
        fcinfo->flinfo->fn_extra = create_walk(fcinfo);
    walk = fcinfo->flinfo->fn_extra;

    walk->expanded = is_expanded(array) ? expanded_array(array) : NULL;
    if (reads_elements && walk->expanded == NULL)
        open_flat(walk, array);
    else if (dimension == 1)
        walk->bounds = fetch_bounds(array, &walk->site->element.type);
    else
        walk->bounds = bounds_of_inner_dimension(walk->site, array, dimension);
    RegisterExprContextCallback(set->econtext, close_walk, PointerGetDatum(walk));
    walk->is_open = true;
    walk->next = 0;
    return walk;
}

/* The walk, if it has another row. */
static inline Walk *
continue_walk(FunctionCallInfo fcinfo, bool reads_elements, int32 dimension)
{
    ReturnSetInfo *set = (ReturnSetInfo *)fcinfo->resultinfo;
    Walk *walk = fcinfo->flinfo->fn_extra;

    if (unlikely(walk == NULL || !walk->is_open))
        walk = open_walk(fcinfo, reads_elements, dimension);
    if (likely(walk->next < walk->bounds.count))
    {
        set->isDone = ExprMultipleResult;
        return walk;
    }
    UnregisterExprContextCallback(set->econtext, close_walk, PointerGetDatum(walk));
    close_walk(PointerGetDatum(walk));
    set->isDone = ExprEndResult;
    return NULL;
}

SQL_FUNCTION(exparray_unnest)
{
    Walk *walk = continue_walk(fcinfo, true, 1);

    if (walk == NULL)
        PG_RETURN_NULL();

    /* No view: other versions of the store may be edited between two rows. */
    if (walk->expanded != NULL)
        return version_get(walk->expanded, walk->next++, &fcinfo->isnull);
    return flat_get(&walk->flat, walk->next++, &fcinfo->isnull);
}

static inline Datum
next_subscript(FunctionCallInfo fcinfo, int32 dimension, bool is_reversed)
{
    Walk *walk = continue_walk(fcinfo, false, dimension);
    int32 index;

    if (walk == NULL)
        PG_RETURN_NULL();
    index = walk->next++;
    PG_RETURN_INT32(walk->bounds.lower + (is_reversed ? walk->bounds.count - 1 - index : index));
}

SQL_FUNCTION(exparray_subscripts)
{
    return next_subscript(fcinfo, 1, PG_GETARG_BOOL(1));
}

SQL_FUNCTION(exparray_generate_subscripts)
{
    return next_subscript(fcinfo, PG_GETARG_INT32(1), PG_NARGS() == 3 && PG_GETARG_BOOL(2));
}
