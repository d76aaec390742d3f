/* Drops a declared type with its functions and operators, which depend on it in a circle. */
#include "postgres.h"

#include "catalog/dependency.h"
#include "catalog/pg_cast.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_opfamily.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/server_version.h"
#include "catalog/dependents.h"
#include "catalog/own_objects.h"
#include "declare/created_object.h"
#include "declare/declare.h"
#include "declare/map_words.h"
#include "declare/rights.h"
#include "declare/statements.h"
#include "declare/template.h"
#include "declare/type_words.h"

/* A plain DROP TYPE then takes it along, and still refuses if anything else depends on it. */
static void
make_part_of(Oid type, Oid catalog, Oid object)
{
    recordDependencyOn(&(ObjectAddress){catalog, object, 0},
                       &(ObjectAddress){TypeRelationId, type, 0}, DEPENDENCY_AUTO);
}

/* As a statement, so that it fires the event triggers. The name must not pass to another type. */
static void
drop_with_parts(Oid type)
{
    const char *name = format_type_be_qualified(type);
    Caller caller = take_superuser_rights();

    SPI_connect();
    hold_type_name(name, type);
    return_to(caller);
    SPI_execute(psprintf("DROP TYPE %s", name), false, 0);
    SPI_finish();
}

/*
 * The library is behind every function that we made for the type, and behind none of a user's. That
 * includes the casts to types that came later. Another session may be dropping one of those, so the
 * functions are locked in a fixed order.
 */
static void
add_functions_and_casts(Oid type)
{
    List *functions =
        list_concat(dependents_of(TypeRelationId, type, ProcedureRelationId),
                    dependents_of(TypeRelationId, get_array_type(type), ProcedureRelationId));
    ListCell *function;
    ListCell *cast;

    list_sort(functions, list_oid_cmp);
    foreach (function, functions)
    {
        if (library_symbol(lfirst_oid(function)) == NULL)
            continue;
        LockDatabaseObject(ProcedureRelationId, lfirst_oid(function), 0, AccessExclusiveLock);
        if (library_symbol(lfirst_oid(function)) == NULL)
            continue;
        make_part_of(type, ProcedureRelationId, lfirst_oid(function));
        foreach (cast, dependents_of(ProcedureRelationId, lfirst_oid(function), CastRelationId))
            make_part_of(type, CastRelationId, lfirst_oid(cast));
    }
}

/*
 * A user can build an operator or an aggregate on our functions too, so the templates say which are
 * ours. The element may have had other abilities when they ran.
 */
static void
add_objects_of_templates(Oid type)
{
    const List *statements =
        is_map_type(type)
            ? templates_fill(templates_of_each_map(), words_of_map(type), IGNORE_CONDITIONS)
            : templates_fill(templates_of_each_type(), words_of_type(type), IGNORE_CONDITIONS);
    const ListCell *cell;

    foreach (cell, statements)
    {
        const Node *statement = parse_statement(lfirst(cell));
        ObjectAddress object = created_object(statement);

        if (!OidIsValid(object.objectId) || IsA(statement, CreateFunctionStmt) ||
            !object_is_ours(&object, statement, type))
            continue;
        if (object.classId == OperatorClassRelationId)
            make_part_of(type, OperatorFamilyRelationId, get_opclass_family(object.objectId));
        else
            make_part_of(type, object.classId, object.objectId);
    }
}

/* The rights are checked before the lock, so that a stranger cannot hold others up, and under it.
 */
static Datum
drop_type(Oid type, void (*require_kind)(Oid type))
{
    Caller caller;

    require_kind(type);
    PreventCommandIfReadOnly("DROP TYPE");
    require_right_to_drop(type);
    LockDatabaseObject(TypeRelationId, type, 0, AccessExclusiveLock);
    require_kind(type);
    require_right_to_drop(type);
    add_functions_and_casts(type);
    if (is_map_type(type) && library_symbol(step_function_of(type)) != NULL)
        make_part_of(type, ProcedureRelationId, step_function_of(type));

    /* The templates name types in schemas that the caller may have no right to use. */
    caller = take_superuser_rights();
    add_objects_of_templates(type);
    return_to(caller);
    drop_with_parts(type);
    PG_RETURN_VOID();
}

SQL_FUNCTION(exparray_drop_type)
{
    return drop_type(PG_GETARG_OID(0), require_exparray);
}

SQL_FUNCTION(expmap_drop_type)
{
    return drop_type(PG_GETARG_OID(0), require_map);
}

/*
 * For exparray_drop_type of 1.0 and 1.1, which lists the objects itself. One of them is the type.
 */
SQL_FUNCTION(exparray_drop_together)
{
    ArrayIterator catalogs = array_create_iterator(PG_GETARG_ARRAYTYPE_P(0), 0, NULL);
    ArrayIterator objects = array_create_iterator(PG_GETARG_ARRAYTYPE_P(1), 0, NULL);
    NullableDatum catalog;
    NullableDatum object;
    List *part_catalogs = NIL;
    List *parts = NIL;
    Oid type = InvalidOid;

    PreventCommandIfReadOnly("DROP TYPE");
    require_superuser("drop an exparray type");
    while (array_iterate(catalogs, &catalog.value, &catalog.isnull) &&
           array_iterate(objects, &object.value, &object.isnull))
        if (DatumGetObjectId(catalog.value) == TypeRelationId)
            type = DatumGetObjectId(object.value);
        else
        {
            part_catalogs = lappend_oid(part_catalogs, DatumGetObjectId(catalog.value));
            parts = lappend_oid(parts, DatumGetObjectId(object.value));
        }
    if (!OidIsValid(type))
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("one of the objects to drop must be a type")));
    for (int i = 0; i < list_length(parts); i++)
        make_part_of(type, list_nth_oid(part_catalogs, i), list_nth_oid(parts, i));
    drop_with_parts(type);
    PG_RETURN_VOID();
}
