/*
 * Relies on the server:
 * - No utility statement can remove rows but those listed here.
 * - An EXCEPTION block starts its subtransaction with its function on top of error_context_stack.
 * - A variable's value and freeval can be set directly.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "access/genam.h"
#include "access/htup_details.h"
#include "access/relation.h"
#include "access/toast_internals.h"
#include "access/transam.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "storage/lmgr.h"
#include "storage/proc.h"
#include "tcop/utility.h"
#include "utils/fmgroids.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

#include "base/server_version.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "ownership/table_pointers.h"

/* Takes no look at the catalogs. */
static inline PLpgSQL_var *
possible_exparray(const PLpgSQL_execstate *frame, int number)
{
    PLpgSQL_var *variable = (PLpgSQL_var *)frame->datums[number];

    if (variable->dtype != PLPGSQL_DTYPE_VAR || variable->datatype->typlen != -1 ||
        variable->datatype->typoid < FirstUnpinnedObjectId || variable->datatype->typisarray)
        return NULL;
    return variable;
}

static inline PLpgSQL_var *
pointer_into_table(const PLpgSQL_execstate *frame, int number)
{
    PLpgSQL_var *variable = possible_exparray(frame, number);

    if (variable == NULL || variable->isnull ||
        !VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(variable->value)))
        return NULL;
    return variable;
}

static bool
is_collection(const PLpgSQL_var *variable)
{
    return is_collection_if_exists(base_type_if_exists(variable->datatype->typoid));
}

static struct varatt_external
pointer_in(const PLpgSQL_var *variable)
{
    struct varatt_external pointer;

    VARATT_EXTERNAL_GET_POINTER(pointer, DatumGetPointer(variable->value));
    return pointer;
}

/*
 * The transaction that wrote the value, or an invalid one if it is gone. It may have gone before
 * the library was loaded, and must then not fail a statement that does not read it.
 */
static TransactionId
writer_of(struct varatt_external pointer)
{
    Relation toast = try_relation_open(pointer.va_toastrelid, AccessShareLock);
    TransactionId writer = InvalidTransactionId;
    ScanKeyData key;
    SysScanDesc scan;
    HeapTuple chunk;

    if (toast == NULL)
        return writer;
    if (toast->rd_rel->relkind == RELKIND_TOASTVALUE)
    {
        ScanKeyInit(&key, 1, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(pointer.va_valueid));
        scan =
            systable_beginscan(toast, toast_get_valid_index(pointer.va_toastrelid, AccessShareLock),
                               true, SnapshotAny, 1, &key);
        chunk = systable_getnext(scan);
        if (HeapTupleIsValid(chunk) && !HeapTupleHeaderXminInvalid(chunk->t_data))
            writer = HeapTupleHeaderGetRawXmin(chunk->t_data);
        systable_endscan(scan);
    }
    relation_close(toast, AccessShareLock);
    return writer;
}

/* The pointer is not freed: a statement that is still running, or a callee, may have it too. */
static void
fetch_into(const PLpgSQL_execstate *frame, PLpgSQL_var *variable)
{
    MemoryContext previous = MemoryContextSwitchTo(frame->datum_context);

    variable->value =
        PointerGetDatum(detoast_external_attr((struct varlena *)DatumGetPointer(variable->value)));
    variable->freeval = true;
    MemoryContextSwitchTo(previous);
}

static void
fetch_all_variables(void)
{
    meet_plpgsql();
    for (const ErrorContextCallback *entry = error_context_stack; entry != NULL;
         entry = entry->previous)
    {
        const PLpgSQL_execstate *frame = plpgsql_frame_of(entry);

        for (int number = 0; frame != NULL && number < frame->ndatums; number++)
        {
            PLpgSQL_var *variable = pointer_into_table(frame, number);

            if (variable != NULL && is_collection(variable) &&
                TransactionIdIsValid(writer_of(pointer_in(variable))))
                fetch_into(frame, variable);
        }
    }
}

/* Statements that others contain, as an extension's script does, come through the hook by
 * themselves. */
static bool
can_remove_rows(const Node *statement)
{
    switch (nodeTag(statement))
    {
        case T_AlterTableStmt:
        case T_ClusterStmt:
        case T_DiscardStmt:
        case T_DropOwnedStmt:
        case T_DropStmt:
        case T_RefreshMatViewStmt:
        case T_TruncateStmt:
            return true;
        default:
            return false;
    }
}

static ProcessUtility_hook_type next_utility_hook;

static void
before_utility(PlannedStmt *statement, const char *text, bool is_read_only,
               ProcessUtilityContext context, ParamListInfo parameters,
               QueryEnvironment *environment, DestReceiver *receiver, QueryCompletion *completion)
{
    if (context != PROCESS_UTILITY_TOPLEVEL && can_remove_rows(statement->utilityStmt))
        fetch_all_variables();
    (next_utility_hook != NULL ? next_utility_hook : standard_ProcessUtility)(
        statement, text, is_read_only, context, parameters, environment, receiver, completion);
}

/* An open subtransaction of a function that has variables to look after. */
typedef struct OpenBlock
{
    struct OpenBlock *outer;
    int level;
    const PLpgSQL_execstate *frame; /* NULL if we could not tell which function's it is */
    int first;                      /* the numbers of its variables lie from here to end */
    int end;
} OpenBlock;

static OpenBlock *innermost;

static void
enter_block(OpenBlock block)
{
    block.outer = innermost;
    innermost = memcpy(MemoryContextAlloc(TopTransactionContext, sizeof(OpenBlock)), &block,
                       sizeof(OpenBlock));
    plugin_keep_slot();
    plugin_watch_statements(WATCH_AROUND, true);
}

static void
on_subtransaction(SubXactEvent event, SubTransactionId id, SubTransactionId parent, void *arg)
{
    OpenBlock block = {.level = GetCurrentTransactionNestLevel()};

    if (event == SUBXACT_EVENT_START_SUB && error_context_stack != NULL)
    {
        block.frame = plpgsql_frame_of(error_context_stack);
        for (int number = 0; block.frame != NULL && number < block.frame->ndatums; number++)
            if (possible_exparray(block.frame, number) != NULL)
            {
                block.first = block.end == 0 ? number : block.first;
                block.end = number + 1;
            }
        if (block.end > 0 || !has_met_plpgsql())
            enter_block(block);
    }
    else if (event == SUBXACT_EVENT_COMMIT_SUB || event == SUBXACT_EVENT_ABORT_SUB)
        while (innermost != NULL && innermost->level >= block.level)
        {
            OpenBlock *ended = innermost;

            innermost = ended->outer;
            pfree(ended);
            plugin_watch_statements(WATCH_AROUND, innermost != NULL);
        }
}

/* A rollback would release the lock that the block took, and let another session drop the table. */
static void
keep_table_locked(Oid toast_table)
{
    ResourceOwner owner = CurrentResourceOwner;
    Oid table;
    int32 column;

    if (!sequenceIsOwned(toast_table, DEPENDENCY_INTERNAL, &table, &column))
        return;
    CurrentResourceOwner = TopTransactionResourceOwner;
    LockRelationOid(table, AccessShareLock);
    CurrentResourceOwner = owner;
}

/* A value that will outlast any rollback but that of the whole transaction. */
typedef struct SafeValue
{
    LocalTransactionId transaction;
    Oid toast_table;
    Oid id;
} SafeValue;

static pg_noinline void
secure_variable(const PLpgSQL_execstate *frame, PLpgSQL_var *variable)
{
    static SafeValue known[32];
    struct varatt_external pointer = pointer_in(variable);
    SafeValue safe = {MY_LOCAL_TRANSACTION, pointer.va_toastrelid, pointer.va_valueid};
    SafeValue *place = &known[variable->dno % lengthof(known)];
    TransactionId writer;

    if (memcmp(place, &safe, sizeof(safe)) == 0)
        return;
    writer = is_collection(variable) ? writer_of(pointer) : InvalidTransactionId;
    if (TransactionIdIsCurrentTransactionId(writer) && writer != GetTopTransactionIdIfAny())
    {
        fetch_into(frame, variable);
        return;
    }
    if (TransactionIdIsValid(writer))
        keep_table_locked(pointer.va_toastrelid);
    *place = safe;
}

void
secure_against_rollback(PLpgSQL_execstate *frame)
{
    const OpenBlock *block = innermost;

    if (block->frame != frame && block->frame != NULL)
        return;
    for (int number = block->first; number < (block->frame != NULL ? block->end : frame->ndatums);
         number++)
    {
        PLpgSQL_var *variable = pointer_into_table(frame, number);

        if (unlikely(variable != NULL))
            secure_variable(frame, variable);
    }
}

void
watch_table_pointers(void)
{
    next_utility_hook = ProcessUtility_hook;
    ProcessUtility_hook = before_utility;
    RegisterSubXactCallback(on_subtransaction, NULL);

    /* The library may be loaded from inside any number of blocks. This lasts as the outermost does.
     */
    if (IsSubTransaction())
        enter_block((OpenBlock){.level = 2});
}
