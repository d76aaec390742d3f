/*
 * The server reads a column of JSON_TABLE with JSON_QUERY if its type is a built-in array, and with
 * JSON_VALUE if it is ours. JSON_VALUE wants a scalar, so it would give NULL for every array and
 * object. We turn such a column into JSON_QUERY with OMIT QUOTES, which still reads a string.
 *
 * That is done when the plan first runs; module/executor_hook.c says why.
 *
 * Relies on the server: the fields that the parser sets for each kind of JsonExpr, and that
 * TableFuncScanState has one ExprState for each of the plan's colvalexprs.
 */
#include "postgres.h"

#include "executor/executor.h"
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"

#include "catalog/map_types.h"
#include "catalog/types.h"
#include "io/json_table.h"

#if HAVE_JSON_TABLE

typedef void (*ScanAction)(TableFuncScanState *scan);

static ExecutorFinish_hook_type next_finish;

/* A column FOR ORDINALITY has no state. */
static bool
is_misread(const ExprState *state)
{
    const JsonExpr *column = state != NULL ? (const JsonExpr *)state->expr : NULL;
    Oid type;

    if (column == NULL || !IsA(column, JsonExpr) || column->op != JSON_VALUE_OP)
        return false;
    type = getBaseType(column->returning->typid);
    return OidIsValid(exparray_element_of(type)) || is_map_type(type);
}

/*
 * The plan is changed too, since the recheck after a concurrent update starts its subplans afresh.
 * The old node stays as it is, for any cursor that was opened on the same cached plan.
 */
static Expr *
mended_column(ListCell *in_plan)
{
    JsonExpr *column = lfirst(in_plan);

    if (column->op == JSON_VALUE_OP)
    {
        JsonExpr *query = MemoryContextAlloc(GetMemoryChunkContext(column), sizeof(JsonExpr));

        *query = *column;
        query->op = JSON_QUERY_OP;
        query->omit_quotes = true;
        query->use_io_coercion = false;
        query->use_json_coercion = true;
        lfirst(in_plan) = query;
    }
    return lfirst(in_plan);
}

static void
mend_columns(TableFuncScanState *scan)
{
    PlanState *node = &scan->ss.ps;
    MemoryContext previous = MemoryContextSwitchTo(node->state->es_query_cxt);
    ListCell *in_plan;
    ListCell *state;

    forboth(in_plan, ((TableFuncScan *)node->plan)->tablefunc->colvalexprs, state,
            scan->colvalexprs) if (is_misread(lfirst(state))) lfirst(state) =
        ExecInitExpr(mended_column(in_plan), node);
    MemoryContextSwitchTo(previous);
}

/* A column of a domain loads the library only at its first row, too late to be mended. */
static void
refuse_misread_columns(TableFuncScanState *scan)
{
    ListCell *cell;

    foreach (cell, scan->colvalexprs)
    {
        const ExprState *state = lfirst(cell);

        if (is_misread(state))
            ereport(ERROR,
                    (errcode(ERRCODE_SQL_JSON_SCALAR_REQUIRED),
                     errmsg("column \"%s\" of JSON_TABLE was read as a scalar",
                            ((const JsonExpr *)state->expr)->column_name),
                     errdetail("The statement began before exparray was loaded into the session."),
                     errhint("Write WITHOUT WRAPPER after the column's type and path.")));
    }
}

static bool
visit_scans(PlanState *node, void *action)
{
    if (IsA(node, TableFuncScanState))
        (*(ScanAction *)action)((TableFuncScanState *)node);
    return planstate_tree_walker(node, visit_scans, action);
}

/* The range table covers the subplans too, so most statements need no walk. */
static void
for_each_scan(const QueryDesc *query, ScanAction action)
{
    ListCell *cell;

    foreach (cell, query->plannedstmt->rtable)
        if (lfirst_node(RangeTblEntry, cell)->rtekind == RTE_TABLEFUNC)
        {
            visit_scans(query->planstate, &action);
            return;
        }
}

static void
finish_query(QueryDesc *query)
{
    if (query->already_executed)
        for_each_scan(query, refuse_misread_columns);
    next_finish(query);
}

#endif

void
mend_json_tables(const QueryDesc *query)
{
#if HAVE_JSON_TABLE
    for_each_scan(query, query->already_executed ? refuse_misread_columns : mend_columns);
#endif
}

void
install_json_table_hook(void)
{
#if HAVE_JSON_TABLE
    next_finish = ExecutorFinish_hook != NULL ? ExecutorFinish_hook : standard_ExecutorFinish;
    ExecutorFinish_hook = finish_query;
#endif
}
