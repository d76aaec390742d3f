/*
 * The entries of a map as rows.
 *
 * Relies on the server: it runs a function in FROM to its end, and says so by preferring to get all
 * the rows at once. In a select list it asks for each row as it needs it.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "executor/executor.h"
#include "funcapi.h"
#include "utils/tuplestore.h"

#include "maps/arguments.h"
#include "maps/part.h"

/* Entries are read in batches that grow, so a LIMIT costs a small multiple of its rows. */
#define FIRST_BATCH 32
#define BATCH_GROWTH 8

/* Kept in fn_extra. */
typedef struct Listing
{
    CallSite *site;
    TupleDesc row;
    MemoryContext context; /* of the batch */
    bool is_open;
    int32 count;
    int32 next;
    Span batch;
    Entries entries; /* of the batch */
} Listing;

static Listing *
create_listing(FunctionCallInfo fcinfo)
{
    MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
    Listing *listing = palloc0(sizeof(Listing));

    listing->site = call_site_create(fcinfo, 0);
    listing->context = small_context_create(CurrentMemoryContext, "exparray rows");
    if (get_call_result_type(fcinfo, NULL, &listing->row) != TYPEFUNC_COMPOSITE)
        elog(ERROR, "return type must be a row type");
    listing->row = BlessTupleDesc(listing->row);
    MemoryContextSwitchTo(caller);
    return listing;
}

static void
materialize(FunctionCallInfo fcinfo, const Listing *listing)
{
    const ReturnSetInfo *set = (const ReturnSetInfo *)fcinfo->resultinfo;
    Entries entries = sorted_entries(behind_indirection(PG_GETARG_DATUM(0)), listing->site->map);

    InitMaterializedSRF(fcinfo, 0);
    for (int32 i = 0; i < entries.keys.totals.count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        tuplestore_putvalues(
            set->setResult, set->setDesc,
            (Datum[]){view_value(&entries.keys, i), view_value(&entries.values, i)},
            (bool[]){false, view_is_null(&entries.values, i)});
    }
}

/* The executor calls this for a listing that it abandons. */
static void
close_listing(Datum argument)
{
    Listing *listing = (Listing *)DatumGetPointer(argument);

    listing->is_open = false;
    MemoryContextReset(listing->context);
}

/*
 * Between two rows, other versions of an expanded map may be edited, and the read cache may drop a
 * stored one. So the batch is a copy.
 */
static void
read_batch(Listing *listing, Datum map)
{
    MemoryContext caller;
    Span wanted = {listing->next, (int64)listing->next * BATCH_GROWTH + FIRST_BATCH};

    MemoryContextReset(listing->context);
    caller = MemoryContextSwitchTo(listing->context);
    listing->entries = map_copy_of_span(map, listing->site->map, wanted, &listing->count);
    listing->batch = (Span){wanted.begin, wanted.begin + listing->entries.keys.totals.count};
    MemoryContextSwitchTo(caller);
}

SQL_READING_FUNCTION(expmap_entries, 0)
{
    ReturnSetInfo *set = (ReturnSetInfo *)fcinfo->resultinfo;
    Listing *listing;
    int32 index;

    if (set == NULL || !IsA(set, ReturnSetInfo))
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("set-valued function called in context that cannot accept a set")));
    if (fcinfo->flinfo->fn_extra == NULL)
        fcinfo->flinfo->fn_extra = create_listing(fcinfo);
    listing = fcinfo->flinfo->fn_extra;
    if ((set->allowedModes & SFRM_Materialize_Preferred) != 0)
    {
        materialize(fcinfo, listing);
        return (Datum)0;
    }

    if (!listing->is_open)
    {
        listing->next = 0;
        read_batch(listing, PG_GETARG_DATUM(0));
        RegisterExprContextCallback(set->econtext, close_listing, PointerGetDatum(listing));
        listing->is_open = true;
    }
    if (listing->next == listing->count)
    {
        UnregisterExprContextCallback(set->econtext, close_listing, PointerGetDatum(listing));
        close_listing(PointerGetDatum(listing));
        set->isDone = ExprEndResult;
        PG_RETURN_NULL();
    }
    if (listing->next == listing->batch.end)
        read_batch(listing, PG_GETARG_DATUM(0));
    index = listing->next++ - (int32)listing->batch.begin;
    set->isDone = ExprMultipleResult;
    return HeapTupleGetDatum(
        heap_form_tuple(listing->row,
                        (Datum[]){view_value(&listing->entries.keys, index),
                                  view_value(&listing->entries.values, index)},
                        (bool[]){false, view_is_null(&listing->entries.values, index)}));
}
