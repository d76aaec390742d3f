/*
 * The server has no hook for a row that is about to be written. But it checks such a row against
 * the table's row security policies, after BEFORE triggers and generated columns, and before
 * constraints and indexes. So a table that has our types gets one more check, which packs the row
 * and always passes. The check is added to the executor's state, so no plan has it.
 *
 * Relies on the server:
 * - ExecInsert and ExecUpdateAct run ri_WithCheckOptions on the slot that they then write, which
 *   they have materialised and may change, as they do for generated columns.
 * - ExecInitPartitionInfo compiles a partition's checks from the plan of the ModifyTableState.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "nodes/makefuncs.h"
#include "partitioning/partdesc.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "base/memory.h"
#include "catalog/changes.h"
#include "catalog/own_objects.h"
#include "storing/columns.h"
#include "storing/row_checks.h"

typedef struct PackingCheck
{
    ExprState expression; /* first, since the executor is given this */
    ResultRelInfo *table;
    Columns *columns;
} PackingCheck;

static inline TupleTableSlot *
old_row_of(const ResultRelInfo *table)
{
    return table->ri_onConflict != NULL ? table->ri_onConflict->oc_Existing
                                        : table->ri_oldTupleSlot;
}

static Datum
run_check(ExprState *expression, ExprContext *context, bool *isnull)
{
    const PackingCheck *check = (const PackingCheck *)expression;
    TupleTableSlot *row = context->ecxt_scantuple;
    const Datum *values = values_to_store(check->columns, row, old_row_of(check->table));

    if (unlikely(values != NULL))
    {
        HeapTuple tuple =
            heap_form_tuple(row->tts_tupleDescriptor, unconstify(Datum *, values), row->tts_isnull);
        Oid table = row->tts_tableOid;

        ExecForceStoreHeapTuple(tuple, row, false);
        ExecMaterializeSlot(row);
        row->tts_tableOid = table;
    }
    *isnull = false;
    return BoolGetDatum(true);
}

/* Appends a check of each kind that the statement runs. */
static List *
with_checks(List *checks, const ModifyTable *plan, Node *condition)
{
    bool inserts = plan->operation != CMD_UPDATE;
    bool updates = plan->operation != CMD_INSERT || plan->onConflictAction == ONCONFLICT_UPDATE;

    for (int is_update = !inserts; is_update <= updates; is_update++)
    {
        WithCheckOption *check = makeNode(WithCheckOption);

        check->kind = is_update ? WCO_RLS_UPDATE_CHECK : WCO_RLS_INSERT_CHECK;
        check->qual = condition;
        checks = lappend(checks, check);
    }
    return checks;
}

static void
check_table(ResultRelInfo *table, const ModifyTable *plan)
{
    char kind = table->ri_RelationDesc->rd_rel->relkind;
    Columns *columns;
    PackingCheck *check;

    if ((kind != RELKIND_RELATION && kind != RELKIND_MATVIEW) ||
        (columns = columns_to_pack(RelationGetDescr(table->ri_RelationDesc))) == NULL)
        return;
    check = palloc(sizeof(PackingCheck));
    *check = (PackingCheck){
        {.type = T_ExprState, .flags = EEO_FLAG_IS_QUAL, .evalfunc = run_check}, table, columns};

    /* The table's own list belongs to the plan. */
    table->ri_WithCheckOptions = with_checks(list_copy(table->ri_WithCheckOptions), plan, NULL);
    while (list_length(table->ri_WithCheckOptionExprs) < list_length(table->ri_WithCheckOptions))
        table->ri_WithCheckOptionExprs = lappend(table->ri_WithCheckOptionExprs, check);
}

/* The one that was opened last is the likeliest. */
static ResultRelInfo *
partition_of(const TupleTableSlot *row, const EState *executor)
{
    const List *partitions = executor->es_tuple_routing_result_relations;

    for (int i = list_length(partitions) - 1; i >= 0; i--)
    {
        ResultRelInfo *partition = list_nth(partitions, i);

        if (RelationGetRelid(partition->ri_RelationDesc) == row->tts_tableOid)
            return partition;
    }
    return NULL;
}

/* The check of a partition, which the executor opens only when a row is routed to it. */
SQL_FUNCTION(exparray_pack_row)
{
    EState *executor = (EState *)PG_GETARG_POINTER(0);
    ExprContext *context = GetPerTupleExprContext(executor);
    PackingCheck *check = fcinfo->flinfo->fn_extra;

    if (check == NULL)
    {
        MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);

        check = palloc0(sizeof(PackingCheck));
        check->table = partition_of(context->ecxt_scantuple, executor);
        if (check->table != NULL)
            check->columns = columns_to_pack(RelationGetDescr(check->table->ri_RelationDesc));
        MemoryContextSwitchTo(caller);
        fcinfo->flinfo->fn_extra = check;
    }
    if (check->table == NULL || check->columns == NULL)
        PG_RETURN_BOOL(true);
    return run_check(&check->expression, context, &(bool){false});
}

/* InvalidOid until the database has been updated, or if the user may not call it. */
static Oid
function_that_packs(void)
{
    static Oid function;
    static uint32 as_of;

    if (as_of != function_changes)
    {
        uint32 now = function_changes;

        function = own_function_named("exparray_pack_row");
        as_of = now;
    }
    if (!OidIsValid(function) ||
        object_aclcheck(ProcedureRelationId, function, GetUserId(), ACL_EXECUTE) != ACLCHECK_OK)
        return InvalidOid;
    return function;
}

/*
 * Any check keeps postgres_fdw from sending rows in batches. The answer is remembered for the
 * session, or until the table gains or loses a partition: a stale one costs only space or time.
 */
static bool
has_foreign_partition(Relation table)
{
    static struct
    {
        Oid table;
        int partitions;
        bool has_foreign;
    } known[13];
    Size place = RelationGetRelid(table) % lengthof(known);
    int partitions = RelationGetPartitionDesc(table, true)->nparts;

    if (known[place].table != RelationGetRelid(table) || known[place].partitions != partitions)
    {
        bool has_foreign = false;
        ListCell *cell;

        foreach (cell, find_all_inheritors(RelationGetRelid(table), NoLock, NULL))
            has_foreign |= get_rel_relkind(lfirst_oid(cell)) == RELKIND_FOREIGN_TABLE;
        known[place].table = RelationGetRelid(table);
        known[place].partitions = partitions;
        known[place].has_foreign = has_foreign;
    }
    return known[place].has_foreign;
}

/* The plan may be cached, so this run gets a copy. Only the first table's checks are compiled. */
static void
check_partitions(ModifyTableState *state)
{
    Relation root = state->rootResultRelInfo->ri_RelationDesc;
    ModifyTable *plan;
    Const *executor;
    FuncExpr *call;
    Oid function;

    if (columns_to_pack(RelationGetDescr(root)) == NULL ||
        !OidIsValid(function = function_that_packs()) || has_foreign_partition(root))
        return;
    executor = makeConst(INTERNALOID, -1, InvalidOid, sizeof(Datum),
                         PointerGetDatum(state->ps.state), false, true);
    call = makeFuncExpr(function, BOOLOID, list_make1(executor), InvalidOid, InvalidOid,
                        COERCE_EXPLICIT_CALL);
    plan = memcpy(palloc(sizeof(ModifyTable)), state->ps.plan, sizeof(ModifyTable));
    plan->withCheckOptionLists = list_copy(plan->withCheckOptionLists);
    while (list_length(plan->withCheckOptionLists) < list_length(plan->resultRelations))
        plan->withCheckOptionLists = lappend(plan->withCheckOptionLists, NIL);
    linitial(plan->withCheckOptionLists) = with_checks(
        list_copy(linitial(plan->withCheckOptionLists)), plan, (Node *)list_make1(call));
    state->ps.plan = &plan->plan;
}

void
add_packing_checks(ModifyTableState *state)
{
    const ModifyTable *plan = (const ModifyTable *)state->ps.plan;
    ResultRelInfo *root = state->rootResultRelInfo;
    MemoryContext caller = MemoryContextSwitchTo(state->ps.state->es_query_cxt);
    ListCell *cell;

    for (int i = 0; i < state->mt_nrels; i++)
        check_table(&state->resultRelInfo[i], plan);
    foreach (cell, state->ps.state->es_tuple_routing_result_relations)
        if (((const ResultRelInfo *)lfirst(cell))->ri_RootResultRelInfo == root)
            check_table(lfirst(cell), plan);
    if (root->ri_RelationDesc->rd_rel->relkind == RELKIND_PARTITIONED_TABLE)
        check_partitions(state);
    else if (root != state->resultRelInfo && state->operation == CMD_MERGE)
        check_table(root, plan);
    MemoryContextSwitchTo(caller);
}
