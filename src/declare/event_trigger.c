/* Attends to the declared types that a command is about to change, or has changed. */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/pg_proc.h"
#include "commands/event_trigger.h"
#include "nodes/makefuncs.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"

#include "base/server_version.h"
#include "catalog/map_types.h"
#include "catalog/own_objects.h"
#include "catalog/this_command.h"
#include "catalog/types.h"
#include "declare/drop.h"
#include "declare/each_type.h"
#include "declare/event_trigger.h"
#include "declare/follow_declarations.h"
#include "declare/follow_elements.h"
#include "declare/grants.h"
#include "declare/older_dumps.h"
#include "declare/pack_columns.h"
#include "declare/protect_maps.h"
#include "declare/statements.h"
#include "declare/touched_types.h"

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
after_change_of_element(Oid type, const void *statement)
{
    if (may_add_fields(statement))
        refuse_self_containment(type);
    if (is_map_type(type))
        protect_map_from_fields(type, statement);
    follow_element(type);
}

static void
after_change_of_classes(Oid map, const void *classes)
{
    protect_map_from_classes(map, classes);
    follow_element(map);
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

/* The statement that the trigger is shown is a copy, which then runs, so it can be changed. */
SQL_FUNCTION(exparray_before_ddl)
{
    Node *statement = unconstify(Node *, triggering_statement(fcinfo));

    if (is_running_our_statement())
        PG_RETURN_VOID();
    if (IsA(statement, AlterTableStmt))
        pack_altered_columns((AlterTableStmt *)statement);
    else if (IsA(statement, DropStmt) && ((const DropStmt *)statement)->removeType == OBJECT_TYPE)
        prepare_to_drop_types((const DropStmt *)statement);
    else if (IsA(statement, DropStmt))
        keep_members_from((DropStmt *)statement);
    else if (IsA(statement, AlterExtensionContentsStmt))
        protect_bundle((const AlterExtensionContentsStmt *)statement);
    else if (IsA(statement, CreateCastStmt))
        make_way_for_cast((const CreateCastStmt *)statement);
    else if (IsA(statement, GrantStmt))
    {
        update_grant((GrantStmt *)statement);
        before_grant((const GrantStmt *)statement);
    }
    PG_RETURN_VOID();
}

SQL_FUNCTION(exparray_after_ddl)
{
    const Node *statement = triggering_statement(fcinfo);
    const List *types;
    const List *classes;

    if (is_running_our_statement())
        PG_RETURN_VOID();

    /* ALTER TYPE ... SET writes the type's dependencies anew. */
    if (IsA(statement, AlterTypeStmt))
    {
        Oid type =
            type_named(makeTypeNameFromNameList(((const AlterTypeStmt *)statement)->typeName));

        if (is_map_type(type))
            follow_element(type);
    }
    types = types_touched_by(statement);
    for_each_type(types, after_change_of_element, statement);
    if ((IsA(statement, CreateOpClassStmt) || may_cascade(statement)) &&
        (classes = classes_just_changed()) != NIL)
        for_each_type(all_map_types(), after_change_of_classes, classes);
    follow_declarations(statement);
    if (IsA(statement, GrantStmt))
        after_grant((const GrantStmt *)statement);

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
