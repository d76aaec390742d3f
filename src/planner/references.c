/* What the planner makes of the cast of a reference, of the functions that take one, and of guards.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/pathnodes.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"

#include "catalog/own_objects.h"
#include "catalog/reference_types.h"
#include "ownership/ownership.h"
#include "planner/nodes.h"
#include "planner/rewrite.h"
#include "references/subscript.h"

static Node *
rewrite_cast(const FuncExpr *call)
{
    return value_of_reference(linitial(call->args));
}

REWRITTEN_FUNCTION(exparray_ref_value, rewrite_cast);

/*
 * The implicit cast brings a reference to nearly every function of its collection. Where the parser
 * would not find the way, the function has a namesake for the reference, which stands for it.
 */
static Node *
rewrite_namesake(const FuncExpr *call)
{
    const char *name = get_func_name(call->funcid);
    List *arguments = NIL;
    List *types = NIL;
    const ListCell *cell;
    Oid function;

    foreach (cell, call->args)
    {
        Node *argument = lfirst(cell);

        if (is_reference_type(exprType(argument)))
            argument = value_of_reference(argument);
        arguments = lappend(arguments, argument);
        types = lappend_oid(types, getBaseType(exprType(argument)));
    }
    if (strcmp(name, "expmap_take") == 0)
        llast_oid(types) = ANYCOMPATIBLEOID;
    function = function_of_type(linitial_oid(types), name, types, call->funcresulttype);
    return (Node *)makeFuncExpr(function, call->funcresulttype, arguments, call->funccollid,
                                call->inputcollid, COERCE_EXPLICIT_CALL);
}

REWRITTEN_FUNCTION(exparray_ref_namesake, rewrite_namesake);

static Node *
rewrite_equals(const FuncExpr *call)
{
    Node *value = value_of_reference(linitial(call->args));
    Oid type = exprType(value);
    CoerceViaIO *literal = makeNode(CoerceViaIO);
    Expr *equality;

    literal->arg = lsecond(call->args);
    literal->resulttype = type;
    literal->resultcollid = get_typcollation(type);
    literal->location = -1;
    equality = make_opclause(operator_of_type(type, "=", "exparray_eq"), BOOLOID, false,
                             (Expr *)value, (Expr *)literal, InvalidOid, call->inputcollid);
    set_opfuncid((OpExpr *)equality);
    return (Node *)equality;
}

/* IS DISTINCT FROM calls this, and has seen only that the reference is not NULL. */
SQL_FUNCTION(exparray_ref_equals)
{
    Datum result = evaluate_rewritten(fcinfo, rewrite_equals);
    const Node *call = fcinfo->flinfo->fn_expr;

    if (!fcinfo->isnull || call == NULL || !IsA(call, DistinctExpr))
        return result;
    fcinfo->isnull = false;
    PG_RETURN_BOOL(false);
}

SQL_FUNCTION(exparray_ref_equals_support)
{
    return answer_planner(fcinfo, rewrite_equals);
}

/* By now the planner has given a query with no FROM an entry that stands for its one row. */
static bool
is_planned_as_one_expression(const PlannerInfo *root)
{
    Query query = *root->parse;

    if (list_length(query.rtable) == 1 &&
        linitial_node(RangeTblEntry, query.rtable)->rtekind == RTE_RESULT)
        query.rtable = NIL;
    return is_one_expression(&query);
}

/*
 * PL/pgSQL takes a snapshot for each simple expression that is not immutable, which costs as much
 * as the edit. So a guard is dropped where it guards nothing: on a parameter that the planner has
 * left alone, in a query that has nothing to estimate and cannot go to a worker.
 */
SQL_FUNCTION(exparray_ref_guard_support)
{
    const SupportRequestSimplify *request = (SupportRequestSimplify *)PG_GETARG_POINTER(0);
    const PlannerInfo *root;
    Node *reference;

    if (!IsA(request, SupportRequestSimplify))
        PG_RETURN_POINTER(NULL);
    root = request->root;
    reference = linitial(request->fcall->args);
    if (root == NULL || root->parse == NULL || root->query_level != 1 || root->parse->hasSubLinks ||
        !is_planned_as_one_expression(root) || FORCES_PARALLEL_PLANS || !is_parameter(reference))
        PG_RETURN_POINTER(NULL);
    PG_RETURN_POINTER(reference);
}

/* These only make "r || text" ambiguous, where the server's own || would take the name. */
SQL_FUNCTION(exparray_ref_beside_text)
{
    ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                    errmsg("cannot concatenate a reference with text"),
                    errhint("Cast the reference to its collection's type, or to text.")));
    PG_RETURN_NULL();
}
