/*
 * The checks of storing/row_checks.c would cost an INSERT of short rows up to a quarter of its
 * time. So if its rows reach the table as its query yields them, a watch on that query adds the
 * checks only when it sees a long value. Even a short map has to be packed, so for a table that has
 * one the watch packs each row itself, before that is formed.
 *
 * Relies on the server:
 * - A node that has not run yet calls its ExecProcNodeReal from then on.
 * - An INSERT whose query has no junk column takes its rows in any kind of slot, and resets the
 *   executor's per-tuple memory only before it asks for the next.
 */
#include "postgres.h"

#include "executor/executor.h"
#include "lib/ilist.h"
#include "utils/rel.h"

#include "storing/columns.h"
#include "storing/row_checks.h"
#include "storing/rows.h"

typedef struct Watch
{
    dlist_node link;
    MemoryContextCallback on_end;
    ModifyTableState *insert;
    ExecProcNodeMtd next_row;
    Columns *columns;
    bool packs_rows;
    TupleTableSlot *packed_row; /* made when it is first needed */
} Watch;

/* Those of all running queries, the innermost first. */
static dlist_head watches = DLIST_STATIC_INIT(watches);

static inline Watch *
watch_on(const PlanState *source)
{
    dlist_iter place;

    dlist_foreach (place, &watches)
    {
        Watch *watch = dlist_container(Watch, link, place.cur);

        if (likely(outerPlanState(watch->insert) == source))
            return watch;
    }
    elog(ERROR, "exparray has lost its watch on a query");
    pg_unreachable();
}

/* A node that projects fills its slot anew for each row, so that slot can take the packed values.
 */
static TupleTableSlot *
packed_row(Watch *watch, const PlanState *source, TupleTableSlot *row)
{
    EState *executor = source->state;
    MemoryContext caller = MemoryContextSwitchTo(GetPerTupleMemoryContext(executor));
    const Datum *values = values_to_store(watch->columns, row, NULL);
    int width = row->tts_tupleDescriptor->natts;

    if (values != NULL && (source->ps_ProjInfo == NULL || !TTS_IS_VIRTUAL(row)))
    {
        MemoryContextSwitchTo(executor->es_query_cxt);
        if (watch->packed_row == NULL)
            watch->packed_row =
                ExecInitExtraTupleSlot(executor, row->tts_tupleDescriptor, &TTSOpsVirtual);
        ExecClearTuple(watch->packed_row);
        memcpy(watch->packed_row->tts_isnull, row->tts_isnull, width * sizeof(bool));
        row = ExecStoreVirtualTuple(watch->packed_row);
    }
    if (values != NULL)
        memcpy(row->tts_values, values, width * sizeof(Datum));
    MemoryContextSwitchTo(caller);
    return row;
}

static TupleTableSlot *
next_watched_row(PlanState *source)
{
    Watch *watch = watch_on(source);
    TupleTableSlot *row = watch->next_row(source);

    if (!TupIsNull(row) && watch->packs_rows)
        return packed_row(watch, source, row);
    if (!TupIsNull(row) && watch->columns != NULL &&
        unlikely(may_have_values_to_store(watch->columns, row)))
    {
        watch->columns = NULL;
        add_packing_checks(watch->insert);
    }
    return row;
}

static void
end_watch(void *watch)
{
    dlist_delete(&((Watch *)watch)->link);
}

static void
start_watch(ModifyTableState *insert, Relation table)
{
    Columns *columns = columns_to_pack(RelationGetDescr(table));
    PlanState *source = outerPlanState(insert);
    Watch *watch;

    if (likely(columns == NULL))
        return;
    watch = palloc(sizeof(Watch));
    *watch = (Watch){.on_end = {.func = end_watch, .arg = watch},
                     .insert = insert,
                     .next_row = source->ExecProcNodeReal,
                     .columns = columns,
                     .packs_rows = has_map_column(columns) &&
                                   table->rd_rel->relkind == RELKIND_RELATION &&
                                   list_length(source->plan->targetlist) == table->rd_att->natts};
    MemoryContextRegisterResetCallback(CurrentMemoryContext, &watch->on_end);
    dlist_push_head(&watches, &watch->link);
    source->ExecProcNodeReal = next_watched_row;
}

static inline bool
inserts_rows_as_they_come(const ModifyTableState *state, Relation table)
{
    return state->operation == CMD_INSERT &&
           ((const ModifyTable *)state->ps.plan)->onConflictAction != ONCONFLICT_UPDATE &&
           (table->trigdesc == NULL || !table->trigdesc->trig_insert_before_row) &&
           (table->rd_att->constr == NULL || !table->rd_att->constr->has_generated_stored);
}

static void
pack_rows_of(ModifyTableState *state)
{
    Relation table = state->rootResultRelInfo->ri_RelationDesc;

    if (inserts_rows_as_they_come(state, table))
        start_watch(state, table);
    else if (state->operation != CMD_DELETE)
        add_packing_checks(state);
}

void
pack_modified_rows(QueryDesc *query)
{
    MemoryContext caller;
    ListCell *cell;

    if (query->already_executed)
        return;
    caller = MemoryContextSwitchTo(query->estate->es_query_cxt);
    if (IsA(query->planstate, ModifyTableState) &&
        ((const ModifyTableState *)query->planstate)->canSetTag)
        pack_rows_of((ModifyTableState *)query->planstate);

    /* This has those of a WITH, and one that a rule added. */
    foreach (cell, query->estate->es_auxmodifytables)
        pack_rows_of(lfirst(cell));
    MemoryContextSwitchTo(caller);
}
