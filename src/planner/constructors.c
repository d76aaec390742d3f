/* Relies on the server: PL/pgSQL takes an expression's type from its plan, each time it is made. */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"

#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "elements/cast.h"
#include "ownership/assigned_result.h"
#include "planner/constructors.h"
#include "planner/nodes.h"
#include "planner/rewrite.h"

static Node *
rewrite_cast(const FuncExpr *cast)
{
    const ArrayExpr *array = linitial(cast->args);
    Oid type = cast->funcresulttype;
    Oid function;

    if (!IsA(array, ArrayExpr) || array->multidims || array->elements == NIL ||
        list_length(array->elements) >= FUNC_MAX_ARGS)
        return NULL;
    function = find_own_function(home_schema(), "exparray_of",
                                 list_make2_oid(ANYELEMENTOID, ANYOID), ANYELEMENTOID);
    if (!anyone_may_call(function))
        return NULL;
    return (Node *)makeFuncExpr(
        function, type, lcons(makeNullConst(type, -1, InvalidOid), list_copy(array->elements)),
        cast->funccollid, cast->inputcollid, COERCE_EXPLICIT_CALL);
}

SQL_FUNCTION(exparray_from_array_support)
{
    return answer_planner(fcinfo, rewrite_cast);
}

void
cast_initial_value(Query *query, const char *text)
{
    TargetEntry *target;
    Oid type;
    Node *cast;

    if (PG_VERSION_NUM / 10000 > LAST_CHECKED_MAJOR || !is_one_expression(query) ||
        query->hasSubLinks)
        return;
    target = linitial(query->targetList);
    if (!IsA(target->expr, ArrayExpr))
        return;
    type = type_initialised_by(text);

    /* A cast of the elements could be worked out, and the plan would then outlive its checks. */
    if (!is_collection_type(type) ||
        exparray_element_of(type) != ((const ArrayExpr *)target->expr)->element_typeid)
        return;
    cast = cast_expression((Node *)target->expr, type, COERCION_ASSIGNMENT);
    if (cast != NULL)
        target->expr = (Expr *)cast;
}
