#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_language.h"
#include "catalog/pg_proc.h"
#include "nodes/nodeFuncs.h"
#include "nodes/pathnodes.h"
#include "utils/syscache.h"

#include "ownership/sharing.h"

static Oid
function_language(Oid function)
{
    HeapTuple row = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
    Oid language;

    if (!HeapTupleIsValid(row))
        elog(ERROR, "cache lookup failed for function %u", function);
    language = ((Form_pg_proc)GETSTRUCT(row))->prolang;
    ReleaseSysCache(row);
    return language;
}

bool
gives_unshared_value(const Node *expression)
{
    /* A function in PL/pgSQL may return the very pointer that it was given. */
    if (IsA(expression, FuncExpr))
        return function_language(((const FuncExpr *)expression)->funcid) == ClanguageId;
    return is_variable(expression);
}

bool
is_unshared_argument(FunctionCallInfo fcinfo, int argno)
{
    const Node *call = fcinfo->flinfo->fn_expr;
    const List *arguments = NIL;

    if (AggCheckCallContext(fcinfo, NULL) != 0)
        return argno == 0;

    /* A caller in C is taken at its word. */
    if (call == NULL)
        return true;
    if (IsA(call, FuncExpr))
        arguments = ((const FuncExpr *)call)->args;
    else if (IsA(call, OpExpr))
        arguments = ((const OpExpr *)call)->args;
    return argno < list_length(arguments) && gives_unshared_value(list_nth(arguments, argno));
}

/* A query that only computes expressions, as a PL/pgSQL assignment does. */
static bool
is_bare_select(const PlannerInfo *root)
{
    const Query *query = root != NULL ? root->parse : NULL;

    if (query == NULL || root->query_level != 1 || query->commandType != CMD_SELECT ||
        list_length(query->rtable) != 1 ||
        linitial_node(RangeTblEntry, query->rtable)->rtekind != RTE_RESULT)
        return false;
    return !query->hasAggs && !query->hasWindowFuncs && !query->hasTargetSRFs &&
           query->jointree->quals == NULL && query->havingQual == NULL &&
           query->groupClause == NIL && query->sortClause == NIL && query->distinctClause == NIL &&
           query->limitCount == NULL && query->limitOffset == NULL;
}

static bool
is_sql_function(Oid function, void *unused)
{
    return function_language(function) == SQLlanguageId;
}

/* "x op ANY (...)" passes x many times, and an SQL function may be inlined as that. */
static bool
may_reuse_a_result(Node *node, void *unused)
{
    return node != NULL &&
           (IsA(node, ScalarArrayOpExpr) || check_functions_in_node(node, is_sql_function, NULL) ||
            expression_tree_walker(node, may_reuse_a_result, NULL));
}

/* Sparing the result its guard saves a tenth of a loop's time. */
FuncExpr *
mark_if_one_consumer(const SupportRequestSimplify *request)
{
    FuncExpr *marked;

    if (!is_bare_select(request->root) ||
        may_reuse_a_result((Node *)request->root->parse->targetList, NULL))
        return NULL;
    marked = makeNode(FuncExpr);
    *marked = *request->fcall;
    marked->location = LOCATION_ONE_CONSUMER;
    return marked;
}
