/* Drops a declared type with its objects. */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/pg_cast.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_opfamily.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "tcop/utility.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/server_version.h"
#include "catalog/dependents.h"
#include "catalog/map_types.h"
#include "catalog/own_objects.h"
#include "catalog/reference_types.h"
#include "declare/complete.h"
#include "declare/created_object.h"
#include "declare/drop.h"
#include "declare/extensions.h"
#include "declare/held_names.h"
#include "declare/marker.h"
#include "declare/rights.h"
#include "declare/template.h"
#include "declare/type_words.h"

/* A plain DROP TYPE then takes it along, and still refuses if anything else depends on it. */
static void
make_part_of(Oid type, Oid catalog, Oid object)
{
    recordDependencyOn(&(ObjectAddress){catalog, object, 0},
                       &(ObjectAddress){TypeRelationId, type, 0}, DEPENDENCY_AUTO);
}

static bool
is_made_by_us(Oid function)
{
    return library_symbol(function) != NULL || is_map_of_declared_array(function) ||
           (is_cast_of_declared_types(function) &&
            dependents_of(ProcedureRelationId, function, CastRelationId) != NIL);
}

/*
 * That includes the casts to types that came later. Another session may be dropping one of those,
 * so the functions are locked in a fixed order.
 */
static void
add_functions_and_casts(Oid type)
{
    List *functions =
        list_concat(dependents_of(TypeRelationId, type, ProcedureRelationId),
                    dependents_of(TypeRelationId, get_array_type(type), ProcedureRelationId));
    ListCell *function;
    ListCell *cast;

    if (is_map_type(type))
        functions = lappend_oid(functions, step_function_of(type));
    list_sort(functions, list_oid_cmp);
    foreach (function, functions)
    {
        Oid extension = getExtensionOfObject(ProcedureRelationId, lfirst_oid(function));

        /* A bundle's own members go with it. Those of a type that holds this one stop the drop. */
        if (is_bundle(extension) || !is_made_by_us(lfirst_oid(function)))
            continue;
        LockDatabaseObject(ProcedureRelationId, lfirst_oid(function), 0, AccessExclusiveLock);
        if (!is_made_by_us(lfirst_oid(function)))
            continue;
        make_part_of(type, ProcedureRelationId, lfirst_oid(function));
        foreach (cast, dependents_of(ProcedureRelationId, lfirst_oid(function), CastRelationId))
            make_part_of(type, CastRelationId, lfirst_oid(cast));
    }
}

/*
 * For a type that another extension's script declared. A user can build an operator or an aggregate
 * on our functions too, so the templates say which are ours. The element may have had other
 * abilities when they ran.
 */
static void
add_objects_of_templates(Oid type)
{
    Oid extension = getExtensionOfObject(TypeRelationId, type);
    Caller caller = take_superuser_rights();
    const List *words = held_words_of(type);
    ListCell *cell;

    if (OidIsValid(reference_type_of(type)))
        make_part_of(type, TypeRelationId, reference_type_of(type));
    foreach (cell, list_concat(templates_fill(is_map_type(type) ? map_object_templates
                                                                : type_object_templates,
                                              words, IGNORE_CONDITIONS),
                               templates_fill(reference_templates, words, IGNORE_CONDITIONS)))
    {
        const Node *statement = parse_statement(lfirst(cell));
        ObjectAddress object = created_object(statement);

        /* With its condition ignored, a template may name an object of a standard type. */
        if (getExtensionOfObject(object.classId, object.objectId) != extension ||
            !object_is_ours(&object, statement, type, extension))
            continue;
        if (object.classId == OperatorClassRelationId)
            make_part_of(type, OperatorFamilyRelationId, get_opclass_family(object.objectId));
        else
            make_part_of(type, object.classId, object.objectId);
    }

    /* A cast to a standard map has a function that does not name the type. */
    foreach (cell, casts_of(type))
        if (has_symbol(((Form_pg_cast)lfirst(cell))->castfunc, "expmap_cast"))
            make_part_of(type, CastRelationId, ((Form_pg_cast)lfirst(cell))->oid);
    return_to(caller);
}

static void
prepare_to_drop(Oid type)
{
    Oid bundle = bundle_of(type);
    Oid marker = marker_of(type);

    if (is_standard_type(type))
        return;
    add_functions_and_casts(type);
    if (OidIsValid(compat_bundle_of(type)))
        make_part_of(type, ExtensionRelationId, compat_bundle_of(type));
    if (OidIsValid(bundle))
    {
        deleteDependencyRecordsForClass(TypeRelationId, type, ExtensionRelationId,
                                        DEPENDENCY_EXTENSION);
        make_part_of(type, ExtensionRelationId, bundle);
        if (OidIsValid(marker))
            make_part_of(type, ProcedureRelationId, marker);
    }
    else if (OidIsValid(getExtensionOfObject(TypeRelationId, type)))
        add_objects_of_templates(type);
    CommandCounterIncrement();
}

static bool
may_drop(Oid type)
{
    return is_collection_if_exists(type) &&
           (object_ownercheck(TypeRelationId, type, GetUserId()) ||
            object_ownercheck(NamespaceRelationId, schema_of_type(type), GetUserId()));
}

/* The rights are checked before the lock, so that a stranger cannot hold others up, and under it.
 */
void
prepare_to_drop_types(const DropStmt *statement)
{
    const ListCell *cell;

    foreach (cell, statement->objects)
    {
        Oid type = type_named(lfirst_node(TypeName, cell));

        if (!may_drop(type))
            continue;
        LockDatabaseObject(TypeRelationId, type, 0, AccessExclusiveLock);
        if (may_drop(type))
            prepare_to_drop(type);
    }
}

static void
check_type_to_drop(Oid type, Kind kind)
{
    if (kind == KIND_MAP ? !is_map_type(type) : !OidIsValid(exparray_element_of(type)))
        ereport(ERROR,
                (errcode(ERRCODE_WRONG_OBJECT_TYPE),
                 kind == KIND_MAP ? errmsg("type %s is not a map", format_type_be(type))
                                  : errmsg("type %s is not an exparray", format_type_be(type))));
    require_right_to_drop(type);
}

/* By a statement of the caller's, so that it fires the event triggers. */
static Datum
drop_type(Oid type, Kind kind)
{
    Caller caller;
    const char *name;

    require_updated_database();
    PreventCommandIfReadOnly("DROP TYPE");
    check_type_to_drop(type, kind);
    LockDatabaseObject(TypeRelationId, type, 0, AccessExclusiveLock);
    check_type_to_drop(type, kind);
    caller = take_superuser_rights();
    name = hold_type_name(type);
    return_to(caller);
    prepare_to_drop(type);
    SPI_connect();
    SPI_execute(psprintf("DROP TYPE %s", name), false, 0);
    SPI_finish();
    PG_RETURN_VOID();
}

SQL_FUNCTION(exparray_drop_type)
{
    return drop_type(PG_GETARG_OID(0), KIND_ARRAY);
}

SQL_FUNCTION(expmap_drop_type)
{
    return drop_type(PG_GETARG_OID(0), KIND_MAP);
}
