#include "postgres.h"

#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/namespace.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_opfamily.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/defrem.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "parser/parse_func.h"
#include "parser/parser.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "base/prefix.h"
#include "declare/complete.h"
#include "declare/created_object.h"
#include "declare/extensions.h"
#include "declare/marker.h"
#include "declare/older_dumps.h"
#include "declare/older_functions.h"
#include "declare/references.h"
#include "declare/rights.h"

static bool has_adopted_a_type;

void
adopt_restored_type(Oid type)
{
    Caller caller = take_superuser_rights();

    complete_type(type);
    write_marker(type);
    return_to(caller);
    has_adopted_a_type = true;
}

/* Takes a list of TypeName, and changes them where they are. */
static bool
update_type_names(const List *function, const List *names)
{
    Oid types[FUNC_MAX_ARGS];
    int count = Min(list_length(names), FUNC_MAX_ARGS);

    for (int i = 0; i < count; i++)
        types[i] = type_named(list_nth(names, i));
    if (!update_signature(strVal(llast(function)), types, count))
        return false;
    for (int i = 0; i < count; i++)
        if (OidIsValid(types[i]))
            *list_nth_node(TypeName, names, i) = *makeTypeNameFromOid(types[i], -1);
    return true;
}

/* Returns false for a function that this release lacks. */
static bool
update_function_name(ObjectWithArgs *function)
{
    if (function->args_unspecified ||
        after_prefix(strVal(llast(function->objname)), "exp") == NULL ||
        OidIsValid(LookupFuncWithArgs(OBJECT_FUNCTION, function, true)))
        return true;
    if (is_retired_function(strVal(llast(function->objname))))
        return false;
    if (update_type_names(function->objname, function->objargs))
        function->objfuncargs = NIL;
    return true;
}

void
update_grant(GrantStmt *statement)
{
    MemoryContext outer;
    ListCell *cell;

    if (statement->objtype != OBJECT_FUNCTION || statement->targtype != ACL_TARGET_OBJECT)
        return;

    /* The trigger's memory is freed before the statement runs. */
    outer = MemoryContextSwitchTo(GetMemoryChunkContext(statement));
    foreach (cell, statement->objects)
        if (!update_function_name(lfirst(cell)))
            statement->objects = foreach_delete_current(statement->objects, cell);
    MemoryContextSwitchTo(outer);

    /* The server takes an empty list only of schemas. */
    if (statement->objects == NIL)
        statement->targtype = ACL_TARGET_ALL_IN_SCHEMA;
}

static bool
names_our_library(const CreateFunctionStmt *statement)
{
    const ListCell *cell;

    foreach (cell, statement->options)
        if (strcmp(lfirst_node(DefElem, cell)->defname, "as") == 0)
            return is_our_library(strVal(linitial((List *)lfirst_node(DefElem, cell)->arg)));
    return false;
}

static void
update_parameters(const CreateFunctionStmt *statement)
{
    List *types = NIL;
    const ListCell *cell;

    foreach (cell, statement->parameters)
        types = lappend(types, lfirst_node(FunctionParameter, cell)->argType);
    update_type_names(statement->funcname, types);
}

static bool
is_made_already(const Node *statement)
{
    ObjectAddress object = created_object(statement);
    Oid bundle = bundle_with(object.classId, object.objectId);

    return OidIsValid(bundle) && object_is_ours(&object, statement, type_of_bundle(bundle), bundle);
}

void
keep_members_from(DropStmt *statement)
{
    ObjectType kind = statement->removeType;
    ListCell *cell;

    if (check_function_bodies || !superuser())
        return;
    foreach (cell, statement->objects)
    {
        Relation unused;
        ObjectAddress object;
        MemoryContext outer = MemoryContextSwitchTo(GetMemoryChunkContext(statement));

        if (kind == OBJECT_FUNCTION)
            update_function_name(lfirst(cell));
        MemoryContextSwitchTo(outer);
        object = get_object_address(kind, lfirst(cell), &unused, AccessShareLock, true);
        if (OidIsValid(bundle_with(object.classId, object.objectId)))
            statement->objects = foreach_delete_current(statement->objects, cell);
    }
}

/* A release's comment may no longer be true of the function. */
static bool
is_described_already(ObjectWithArgs *function)
{
    return !update_function_name(function) ||
           OidIsValid(bundle_with(ProcedureRelationId,
                                  LookupFuncWithArgs(OBJECT_FUNCTION, function, true)));
}

static Oid
type_of_family(const char *method, List *name)
{
    Oid family = get_opfamily_oid(get_index_am_oid(method, false), name, true);

    return type_of_bundle(bundle_with(OperatorFamilyRelationId, family));
}

/* Leaves the members that a user added for other types. */
static bool
drop_own_items(AlterOpFamilyStmt *statement)
{
    Oid type = type_of_family(statement->amname, statement->opfamilyname);
    ListCell *cell;

    foreach (cell, OidIsValid(type) && !statement->isDrop ? statement->items : NIL)
    {
        const CreateOpClassItem *item = lfirst(cell);
        const List *types =
            item->class_args != NIL || item->name == NULL ? item->class_args : item->name->objargs;

        if (types != NIL && linitial(types) != NULL && llast(types) != NULL &&
            type_named(linitial(types)) == type && type_named(llast(types)) == type)
            statement->items = foreach_delete_current(statement->items, cell);
    }
    return statement->items == NIL;
}

static bool
is_collatable_collection(const TypeName *name)
{
    Oid type = name != NULL ? type_named(name) : InvalidOid;

    if (OidIsValid(get_element_type(type)))
        type = get_element_type(type);
    return is_collection_if_exists(type) && type_is_collatable(type);
}

/* The dump names no collation where a column or a domain had its type's, which was the default. */
static void
keep_collation(const TypeName *type, CollateClause **clause)
{
    if (*clause != NULL || !is_collatable_collection(type))
        return;
    *clause = makeNode(CollateClause);
    (*clause)->collname = SystemFuncName("default");
    (*clause)->location = -1;
}

static void
keep_collations(const List *columns)
{
    const ListCell *cell;

    foreach (cell, columns)
    {
        ColumnDef *column = lfirst(cell);

        if (IsA(column, ColumnDef))
            keep_collation(column->typeName, &column->collClause);
    }
}

static void
keep_collation_of_range(CreateRangeStmt *statement)
{
    const ListCell *cell;
    bool needs_one = false;

    foreach (cell, statement->params)
    {
        DefElem *option = lfirst(cell);

        if (strcmp(option->defname, "collation") == 0)
            return;
        if (strcmp(option->defname, "subtype") == 0)
            needs_one = is_collatable_collection(defGetTypeName(option));
    }
    if (needs_one)
        statement->params = lappend(
            statement->params, makeDefElem("collation", (Node *)SystemFuncName("default"), -1));
}

static bool
is_to_be_skipped(Node *statement)
{
    switch (nodeTag(statement))
    {
        case T_CreateFunctionStmt:
            if (!names_our_library((CreateFunctionStmt *)statement))
                return false;
            update_parameters((CreateFunctionStmt *)statement);
            return is_made_already(statement);
        case T_CreateCastStmt:
            return ((CreateCastStmt *)statement)->func != NULL && is_made_already(statement) &&
                   function_of_cast((CreateCastStmt *)statement) ==
                       LookupFuncWithArgs(OBJECT_FUNCTION, ((CreateCastStmt *)statement)->func,
                                          true);
        case T_DefineStmt:
        case T_CreateOpClassStmt:
            return is_made_already(statement);
        case T_CreateOpFamilyStmt:
            return OidIsValid(type_of_family(((CreateOpFamilyStmt *)statement)->amname,
                                             ((CreateOpFamilyStmt *)statement)->opfamilyname));
        case T_AlterOpFamilyStmt:
            return drop_own_items((AlterOpFamilyStmt *)statement);
        case T_AlterObjectDependsStmt:
        {
            const AlterObjectDependsStmt *depends = (AlterObjectDependsStmt *)statement;

            return depends->objectType == OBJECT_FUNCTION &&
                   OidIsValid(
                       bundle_with(ProcedureRelationId,
                                   LookupFuncWithArgs(OBJECT_FUNCTION,
                                                      (ObjectWithArgs *)depends->object, true)));
        }
        case T_AlterOwnerStmt:
            return ((AlterOwnerStmt *)statement)->objectType == OBJECT_FUNCTION &&
                   !update_function_name((ObjectWithArgs *)((AlterOwnerStmt *)statement)->object);
        case T_CommentStmt:
            return ((CommentStmt *)statement)->objtype == OBJECT_FUNCTION &&
                   is_described_already((ObjectWithArgs *)((CommentStmt *)statement)->object);
        case T_CreateStmt:
        case T_CreateForeignTableStmt:
            keep_collations(((CreateStmt *)statement)->tableElts);
            return false;
        case T_CompositeTypeStmt:
            keep_collations(((CompositeTypeStmt *)statement)->coldeflist);
            return false;
        case T_CreateDomainStmt:
            keep_collation(((CreateDomainStmt *)statement)->typeName,
                           &((CreateDomainStmt *)statement)->collClause);
            return false;
        case T_CreateRangeStmt:
            keep_collation_of_range((CreateRangeStmt *)statement);
            return false;
        default:
            return false;
    }
}

/* The dump knows of no reference types, and may have an object with the name that one has taken. */
static void
make_way_for(const Node *statement)
{
    List *name = created_name(statement);
    Oid namesake = list_length(name) == 2 ? type_named(makeTypeNameFromNameList(name)) : InvalidOid;
    Oid type;

    if (!is_reference_type(namesake) || get_typtype(namesake) == TYPTYPE_DOMAIN)
        return;
    type = free_name_of_reference(namesake);
    if (OidIsValid(type))
        write_marker(type);
}

/* A dump turns check_function_bodies off, so a session that goes on to other work is left alone. */
Node *
before_older_statement(Node *statement)
{
    if (!has_adopted_a_type || check_function_bodies || !IsTransactionState() || !superuser())
        return statement;
    make_way_for(statement);
    statement = copyObject(statement);
    return is_to_be_skipped(statement) ? NULL : statement;
}
