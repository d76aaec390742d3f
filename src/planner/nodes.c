#include "postgres.h"

#include "access/transam.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/acl.h"
#include "utils/typcache.h"

#include "catalog/own_objects.h"
#include "catalog/changes.h"
#include "catalog/reference_types.h"
#include "catalog/types.h"
#include "ownership/ownership.h"
#include "planner/nodes.h"

bool
is_collection_type(Oid type)
{
    return type >= FirstUnpinnedObjectId && is_collection_if_exists(base_type_if_exists(type));
}

bool
is_collection_parameter(const Node *node)
{
    return is_parameter(node) && is_collection_type(((const Param *)node)->paramtype);
}

static bool
find_collection_parameter(Node *node, void *unused)
{
    if (node == NULL)
        return false;
    if (IsA(node, Query))
        return query_tree_walker((Query *)node, find_collection_parameter, NULL,
                                 QTW_IGNORE_JOINALIASES);
    return is_collection_parameter(node) ||
           (is_parameter(node) && is_reference_type(((const Param *)node)->paramtype)) ||
           expression_tree_walker(node, find_collection_parameter, NULL);
}

bool
has_collection_parameter(Node *node)
{
    return find_collection_parameter(node, NULL);
}

bool
is_one_expression(const Query *query)
{
    return query->commandType == CMD_SELECT && query->rtable == NIL &&
           list_length(query->targetList) == 1 && query->jointree->quals == NULL &&
           !query->hasAggs && !query->hasWindowFuncs && !query->hasTargetSRFs &&
           query->cteList == NIL && query->sortClause == NIL && query->groupClause == NIL &&
           query->groupingSets == NIL && query->havingQual == NULL &&
           query->distinctClause == NIL && query->limitCount == NULL && query->limitOffset == NULL;
}

Node *
without_relabels(Node *node)
{
    for (;;)
        if (IsA(node, RelabelType))
            node = (Node *)((RelabelType *)node)->arg;
        else if (IsA(node, CollateExpr))
            node = (Node *)((CollateExpr *)node)->arg;
        else if (IsA(node, NamedArgExpr))
            node = (Node *)((NamedArgExpr *)node)->arg;
        else
            return node;
}

bool
anyone_may_call(Oid function)
{
    return OidIsValid(function) && object_aclcheck(ProcedureRelationId, function, ACL_ID_PUBLIC,
                                                   ACL_EXECUTE) == ACLCHECK_OK;
}

static Oid
find_wrapper(const char *name)
{
    Oid function =
        find_own_function(home_schema(), name, list_make1_oid(ANYELEMENTOID), ANYELEMENTOID);

    return anyone_may_call(function) ? function : InvalidOid;
}

Wrappers
find_wrappers(void)
{
    static Wrappers known;
    static uint32 as_of;
    uint32 now = function_changes;

    if (as_of != now)
    {
        known = (Wrappers){find_wrapper("exparray_share"), find_wrapper("exparray_fold")};
        as_of = now;
    }
    return known;
}

/* A call's result has no modifier, so the argument's is put back on it. */
Node *
wrapped(Oid function, Node *argument)
{
    Oid type = exprType(argument);
    Oid collation = exprCollation(argument);
    Expr *call = (Expr *)makeFuncExpr(function, type, list_make1(argument), collation, collation,
                                      COERCE_EXPLICIT_CALL);

    if (exprTypmod(argument) < 0)
        return (Node *)call;
    return (Node *)makeRelabelType(call, type, exprTypmod(argument), collation,
                                   COERCE_IMPLICIT_CAST);
}
