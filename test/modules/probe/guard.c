/* Plays an executor that gives one result to several consumers, one step at a time. */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/value.h"
#include "parser/parse_func.h"
#include "utils/memutils.h"

#include "probe.h"

static MemoryContext row;     /* the result is made here */
static MemoryContext adopter; /* stands for a variable that outlives the row */
static Datum result;

static MemoryContext
context_for(MemoryContext *place)
{
    if (*place == NULL)
        *place = AllocSetContextCreate(TopMemoryContext, "probe", ALLOCSET_SMALL_SIZES);
    return *place;
}

PROBE(probe_start_row)
{
    Oid types[2] = {get_fn_expr_argtype(fcinfo->flinfo, 0), INT4OID};
    Oid pop = LookupFuncName(list_make1(makeString("exparray_pop")), 2, types, false);
    MemoryContext previous = MemoryContextSwitchTo(context_for(&row));

    result = OidFunctionCall2(pop, MakeExpandedObjectReadOnly(PG_GETARG_DATUM(0), false, -1),
                              Int32GetDatum(0));
    MemoryContextSwitchTo(previous);
    PG_RETURN_VOID();
}

PROBE(probe_result)
{
    return result;
}

PROBE(probe_consume)
{
    const char *how = text_to_cstring(PG_GETARG_TEXT_PP(0));

    if (strcmp(how, "delete") == 0)
        DeleteExpandedObject(result);
    else if (strcmp(how, "reset") == 0)
        MemoryContextReset(DatumGetEOHP(result)->eoh_context);
    else if (strcmp(how, "adopt") == 0)
        TransferExpandedObject(result, context_for(&adopter));
    else if (strcmp(how, "reset adopter") == 0)
        MemoryContextReset(context_for(&adopter));
    else
        elog(ERROR, "cannot %s", how);
    PG_RETURN_VOID();
}

PROBE(probe_end_row)
{
    MemoryContextReset(context_for(&row));
    PG_RETURN_VOID();
}
