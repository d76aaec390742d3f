#include "postgres.h"

#include "access/transam.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/pg_cast.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/comment.h"
#include "commands/extension.h"
#include "commands/typecmds.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "parser/parse_func.h"
#include "utils/acl.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"

#include "base/server_version.h"
#include "catalog/column.h"
#include "catalog/this_command.h"
#include "declare/complete.h"
#include "declare/created_object.h"
#include "declare/declare.h"
#include "declare/each_type.h"
#include "declare/extensions.h"
#include "declare/follow_declarations.h"
#include "declare/map_pairs.h"
#include "declare/marker.h"
#include "declare/rights.h"

static bool
is_declared(Oid type)
{
    return is_collection_if_exists(type) && OidIsValid(bundle_of(type));
}

static List *
declared_types(void)
{
    List *types = lasting_types();
    ListCell *cell;

    foreach (cell, types)
        if (!OidIsValid(bundle_of(lfirst_oid(cell))))
            types = foreach_delete_current(types, cell);
    return types;
}

/* Not by the statement's name for it: a literal in the body can change the search path meanwhile.
 */
static void
after_new_procedure(const CreateFunctionStmt *statement)
{
    ListCell *cell;

    if (!statement->is_procedure)
        return;
    foreach (cell, statement->replace ? declared_types() : NIL)
        if (was_function_just_written(marker_of(lfirst_oid(cell))))
            ereport(
                ERROR,
                (errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                 errmsg("cannot replace procedure %s", get_func_name(marker_of(lfirst_oid(cell)))),
                 errdetail("It stands for type %s in a dump.", format_type_be(lfirst_oid(cell)))));
    foreach (cell, statement->sql_body != NULL ? possible_markers() : NIL)
    {
        Declaration wanted;

        if (was_function_just_written(lfirst_oid(cell)) && read_marker(lfirst_oid(cell), &wanted) &&
            !OidIsValid(type_of_marker(lfirst_oid(cell))))
            declare_by_marker(lfirst_oid(cell), &wanted);
    }
}

/* The type that a statement names, itself or by its marker; or InvalidOid. */
static Oid
declared_type_in(ObjectType kind, Node *object)
{
    Oid type = InvalidOid;

    if (kind == OBJECT_TYPE)
        type = type_named(IsA(object, List) ? makeTypeNameFromNameList((List *)object)
                                            : (const TypeName *)object);
    else if (kind == OBJECT_PROCEDURE || kind == OBJECT_ROUTINE)
        type = type_of_marker(LookupFuncWithArgs(kind, (ObjectWithArgs *)object, true));
    return is_declared(type) ? type : InvalidOid;
}

/* Making such a cast anew gives its function to the owner of its result. */
static void
renew_casts_to(Oid type, const void *unused)
{
    Caller caller = take_superuser_rights();
    ListCell *cell;

    foreach (cell, all_declared_partners_of(type))
        if (OidIsValid(get_cast_oid(lfirst_oid(cell), type, true)) ||
            is_made_from(type, lfirst_oid(cell)))
            add_declared_cast(type, lfirst_oid(cell));
    return_to(caller);
}

static void
after_new_owner(const AlterOwnerStmt *statement)
{
    Oid type = declared_type_in(statement->objectType, statement->object);
    Oid owner;

    if (!OidIsValid(type))
        return;
    owner = oid_column(PROCOID, marker_of(type), Anum_pg_proc_proowner);
    if (statement->objectType != OBJECT_TYPE && owner != owner_of_type(type) &&
        object_ownercheck(TypeRelationId, type, GetUserId()))
    {
        AlterTypeOwner_oid(type, owner, true);
        CommandCounterIncrement();
    }
    follow_owner_with_bundles(type);
    write_marker(type);
    for_each_type_or_warn(list_make1_oid(type), renew_casts_to, NULL);
}

static void
after_comment(const CommentStmt *statement)
{
    Oid type = declared_type_in(statement->objtype, statement->object);

    if (!OidIsValid(type) || !OidIsValid(marker_of(type)) ||
        !object_ownercheck(TypeRelationId, type, GetUserId()))
        return;
    if (statement->objtype == OBJECT_TYPE)
        CreateComments(marker_of(type), ProcedureRelationId, 0, statement->comment);
    else
        CreateComments(type, TypeRelationId, 0, statement->comment);
}

/* The statement no longer names the type, but only a type that it changed can be out of step. */
static void
after_new_name(Oid type, const void *unused)
{
    if (object_ownercheck(TypeRelationId, type, GetUserId()))
        write_marker(type);
}

static void
complete_again(Oid type, const void *unused)
{
    Caller caller = take_superuser_rights();

    complete_type(type);
    return_to(caller);
}

static void
complete_holders_of(const List *changed)
{
    List *types = declared_types();
    ListCell *cell;

    foreach (cell, types)
        if (equal(list_difference_oid(changed, all_parts_of(lfirst_oid(cell))), changed))
            types = foreach_delete_current(types, cell);
    for_each_type_or_warn(types, complete_again, NULL);
}

static void
after_new_cast(const CreateCastStmt *statement)
{
    Oid source = type_named(statement->sourcetype);
    Oid target = type_named(statement->targettype);
    List *changed = NIL;

    if (statement->context == COERCION_IMPLICIT && is_declared(target))
        weaken_implicit_casts_to(target);

    /* A dump of an earlier release has such a cast in C, which no owner could restore. */
    if (is_declared(source) && is_declared(target) && superuser() &&
        has_symbol(function_of_cast(statement), "exparray_cast_elements"))
    {
        Caller caller = take_superuser_rights();

        add_declared_cast(target, source);
        return_to(caller);
    }

    /* A built-in element gets no cast for a user's type, so those are left out. */
    if (source >= FirstUnpinnedObjectId || target < FirstUnpinnedObjectId)
        changed = lappend_oid(changed, source);
    if (target >= FirstUnpinnedObjectId || source < FirstUnpinnedObjectId)
        changed = lappend_oid(changed, target);
    complete_holders_of(changed);
}

void
follow_declarations(const Node *statement)
{
    bool is_new_name = (IsA(statement, RenameStmt) &&
                        ((const RenameStmt *)statement)->renameType == OBJECT_TYPE) ||
                       (IsA(statement, AlterObjectSchemaStmt) &&
                        ((const AlterObjectSchemaStmt *)statement)->objectType == OBJECT_TYPE);

    if (IsA(statement, CreateFunctionStmt))
        after_new_procedure((const CreateFunctionStmt *)statement);
    else if (IsA(statement, AlterOwnerStmt))
        after_new_owner((const AlterOwnerStmt *)statement);
    else if (IsA(statement, CommentStmt))
        after_comment((const CommentStmt *)statement);
    else if (IsA(statement, DropStmt) || IsA(statement, DropOwnedStmt))
    {
        /* A restore with --clean drops the marker next. */
        if (check_function_bodies || !IsA(statement, DropStmt) ||
            ((const DropStmt *)statement)->removeType != OBJECT_EXTENSION)
            drop_stale_markers();
    }
    else if (is_new_name)
        for_each_type(declared_types(), after_new_name, NULL);
    else if (IsA(statement, CreateCastStmt) && is_database_updated())
        after_new_cast((const CreateCastStmt *)statement);
    else if (IsA(statement, CreateOpClassStmt) && is_database_updated())
        complete_holders_of(
            list_make1_oid(type_named(((const CreateOpClassStmt *)statement)->datatype)));
}

/* Whoever owns the other type must not choose the code that a declared type's owner runs. */
void
make_way_for_cast(const CreateCastStmt *statement)
{
    ObjectAddress cast;
    Oid extension;

    if (!is_collection_if_exists(type_named(statement->sourcetype)) &&
        !is_collection_if_exists(type_named(statement->targettype)))
        return;
    cast = created_object((const Node *)statement);
    extension = getExtensionOfObject(CastRelationId, cast.objectId);
    if (is_bundle(extension)
            ? object_ownercheck(TypeRelationId, type_of_bundle(extension), GetUserId())
            : extension == get_extension_oid("exparray", false) && superuser())
        drop_member(&cast);
}

void
protect_bundle(const AlterExtensionContentsStmt *statement)
{
    if (is_bundle(get_extension_oid(statement->extname, true)) && !superuser())
        ereport(ERROR,
                (errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                 errmsg("must be superuser to change the members of extension \"%s\"",
                        statement->extname),
                 errdetail("It has the objects of a declared type, which a dump leaves out.")));
}
