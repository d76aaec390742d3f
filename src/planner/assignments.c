#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/syscache.h"

#include "ownership/assigned_result.h"
#include "planner/assignments.h"
#include "planner/nodes.h"

bool
is_assigned_with_subquery(const Query *query, const char *text)
{
    Oid type;

    if (PG_VERSION_NUM / 10000 > LAST_CHECKED_MAJOR || !query->hasSubLinks ||
        !is_one_expression(query))
        return false;
    type = exprType((Node *)linitial_node(TargetEntry, query->targetList)->expr);
    return is_collection_type(type) && type_assigned_by(text) == type;
}

/* The call is added to the finished plan, where nothing can fold it or send it to a worker. */
void
keep_result_of(PlannedStmt *plan, Oid share)
{
    Plan *top = plan->planTree;
    PlanInvalItem *dependency;
    TargetEntry *target;

    if (!IsA(top, Result) || top->lefttree != NULL || list_length(top->targetlist) != 1 ||
        plan->parallelModeNeeded)
        return;
    target = linitial_node(TargetEntry, top->targetlist);
    target->expr = (Expr *)makeFuncExpr(share, VOIDOID, list_make1(target->expr), InvalidOid,
                                        InvalidOid, COERCE_EXPLICIT_CALL);

    dependency = makeNode(PlanInvalItem);
    dependency->cacheId = PROCOID;
    dependency->hashValue = GetSysCacheHashValue1(PROCOID, ObjectIdGetDatum(share));
    plan->invalItems = lappend(plan->invalItems, dependency);
}
