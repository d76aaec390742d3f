#include "postgres.h"

#include "access/xact.h"
#include "catalog/namespace.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "parser/parse_type.h"
#include "storage/lmgr.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"

#include "base/server_version.h"
#include "catalog/dependents.h"
#include "catalog/own_objects.h"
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

List *
alterable_types(void)
{
    List *types = all_exparray_types();
    ListCell *cell;

    foreach (cell, types)
        if (!has_alterable_element(lfirst_oid(cell)))
            types = foreach_delete_current(types, cell);
    return types;
}

static List *
alterable_holders_of(const List *types)
{
    List *found = NIL;
    ListCell *cell;

    foreach (cell, with_their_holders(types))
        if (is_exparray_if_exists(lfirst_oid(cell)) && has_alterable_element(lfirst_oid(cell)))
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
type_named(const TypeName *name)
{
    Oid type = LookupTypeNameOid(NULL, name, true);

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

/* A view is made in the first schema of the path, or else beside the temporary tables that it
 * reads. */
static List *
rows_of_view(const RangeVar *view)
{
    return add_row_type(
        add_row_type(NIL, get_relname_relid(view->relname, RangeVarGetCreationNamespace(view))),
        RangeVarGetRelid(view, NoLock, true));
}

static List *
elements_named_by(const Node *statement)
{
    if (IsA(statement, AlterDomainStmt))
        return type_named(makeTypeNameFromNameList(((const AlterDomainStmt *)statement)->typeName));
    if (IsA(statement, CreateOpClassStmt))
        return type_named(((const CreateOpClassStmt *)statement)->datatype);
    if (IsA(statement, ViewStmt))
        return rows_of_view(((const ViewStmt *)statement)->view);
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

List *
types_named_by(const Node *statement)
{
    const List *named;

    if (!names_an_element(statement) || !some_exparray_type(has_alterable_element))
        return NIL;
    named = elements_named_by(statement);

    /* A class may be for a built-in type, whose holders the server does not record. */
    if (IsA(statement, CreateOpClassStmt) && named != NIL &&
        !is_exparray_if_exists(linitial_oid(named)))
        return alterable_types();
    return alterable_holders_of(named);
}

/*
 * A cascade can take a field from any composite. An sql_drop trigger would tell us, but would make
 * the server describe every object that anyone drops. So we note the relations that this
 * transaction changes under an exclusive lock, as their invalidations come in.
 */
static struct
{
    bool is_listening;
    TransactionId transaction;
    int count; /* beyond the room, some are missing */
    Oid relations[64];
    uint32 class_changes; /* as of the last cascade */
} changed;

static void
note_change(Datum arg, Oid relation)
{
    LOCKTAG lock;

    if (!TransactionIdIsValid(GetTopTransactionIdIfAny()))
        return;
    if (changed.transaction != GetTopTransactionIdIfAny())
    {
        changed.transaction = GetTopTransactionIdIfAny();
        changed.count = 0;
    }
    SET_LOCKTAG_RELATION(lock, MyDatabaseId, relation);
    if (!OidIsValid(relation))
        changed.count = lengthof(changed.relations) + 1;
    else if (changed.count > (int)lengthof(changed.relations) ||
             !HOLDS_LOCK(&lock, AccessExclusiveLock))
        return;
    else if (changed.count++ < (int)lengthof(changed.relations))
        changed.relations[changed.count - 1] = relation;
}

static List *
types_reached_by_cascade(void)
{
    bool is_known = changed.is_listening && changed.count <= (int)lengthof(changed.relations) &&
                    changed.class_changes == type_changes.of_classes;
    List *relations = NIL;
    List *rows = NIL;
    ListCell *cell;

    for (int i = 0; is_known && i < changed.count; i++)
        relations = list_append_unique_oid(relations, changed.relations[i]);
    if (!changed.is_listening)
        CacheRegisterRelcacheCallback(note_change, (Datum)0);
    changed.is_listening = true;
    changed.count = 0;
    changed.class_changes = type_changes.of_classes;
    if (!is_known)
        return alterable_types();
    foreach (cell, relations)
        rows = add_row_type(rows, lfirst_oid(cell));
    return alterable_holders_of(rows);
}

/* Whether it may drop a field or an operator class that it does not name. */
static bool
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

List *
types_touched_by(const Node *statement)
{
    List *types = types_named_by(statement);

    if (!may_cascade(statement) || !some_exparray_type(has_alterable_element))
        return types;
    return list_concat_unique_oid(types, types_reached_by_cascade());
}
