/* Declares a type, and brings the objects of those that exist up to this version. */
#include "postgres.h"

#include "catalog/namespace.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "tcop/utility.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "base/server_version.h"
#include "catalog/column.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "declare/declare.h"
#include "declare/event_trigger.h"
#include "declare/pair_words.h"
#include "declare/statements.h"
#include "declare/template.h"
#include "declare/type_words.h"

/* Room for the longest suffix of a declared type's objects, _recv. */
#define LONGEST_NAME (NAMEDATALEN - (int)sizeof("_recv"))

void
require_exparray(Oid type)
{
    if (!OidIsValid(exparray_element_of(type)))
        ereport(ERROR, (errcode(ERRCODE_WRONG_OBJECT_TYPE),
                        errmsg("type %s is not an exparray", format_type_be(type))));
}

static void
begin_declaring(const char *action)
{
    require_superuser(action);
    PreventCommandIfReadOnly("CREATE FUNCTION");
    hold_home_schemas();
}

/* Its function calls these by name. One that proves to be ours cannot be dropped or replaced. */
static void
add_compat_names(Oid type)
{
    List *takes_type = list_make1_oid(REGTYPEOID);

    function_of_extension("exparray", "exparray_words", takes_type);
    function_of_extension("exparray", "exparray_pair_words", takes_type);
    function_of_extension("exparray", "exparray_declare_objects",
                          list_make3_oid(TEXTARRAYOID, JSONBOID, NAMEOID));
    OidFunctionCall1(function_of_extension("exparray_compat", "exparray_compat_extend", takes_type),
                     ObjectIdGetDatum(type));
}

static void
complete_type(Oid type)
{
    List *words = words_of_type(type);
    List *pair_templates = templates_of("exparray_pair_templates");
    ListCell *cell;

    run_templates(templates_of_each_type(), words, REPLACE_EXISTING, InvalidOid);
    foreach (cell, words_of_pairs(type))
        run_templates(pair_templates, list_concat_copy(words, lfirst(cell)), REPLACE_EXISTING,
                      InvalidOid);
    if (OidIsValid(get_extension_oid("exparray_compat", true)))
        add_compat_names(type);
}

static void
check_element(Oid element)
{
    LockDatabaseObject(TypeRelationId, element, 0, AccessShareLock);
    if (!SearchSysCacheExists1(TYPEOID, ObjectIdGetDatum(element)))
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_OBJECT),
                        errmsg("type with OID %u does not exist", element)));
    if (get_typtype(element) == TYPTYPE_PSEUDO || !OidIsValid(get_array_type(element)))
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("an exparray cannot hold type %s", format_type_be(element)),
                        errdetail("The element type must have a built-in array type, and be no "
                                  "pseudo-type."),
                        errhint("For a list of lists, use an exparray type as the element.")));
}

static Oid
type_in_schema(Oid schema, const char *name)
{
    return GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(name),
                           ObjectIdGetDatum(schema));
}

static void
check_name(Oid schema, const char *name, Oid element)
{
    ListCell *cell;

    if (*name == '\0')
        ereport(ERROR, (errcode(ERRCODE_INVALID_NAME), errmsg("type name must not be empty")));
    if (strlen(name) > LONGEST_NAME)
        ereport(ERROR,
                (errcode(ERRCODE_NAME_TOO_LONG), errmsg("type name \"%s\" is too long", name),
                 errhint("Give a name of at most %d bytes as the second argument.", LONGEST_NAME)));

    /* A second one would need a second exparray(), exparray_fill() and exparray_agg(). */
    foreach (cell, all_exparray_types())
        if (element_if_exists(lfirst_oid(cell)) == element &&
            (oid_column(TYPEOID, lfirst_oid(cell), Anum_pg_type_typnamespace) == schema ||
             schema_of_functions(lfirst_oid(cell)) == schema))
            ereport(ERROR, (errcode(ERRCODE_DUPLICATE_OBJECT),
                            errmsg("type %s is already the exparray of %s",
                                   format_type_be(lfirst_oid(cell)), format_type_be(element))));
    if (OidIsValid(type_in_schema(schema, name)))
        ereport(ERROR,
                (errcode(ERRCODE_DUPLICATE_OBJECT), errmsg("type \"%s\" already exists", name)));
    if (schema == PG_CATALOG_NAMESPACE)
        ereport(WARNING, (errmsg("pg_dump leaves out a type that is declared in pg_catalog"),
                          errhint("Put another schema first in search_path.")));
}

SQL_FUNCTION(exparray_declare_type)
{
    Oid element = PG_GETARG_OID(1);
    const char *schema_name;
    Oid schema;
    const char *name;
    Oid type;

    begin_declaring("create an exparray type");
    if (PG_ARGISNULL(1))
        ereport(ERROR,
                (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("element type must not be null")));
    if (PG_ARGISNULL(0))
        ereport(ERROR, (errcode(ERRCODE_INVALID_SCHEMA_NAME),
                        errmsg("no schema has been selected to create in")));
    check_element(element);
    schema_name = NameStr(*PG_GETARG_NAME(0));
    schema = get_namespace_oid(schema_name, false);
    name = PG_ARGISNULL(2) ? psprintf("exparray_%s", bare_type_name(element))
                           : text_to_cstring(PG_GETARG_TEXT_PP(2));
    check_name(schema, name, element);

    run_templates(templates_of("exparray_type_templates"),
                  words_of_declaration(schema_name, name, element), KEEP_EXISTING, InvalidOid);
    type = type_in_schema(schema, name);
    if (!OidIsValid(type) || exparray_element_of(type) != element)
        ereport(ERROR, (errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                        errmsg("the element or the schema was renamed by another session")));
    complete_type(type);
    PG_RETURN_OID(type);
}

SQL_FUNCTION(exparray_complete_type)
{
    begin_declaring("update an exparray type");
    require_exparray(PG_GETARG_OID(0));
    complete_type(PG_GETARG_OID(0));
    PG_RETURN_VOID();
}

SQL_FUNCTION(exparray_update_types)
{
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "exparray update", ALLOCSET_DEFAULT_SIZES);
    ListCell *cell;

    begin_declaring("update the exparray types");
    foreach (cell, all_exparray_types())
    {
        MemoryContext previous = MemoryContextSwitchTo(scratch);

        LockDatabaseObject(TypeRelationId, lfirst_oid(cell), 0, AccessShareLock);
        if (OidIsValid(element_if_exists(lfirst_oid(cell))))
            complete_type(lfirst_oid(cell));
        MemoryContextSwitchTo(previous);
        MemoryContextReset(scratch);
    }
    follow_all_elements();
    PG_RETURN_VOID();
}

/* For the script, which makes all the standard types before it completes any. */
SQL_FUNCTION(exparray_run_template)
{
    begin_declaring("declare the objects of an exparray type");
    run_templates(templates_in(PG_GETARG_DATUM(3)),
                  words_of_declaration(NameStr(*PG_GETARG_NAME(0)), NameStr(*PG_GETARG_NAME(1)),
                                       PG_GETARG_OID(2)),
                  KEEP_EXISTING, InvalidOid);
    PG_RETURN_VOID();
}
