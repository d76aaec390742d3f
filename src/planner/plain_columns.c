/*
 * Relies on the server: the uses that plain_columns.h lists are all that it has for an ANY, and
 * only a function in SQL, or one with a support function, can be inlined in FROM.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/sysattr.h"
#include "access/table.h"
#include "access/transam.h"
#include "catalog/pg_am.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_language.h"
#include "catalog/pg_proc.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "parser/parsetree.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "base/server_version.h"
#include "catalog/column.h"
#include "catalog/own_objects.h"
#include "planner/plain_columns.h"

typedef struct Scope
{
    List *queries; /* innermost first */
    bool may_seek;
} Scope;

/* The value of a sub-select is opaque to the planner, whatever columns it comes from. */
static bool
find_column(Node *node, void *unused)
{
    if (node == NULL || IsA(node, SubLink))
        return false;
    return IsA(node, Var) || IsA(node, Aggref) || expression_tree_walker(node, find_column, NULL);
}

bool
has_column(Node *expression)
{
    return find_column(expression, NULL);
}

/* The planner gives a MERGE its outer join. */
static bool
has_outer_join(const Query *query)
{
    const ListCell *cell;

    foreach (cell, query->rtable)
        if (lfirst_node(RangeTblEntry, cell)->rtekind == RTE_JOIN &&
            lfirst_node(RangeTblEntry, cell)->jointype != JOIN_INNER)
            return true;
    return query->commandType == CMD_MERGE;
}

static bool
mentions(List *expressions, AttrNumber column)
{
    Bitmapset *columns = NULL;

    pull_varattnos((Node *)expressions, 1, &columns);
    return bms_is_member(column - FirstLowInvalidHeapAttributeNumber, columns) ||
           bms_is_member(InvalidAttrNumber - FirstLowInvalidHeapAttributeNumber, columns);
}

static bool
some_index_may_serve(Relation table, AttrNumber column, LOCKMODE lock, bool may_seek)
{
    bool may_serve = false;
    const ListCell *cell;

    foreach (cell, RelationGetIndexList(table))
    {
        Relation index = index_open(lfirst_oid(cell), lock);

        for (int i = 0; i < IndexRelationGetNumberOfKeyAttributes(index); i++)
            may_serve |= may_seek && index->rd_index->indkey.values[i] == column;
        may_serve |= mentions(RelationGetIndexExpressions(index), column) ||
                     mentions(RelationGetIndexPredicate(index), column);
        index_close(index, NoLock);
    }
    return may_serve;
}

/* By default the server skips a table for its constraints only in an arm of a UNION ALL. */
static bool
may_be_excluded(Relation table, const List *queries)
{
    const TupleConstr *constraints = RelationGetDescr(table)->constr;
    bool heeds_constraints = constraint_exclusion == CONSTRAINT_EXCLUSION_ON;
    const ListCell *cell;

    foreach (cell, queries)
        heeds_constraints |= lfirst_node(Query, cell)->setOperations != NULL;
    return heeds_constraints &&
           (table->rd_rel->relispartition || (constraints != NULL && constraints->num_check > 0));
}

/* A virtual generated column stands for an expression of other columns. */
static bool
is_plain_in_table(const RangeTblEntry *entry, AttrNumber column, const Scope *scope)
{
    Relation table = table_open(entry->relid, NoLock);
    char generated = TupleDescAttr(RelationGetDescr(table), column - 1)->attgenerated;
    bool is_plain = (entry->relkind == RELKIND_RELATION || entry->relkind == RELKIND_MATVIEW) &&
                    table->rd_rel->relam == HEAP_TABLE_AM_OID && !has_subclass(entry->relid) &&
                    (generated == '\0' || generated == ATTRIBUTE_GENERATED_STORED) &&
                    !may_be_excluded(table, scope->queries) &&
                    !some_index_may_serve(table, column, entry->rellockmode, scope->may_seek);

    table_close(table, NoLock);
    return is_plain;
}

static bool
is_never_inlined(const List *functions)
{
    const ListCell *cell;

    foreach (cell, functions)
    {
        const FuncExpr *call = (const FuncExpr *)lfirst_node(RangeTblFunction, cell)->funcexpr;

        if (!IsA(call, FuncExpr) ||
            oid_column(PROCOID, call->funcid, Anum_pg_proc_prolang) == SQLlanguageId ||
            (call->funcid >= FirstUnpinnedObjectId && OidIsValid(get_func_support(call->funcid)) &&
             library_symbol(call->funcid) == NULL))
            return false;
    }
    return true;
}

/* The server may move a test of a subquery's column into the subquery. */
static bool
is_plain_in_subquery(Query *subquery, AttrNumber column, const Scope *scope)
{
    const TargetEntry *target = get_tle_by_resno(subquery->targetList, column);

    return subquery->commandType == CMD_SELECT && subquery->setOperations == NULL &&
           target != NULL &&
           has_only_plain_columns((Node *)target->expr, lcons(subquery, list_copy(scope->queries)),
                                  scope->may_seek);
}

static bool
is_plain_in_cte(const RangeTblEntry *entry, AttrNumber column, const Scope *scope)
{
    Scope home = {list_copy_tail(scope->queries, (int)entry->ctelevelsup), scope->may_seek};
    const ListCell *cell;

    foreach (cell, linitial_node(Query, home.queries)->cteList)
    {
        const CommonTableExpr *cte = lfirst(cell);

        if (strcmp(cte->ctename, entry->ctename) == 0)
            return cte->cterecursive || cte->ctematerialized == CTEMaterializeAlways ||
                   is_plain_in_subquery((Query *)cte->ctequery, column, &home);
    }
    return false;
}

/* The first query of the scope is the entry's. */
static bool
is_plain_in(const RangeTblEntry *entry, AttrNumber column, const Scope *scope)
{
    switch (entry->rtekind)
    {
        case RTE_RELATION:
            return is_plain_in_table(entry, column, scope);
        case RTE_SUBQUERY:
            return !entry->security_barrier && is_plain_in_subquery(entry->subquery, column, scope);
        case RTE_CTE:
            return is_plain_in_cte(entry, column, scope);
        case RTE_JOIN:
            return has_only_plain_columns(list_nth(entry->joinaliasvars, column - 1),
                                          scope->queries, scope->may_seek);
#if HAVE_GROUP_ENTRY
        case RTE_GROUP:
            return has_only_plain_columns(list_nth(entry->groupexprs, column - 1), scope->queries,
                                          scope->may_seek);
#endif
        case RTE_FUNCTION:
            return is_never_inlined(entry->functions);
        case RTE_VALUES:
            return !has_column((Node *)entry->values_lists);
        case RTE_TABLEFUNC:
        case RTE_NAMEDTUPLESTORE:
            return true;
        default:
            return false;
    }
}

static bool
is_plain_column(const Var *column, const Scope *scope)
{
    Scope home = {list_copy_tail(scope->queries, (int)column->varlevelsup), scope->may_seek};
    const ListCell *cell;

    foreach (cell, scope->queries)
        if (has_outer_join(lfirst(cell)))
            return false;
    return column->varattno > 0 &&
           is_plain_in(rt_fetch(column->varno, linitial_node(Query, home.queries)->rtable),
                       column->varattno, &home);
}

/* A foreign server may compute an aggregate that names no column, and test its result. */
static bool
find_useful_column(Node *node, void *scope)
{
    if (node == NULL || IsA(node, SubLink))
        return false;
    if (IsA(node, Var))
        return !is_plain_column((const Var *)node, scope);
    return IsA(node, Aggref) || expression_tree_walker(node, find_useful_column, scope);
}

bool
has_only_plain_columns(Node *expression, List *queries, bool may_seek)
{
    check_stack_depth();
    return !find_useful_column(expression, &(Scope){queries, may_seek});
}
