/* Attends to the declared types whose elements a command is about to change, or has changed. */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/pg_class.h"
#include "catalog/pg_proc.h"
#include "commands/event_trigger.h"
#include "nodes/makefuncs.h"
#include "parser/parse_type.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/resowner.h"

#include "base/server_version.h"
#include "catalog/dependents.h"
#include "catalog/map_types.h"
#include "catalog/own_objects.h"
#include "catalog/this_command.h"
#include "catalog/types.h"
#include "declare/event_trigger.h"
#include "declare/follow_elements.h"
#include "declare/protect_maps.h"
#include "declare/touched_types.h"
#include "declare/unpack_columns.h"

/* Each failed try takes another session's DROP, committed in the middle of it. */
#define TRIES 5

/* The server looks inside built-in arrays for this, but not inside ours. */
static void
refuse_self_containment(Oid type)
{
    Oid composite = part_that_came_to_hold_itself(type);

    if (OidIsValid(composite))
        ereport(ERROR, (errcode(ERRCODE_INVALID_TABLE_DEFINITION),
                        errmsg("composite type %s cannot be made a member of itself",
                               format_type_be(composite))));
}

typedef void (*TypeAction)(Oid type, const void *argument);

static void
after_change_of_element(Oid type, const void *statement)
{
    if (may_add_fields(statement))
        refuse_self_containment(type);
    if (is_map_type(type))
        protect_map_from_fields(type, statement);
    tie_map(type);
    follow_element(type);
}

static void
after_change_of_classes(Oid map, const void *classes)
{
    protect_map_from_classes(map, classes);
    tie_map(map);
}

static void
release(Oid type, const void *unused)
{
    release_element(type);
}

static void
follow(Oid type, const void *unused)
{
    follow_element(type);
}

/* The error, after undoing the try, or NULL. */
static ErrorData *
try_action(TypeAction action, Oid type, const void *argument)
{
    MemoryContext context = CurrentMemoryContext;
    ResourceOwner owner = CurrentResourceOwner;
    ErrorData *volatile error = NULL;

    /* A subtransaction cannot change the catalogs while its parent's changes are still unseen. */
    CommandCounterIncrement();
    BeginInternalSubTransaction(NULL);
    MemoryContextSwitchTo(context);
    PG_TRY();
    {
        if (is_collection_if_exists(type))
            action(type, argument);
        ReleaseCurrentSubTransaction();
    }
    PG_CATCH();
    {
        MemoryContextSwitchTo(context);
        error = CopyErrorData();
        FlushErrorState();
        RollbackAndReleaseCurrentSubTransaction();
    }
    PG_END_TRY();
    MemoryContextSwitchTo(context);
    CurrentResourceOwner = owner;
    return error;
}

/*
 * Locking every type that this looks at would make unrelated commands wait for each other. So one
 * may be dropped meanwhile, and the server's look-ups then fail.
 */
static void
for_each_type(const List *types, TypeAction action, const void *argument)
{
    const ListCell *cell;
    ErrorData *error;

    foreach (cell, types)
        for (int tries = 1; (error = try_action(action, lfirst_oid(cell), argument)) != NULL;
             tries++)
            if (tries == TRIES || (error->sqlerrcode != ERRCODE_UNDEFINED_OBJECT &&
                                   error->sqlerrcode != ERRCODE_INTERNAL_ERROR))
                ReThrowError(error);
}

void
follow_all_elements(void)
{
    for_each_type(alterable_types(), follow, NULL);
}

/* Anyone may call this: it only makes the catalogs true. */
SQL_FUNCTION(exparray_follow_elements)
{
    follow_all_elements();
    PG_RETURN_VOID();
}

const Node *
triggering_statement(FunctionCallInfo fcinfo)
{
    if (!CALLED_AS_EVENT_TRIGGER(fcinfo))
        ereport(ERROR, (errcode(ERRCODE_E_R_I_E_EVENT_TRIGGER_PROTOCOL_VIOLATED),
                        errmsg("%s must be called as an event trigger",
                               get_func_name(fcinfo->flinfo->fn_oid))));
    return ((const EventTriggerData *)fcinfo->context)->parsetree;
}

SQL_FUNCTION(exparray_before_ddl)
{
    const Node *statement = triggering_statement(fcinfo);

    if (IsA(statement, AlterTableStmt))
        unpack_altered_columns((AlterTableStmt *)unconstify(Node *, statement));
    tie_all_maps();
    if (!are_all_elements_released())
        for_each_type(types_named_by(statement), release, NULL);
    PG_RETURN_VOID();
}

SQL_FUNCTION(exparray_after_ddl)
{
    const Node *statement = triggering_statement(fcinfo);
    const List *types;
    const List *classes;

    /* ALTER TYPE ... SET writes the type's dependencies anew. */
    if (IsA(statement, AlterTypeStmt))
        tie_map(LookupTypeNameOid(
            NULL, makeTypeNameFromNameList(((const AlterTypeStmt *)statement)->typeName), true));
    else if (IsA(statement, ViewStmt) || IsA(statement, DropStmt))
        tie_all_maps();
    types = types_touched_by(statement);
    for_each_type(types, after_change_of_element, statement);
    if ((IsA(statement, CreateOpClassStmt) || may_cascade(statement)) &&
        (classes = classes_just_changed()) != NIL)
        for_each_type(all_map_types(), after_change_of_classes, classes);

    /* A plan may have run a function of ours ahead, and the check of a domain with it. */
    if (IsA(statement, AlterDomainStmt) && types != NIL)
    {
        CacheInvalidateCatalog(ProcedureRelationId);

        /* The message is acted on only at the end of a command that has written something. */
        GetCurrentCommandId(true);
        CommandCounterIncrement();
    }
    PG_RETURN_VOID();
}
