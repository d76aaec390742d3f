/* Tells the scripts that declare a type which casts to make for it, and how to label them. */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_proc.h"
#include "funcapi.h"
#include "nodes/makefuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"

#include "elements/cast.h"

/* The server calls some output functions immutable that depend on a setting. */
static const char *
volatility_of(Node *cast)
{
    if (contain_volatile_functions(cast))
        return "VOLATILE";
    return contain_mutable_functions(cast) || IsA(cast, CoerceViaIO) ? "STABLE" : "IMMUTABLE";
}

static const char *
parallel_safety_of(Node *cast)
{
    Query *query = makeNode(Query);
    char hazard;

    query->targetList = list_make1(makeTargetEntry((Expr *)cast, 1, NULL, false));
    hazard = max_parallel_hazard(query);
    return hazard == PROPARALLEL_SAFE         ? "SAFE"
           : hazard == PROPARALLEL_RESTRICTED ? "RESTRICTED"
                                              : "UNSAFE";
}

SQL_FUNCTION(exparray_element_cast)
{
    Oid source = PG_GETARG_OID(0);
    Oid target = PG_GETARG_OID(1);
    Node *assignment = cast_of_placeholder(source, target, InvalidOid, COERCION_ASSIGNMENT);
    Node *cast = cast_of_placeholder(source, target, InvalidOid, COERCION_EXPLICIT);
    Datum values[2];
    bool nulls[lengthof(values)] = {false};
    TupleDesc row_type;

    if (cast == NULL)
        PG_RETURN_NULL();
    values[0] = BoolGetDatum(assignment != NULL);
    values[1] = CStringGetTextDatum(
        psprintf("%s PARALLEL %s", volatility_of(cast), parallel_safety_of(cast)));
    get_call_result_type(fcinfo, NULL, &row_type);
    return HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(row_type), values, nulls));
}
