/* Goes over the declared types after a command that may have changed their elements. */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/pg_proc.h"
#include "commands/event_trigger.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/resowner.h"

#include "base/server_version.h"
#include "catalog/types.h"
#include "declare/event_trigger.h"
#include "declare/follow_elements.h"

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

static void
follow_elements_once(bool has_new_fields)
{
    List *checked = NIL;
    ListCell *cell;

    foreach (cell, classes_to_follow())
    {
        const FormData_pg_opclass *class = lfirst(cell);

        if (has_new_fields && !list_member_oid(checked, class->opcintype))
        {
            refuse_self_containment(class->opcintype);
            checked = lappend_oid(checked, class->opcintype);
        }
        follow_element(class);
    }
}

/* The error, after undoing the try, or NULL. */
static ErrorData *
try_following(bool has_new_fields)
{
    MemoryContext context = CurrentMemoryContext;
    ResourceOwner owner = CurrentResourceOwner;
    ErrorData *volatile error = NULL;

    BeginInternalSubTransaction(NULL);
    MemoryContextSwitchTo(context);
    PG_TRY();
    {
        follow_elements_once(has_new_fields);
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
follow_elements(bool has_new_fields)
{
    ErrorData *error;

    for (int tries = 1; (error = try_following(has_new_fields)) != NULL; tries++)
        if (tries == TRIES || (error->sqlerrcode != ERRCODE_UNDEFINED_OBJECT &&
                               error->sqlerrcode != ERRCODE_INTERNAL_ERROR))
            ReThrowError(error);
}

/* Anyone may call this: it only makes the catalogs true. */
SQL_FUNCTION(exparray_follow_elements)
{
    follow_elements(false);
    PG_RETURN_VOID();
}

bool
alters_table_by(const Node *statement, AlterTableType action)
{
    ListCell *cell;

    if (!IsA(statement, AlterTableStmt))
        return false;
    foreach (cell, ((const AlterTableStmt *)statement)->cmds)
        if (lfirst_node(AlterTableCmd, cell)->subtype == action)
            return true;
    return false;
}

static bool
may_add_fields(const Node *statement)
{
    if (IsA(statement, ViewStmt))
        return ((const ViewStmt *)statement)->replace;
    return alters_table_by(statement, AT_AddColumn) ||
           alters_table_by(statement, AT_AlterColumnType);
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

SQL_FUNCTION(exparray_after_ddl)
{
    const Node *statement = triggering_statement(fcinfo);

    follow_elements(may_add_fields(statement));

    /* A plan may have run a function of ours ahead, and the check of a domain with it. */
    if (IsA(statement, AlterDomainStmt))
        CacheInvalidateCatalog(ProcedureRelationId);
    PG_RETURN_VOID();
}
