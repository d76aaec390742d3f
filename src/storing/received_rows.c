/* Relies on the server: the executor reads the QueryDesc's receiver anew for each run. */
#include "postgres.h"

#include "executor/executor.h"

#include "storing/columns.h"
#include "storing/rows.h"

typedef struct PackingReceiver
{
    DestReceiver methods;
    DestReceiver *table;
    Columns *columns;
    TupleTableSlot *packed_row;
    ExprContext *scratch;
} PackingReceiver;

static bool
receive_row(TupleTableSlot *row, DestReceiver *self)
{
    const PackingReceiver *receiver = (const PackingReceiver *)self;
    TupleTableSlot *packed = receiver->packed_row;
    int width = packed->tts_tupleDescriptor->natts;
    MemoryContext caller;
    const Datum *values;

    ResetExprContext(receiver->scratch);
    caller = MemoryContextSwitchTo(receiver->scratch->ecxt_per_tuple_memory);
    values = values_to_store(receiver->columns, row, NULL);
    MemoryContextSwitchTo(caller);
    if (values != NULL)
    {
        ExecClearTuple(packed);
        memcpy(packed->tts_values, values, width * sizeof(Datum));
        memcpy(packed->tts_isnull, row->tts_isnull, width * sizeof(bool));
        row = ExecStoreVirtualTuple(packed);
    }
    return receiver->table->receiveSlot(row, receiver->table);
}

static void
start_receiving(DestReceiver *self, int operation, TupleDesc descriptor)
{
    DestReceiver *table = ((const PackingReceiver *)self)->table;

    table->rStartup(table, operation, descriptor);
}

static void
stop_receiving(DestReceiver *self)
{
    DestReceiver *table = ((const PackingReceiver *)self)->table;

    table->rShutdown(table);
}

static void
leave_to_executor(DestReceiver *self)
{
}

DestReceiver *
packing_receiver(QueryDesc *query)
{
    DestReceiver *table = query->dest;
    MemoryContext caller;
    PackingReceiver *receiver = NULL;
    Columns *columns;

    if (table->mydest != DestIntoRel && table->mydest != DestTransientRel)
        return table;
    caller = MemoryContextSwitchTo(query->estate->es_query_cxt);
    columns = columns_to_pack(query->tupDesc);
    if (columns != NULL)
    {
        receiver = palloc(sizeof(PackingReceiver));

        /* Another hook may take a receiver of the table's kind for the server's own struct. */
        *receiver = (PackingReceiver){
            {receive_row, start_receiving, stop_receiving, leave_to_executor, DestNone},
            table,
            columns,
            ExecInitExtraTupleSlot(query->estate, query->tupDesc, &TTSOpsVirtual),
            CreateExprContext(query->estate)};
    }
    MemoryContextSwitchTo(caller);
    return receiver != NULL ? &receiver->methods : table;
}
