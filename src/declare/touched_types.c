/*
 * Relies on the server: a command's own invalidations reach our callbacks before ddl_command_end.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "nodes/makefuncs.h"
#include "utils/lsyscache.h"

#include "base/server_version.h"
#include "catalog/dependents.h"
#include "catalog/own_objects.h"
#include "catalog/changes.h"
#include "catalog/types.h"
#include "declare/follow_elements.h"
#include "declare/touched_types.h"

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

bool
may_add_fields(const Node *statement)
{
    if (IsA(statement, ViewStmt))
        return ((const ViewStmt *)statement)->replace;
    return alters_table_by(statement, AT_AddColumn) ||
           alters_table_by(statement, AT_AlterColumnType);
}

static List *
alterable_types(void)
{
    List *types = list_concat(all_exparray_types(), all_map_types());
    ListCell *cell;

    foreach (cell, types)
        if (!has_alterable_element(lfirst_oid(cell)))
            types = foreach_delete_current(types, cell);
    return types;
}

/* No type is declared or dropped without its functions. */
static bool
has_alterable_types(void)
{
    static uint32 as_of;
    static bool has_some;
    uint32 now = function_changes;

    if (as_of != now)
    {
        has_some = alterable_types() != NIL;
        as_of = now;
    }
    return has_some;
}

static List *
alterable_holders_of(const List *types)
{
    List *found = NIL;
    ListCell *cell;

    foreach (cell, with_their_holders(types))
        if (is_collection_if_exists(lfirst_oid(cell)) && has_alterable_element(lfirst_oid(cell)))
            found = lappend_oid(found, lfirst_oid(cell));
    return found;
}

static List *
add_row_type(List *types, Oid relation)
{
    Oid type = get_rel_type_id(relation);

    return OidIsValid(type) ? lappend_oid(types, type) : types;
}

static List *
named_type_if_any(const TypeName *name)
{
    Oid type = type_named(name);

    return OidIsValid(type) ? list_make1_oid(type) : NIL;
}

/* The server refuses to rewrite a table whose row type something else depends on. */
static bool
changes_fields_or_rewrites(const Node *statement)
{
    static const AlterTableType actions[] = {AT_AddColumn,     AT_DropColumn,  AT_AlterColumnType,
                                             AT_SetLogged,     AT_SetUnLogged, AT_SetAccessMethod,
                                             AT_SET_EXPRESSION};

    for (Size i = 0; i < lengthof(actions); i++)
        if (alters_table_by(statement, actions[i]))
            return true;
    return false;
}

static List *
elements_named_by(const Node *statement)
{
    if (IsA(statement, AlterDomainStmt))
        return named_type_if_any(
            makeTypeNameFromNameList(((const AlterDomainStmt *)statement)->typeName));
    if (IsA(statement, CreateOpClassStmt))
        return named_type_if_any(((const CreateOpClassStmt *)statement)->datatype);
    if (IsA(statement, ViewStmt))
    {
        const RangeVar *view = ((const ViewStmt *)statement)->view;

        return add_row_type(NIL,
                            get_relname_relid(view->relname, RangeVarGetCreationNamespace(view)));
    }
    return add_row_type(
        NIL, RangeVarGetRelid(((const AlterTableStmt *)statement)->relation, NoLock, true));
}

static bool
names_an_element(const Node *statement)
{
    return IsA(statement, AlterDomainStmt) || IsA(statement, CreateOpClassStmt) ||
           (IsA(statement, ViewStmt) && ((const ViewStmt *)statement)->replace) ||
           changes_fields_or_rewrites(statement);
}

static List *
types_named_by(const Node *statement)
{
    const List *named;

    if (!names_an_element(statement) || !has_alterable_types())
        return NIL;
    named = elements_named_by(statement);

    /* A class may be for a built-in type, whose holders the server does not record. */
    if (IsA(statement, CreateOpClassStmt) && named != NIL &&
        !is_collection_if_exists(linitial_oid(named)))
        return alterable_types();
    return alterable_holders_of(named);
}

bool
may_cascade(const Node *statement)
{
    const DropStmt *drop = (const DropStmt *)statement;
    ListCell *cell;

    if (IsA(statement, DropStmt))
        return drop->behavior == DROP_CASCADE || drop->removeType == OBJECT_OPCLASS ||
               drop->removeType == OBJECT_OPFAMILY || drop->removeType == OBJECT_EXTENSION;
    if (IsA(statement, AlterTableStmt))
        foreach (cell, ((const AlterTableStmt *)statement)->cmds)
            if (lfirst_node(AlterTableCmd, cell)->behavior == DROP_CASCADE)
                return true;
    return IsA(statement, DropOwnedStmt);
}

/* Going over every declared type costs about as much as this many searches from one table. */
#define SEARCHES_BEFORE_WATCHING 16

/*
 * Nothing cheap tells what a cascade has reached: an sql_drop trigger would have the server
 * describe every object that anyone drops. So the first one goes over all types, and from then on
 * we watch the composites that they hold. Until one of those or an operator class changes, no
 * command but ALTER DOMAIN can have touched a type.
 */
List *
types_touched_by(const Node *statement)
{
    static uint32 watched_as_of;
    static int searches;
    uint32 now = type_changes.all;
    List *types;
    ListCell *cell;

    if (IsA(statement, AlterDomainStmt) || IsA(statement, CreateOpClassStmt))
        return types_named_by(statement);
    if (now == watched_as_of || !(names_an_element(statement) || may_cascade(statement)) ||
        !has_alterable_types())
        return NIL;
    if (!may_cascade(statement) && ++searches <= SEARCHES_BEFORE_WATCHING)
        return types_named_by(statement);

    types = alterable_types();
    foreach (cell, types)
        watch_composites_in(lfirst_oid(cell));
    watched_as_of = now;
    searches = 0;
    return types;
}
