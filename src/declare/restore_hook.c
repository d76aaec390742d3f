/*
 * Relies on the server: pg_upgrade restores a database in one session, creates a type before the
 * columns that have it, and creates the event triggers after all types, classes and procedures.
 */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/pg_proc.h"
#include "commands/event_trigger.h"
#include "commands/extension.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "tcop/utility.h"
#include "utils/lsyscache.h"

#include "base/server_version.h"
#include "catalog/column.h"
#include "declare/complete.h"
#include "declare/dumped_namesakes.h"
#include "declare/extensions.h"
#include "declare/follow_declarations.h"
#include "declare/follow_elements.h"
#include "declare/marker.h"
#include "declare/older_dumps.h"
#include "declare/restore_hook.h"
#include "declare/statements.h"

static ProcessUtility_hook_type next_hook;

/* pg_upgrade brings back only the dependencies that commands make. */
static void
tie_again(void)
{
    ListCell *cell;

    foreach (cell, lasting_types())
    {
        Oid bundle = compat_bundle_of(lfirst_oid(cell));

        follow_element(lfirst_oid(cell));
        if (OidIsValid(bundle))
            tie_compat_bundle(bundle, lfirst_oid(cell));
    }
    foreach (cell, possible_markers())
    {
        Declaration declared;
        Oid type = read_marker(lfirst_oid(cell), &declared)
                       ? type_in_schema(declared.type_schema, declared.type_name)
                       : InvalidOid;

        if (OidIsValid(bundle_of(type)) && !OidIsValid(marker_of(type)) &&
            oid_column(PROCOID, lfirst_oid(cell), Anum_pg_proc_proowner) == owner_of_type(type))
        {
            tie_marker(lfirst_oid(cell), bundle_of(type));
            follow_owner_with_bundles(type);
        }
    }
}

/* A reference type may come before its collection's type or after it. */
static void
give_references_their_collations(void)
{
    ListCell *cell;

    foreach (cell, lasting_types())
    {
        Oid reference = reference_type_of(lfirst_oid(cell));

        if (get_typisdefined(reference))
            give_collation(reference, get_typcollation(lfirst_oid(cell)));
    }
}

static void
after_new_type(const DefineStmt *statement)
{
    Oid type = type_named(makeTypeNameFromNameList(statement->defnames));

    if (IsBinaryUpgrade && is_reference_type(type))
        give_references_their_collations();
    if (!is_collection_if_exists(type) || creating_extension || !is_database_updated())
        return;

    /* The dump names no collation where a column has its type's. */
    if (IsBinaryUpgrade)
    {
        follow_collation(type);
        give_references_their_collations();
    }
    else
        adopt_restored_type(type);
}

static void
after_statement(const Node *statement)
{
    const DefineStmt *definition = (const DefineStmt *)statement;

    if (IsA(statement, DefineStmt) ? definition->kind != OBJECT_TYPE
                                   : EVENT_TRIGGERS_FIRE && !IsBinaryUpgrade)
        return;
    CommandCounterIncrement();
    if (!OidIsValid(get_extension_oid("exparray", true)))
        return;
    if (IsA(statement, DefineStmt))
        after_new_type(definition);
    else if (!IsBinaryUpgrade)
        follow_declarations(statement);
    else if (IsA(statement, CreateEventTrigStmt))
        tie_again();
}

/* Some other statements end the transaction, or free their own tree. */
static bool
is_of_interest(const Node *statement)
{
    switch (nodeTag(statement))
    {
        case T_DefineStmt:
        case T_CreateEventTrigStmt:
        case T_CreateFunctionStmt:
        case T_AlterOwnerStmt:
        case T_CommentStmt:
        case T_RenameStmt:
        case T_AlterObjectSchemaStmt:
        case T_CreateCastStmt:
        case T_CreateOpClassStmt:
            return true;
        default:
            return false;
    }
}

static void
around_utility(PlannedStmt *planned, const char *text, bool is_read_only,
               ProcessUtilityContext context, ParamListInfo parameters,
               QueryEnvironment *environment, DestReceiver *receiver, QueryCompletion *completion)
{
    bool is_users = context != PROCESS_UTILITY_SUBCOMMAND && !is_running_our_statement();
    Node *statement =
        is_users ? before_older_statement(planned->utilityStmt) : planned->utilityStmt;
    bool is_followed = is_users && is_of_interest(planned->utilityStmt);
    uint64 namesakes;

    if (statement == NULL)
        return;
    namesakes = is_users ? watch_namesakes(statement) : NOT_WATCHED;
    if (is_followed && IsA(statement, CreateCastStmt) && !EVENT_TRIGGERS_FIRE && !IsBinaryUpgrade)
        make_way_for_cast((const CreateCastStmt *)statement);
    if (statement != planned->utilityStmt)
    {
        planned = memcpy(palloc(sizeof(PlannedStmt)), planned, sizeof(PlannedStmt));
        planned->utilityStmt = statement;
    }
    (next_hook != NULL ? next_hook : standard_ProcessUtility)(
        planned, text, is_read_only, context, parameters, environment, receiver, completion);
    refuse_change_to_namesakes(namesakes);
    if (is_followed)
        after_statement(statement);
}

void
install_restore_hook(void)
{
    next_hook = ProcessUtility_hook;
    ProcessUtility_hook = around_utility;
}
