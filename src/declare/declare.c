/* Declares a type, and brings the objects of those that exist up to this version. */
#include "postgres.h"

#include "catalog/namespace.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "tcop/utility.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/tuplestore.h"

#include "base/server_version.h"
#include "catalog/column.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "declare/declare.h"
#include "declare/event_trigger.h"
#include "declare/follow_elements.h"
#include "declare/map_words.h"
#include "declare/pair_words.h"
#include "declare/rights.h"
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

void
require_map(Oid type)
{
    if (!is_map_type(type))
        ereport(ERROR, (errcode(ERRCODE_WRONG_OBJECT_TYPE),
                        errmsg("type %s is not a map", format_type_be(type))));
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
complete_map(Oid type)
{
    tie_map(type);
    run_templates(templates_of_each_map(), words_of_map(type), REPLACE_EXISTING, InvalidOid);
}

static Oid
arg_part(FunctionCallInfo fcinfo, int argno, Kind kind)
{
    Oid part = PG_GETARG_OID(argno);

    if (PG_ARGISNULL(argno))
        ereport(ERROR, (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                        errmsg("%s type must not be null", kind == KIND_ARRAY ? "element"
                                                           : argno == 1       ? "key"
                                                                              : "value")));
    LockDatabaseObject(TypeRelationId, part, 0, AccessShareLock);
    if (!SearchSysCacheExists1(TYPEOID, ObjectIdGetDatum(part)))
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_OBJECT),
                        errmsg("type with OID %u does not exist", part)));
    if (get_typtype(part) == TYPTYPE_PSEUDO || !OidIsValid(get_array_type(part)))
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("%s cannot hold type %s", kind == KIND_MAP ? "a map" : "an exparray",
                               format_type_be(part)),
                        errdetail("The element type must have a built-in array type, and be no "
                                  "pseudo-type."),
                        errhint("For a list of lists, use an exparray type as the element.")));
    require_usage(part);
    return part;
}

/* A type that is to be declared. */
typedef struct Declaration
{
    Kind kind;
    List *parts; /* as types_held_by will give them */
    const char *schema_name;
    Oid schema;
    const char *name;
} Declaration;

static const char *
usual_name(const Declaration *wanted)
{
    const char *name = wanted->kind == KIND_MAP ? "expmap" : "exparray";
    const ListCell *cell;

    foreach (cell, wanted->parts)
        name = psprintf("%s_%s", name, bare_type_name(lfirst_oid(cell)));
    return name;
}

/* The arguments are the schema, the parts and the name. Checks the caller's rights to them. */
static Declaration
arg_declaration(FunctionCallInfo fcinfo, Kind kind)
{
    int last = PG_NARGS() - 1;
    Declaration wanted = {.kind = kind};

    require_right_to_declare(kind);
    PreventCommandIfReadOnly("CREATE FUNCTION");
    for (int argno = 1; argno < last; argno++)
        wanted.parts = lappend_oid(wanted.parts, arg_part(fcinfo, argno, kind));
    if (PG_ARGISNULL(0))
        ereport(ERROR, (errcode(ERRCODE_INVALID_SCHEMA_NAME),
                        errmsg("no schema has been selected to create in")));
    wanted.schema_name = NameStr(*PG_GETARG_NAME(0));
    wanted.schema = get_namespace_oid(wanted.schema_name, false);
    require_create(wanted.schema);
    wanted.name =
        PG_ARGISNULL(last) ? usual_name(&wanted) : text_to_cstring(PG_GETARG_TEXT_PP(last));
    return wanted;
}

static Oid
type_in_schema(const Declaration *wanted)
{
    return GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(wanted->name),
                           ObjectIdGetDatum(wanted->schema));
}

/* A second one in a schema would need a second constructor and aggregate, of the same names. */
static void
refuse_twin(const Declaration *wanted)
{
    ListCell *cell;

    foreach (cell, wanted->kind == KIND_MAP ? all_map_types() : all_exparray_types())
    {
        Oid type = lfirst_oid(cell);

        if (equal(types_held_by(type), wanted->parts) &&
            (oid_column(TYPEOID, type, Anum_pg_type_typnamespace) == wanted->schema ||
             schema_of_functions(type) == wanted->schema))
            ereport(ERROR,
                    (errcode(ERRCODE_DUPLICATE_OBJECT),
                     wanted->kind == KIND_MAP
                         ? errmsg("type %s is already the map from %s to %s", format_type_be(type),
                                  format_type_be(linitial_oid(wanted->parts)),
                                  format_type_be(llast_oid(wanted->parts)))
                         : errmsg("type %s is already the exparray of %s", format_type_be(type),
                                  format_type_be(linitial_oid(wanted->parts)))));
    }
}

static void
check_name(const Declaration *wanted)
{
    const char *name = wanted->name;

    if (*name == '\0')
        ereport(ERROR, (errcode(ERRCODE_INVALID_NAME), errmsg("type name must not be empty")));
    if (strlen(name) > LONGEST_NAME)
        ereport(ERROR,
                (errcode(ERRCODE_NAME_TOO_LONG), errmsg("type name \"%s\" is too long", name),
                 errhint("Give a name of at most %d bytes as the last argument.", LONGEST_NAME)));
    refuse_twin(wanted);
    if (OidIsValid(type_in_schema(wanted)))
        ereport(ERROR,
                (errcode(ERRCODE_DUPLICATE_OBJECT), errmsg("type \"%s\" already exists", name)));
    if (wanted->schema == PG_CATALOG_NAMESPACE && !creating_extension)
        ereport(WARNING, (errmsg("pg_dump leaves out a type that is declared in pg_catalog"),
                          errhint("Put another schema first in search_path.")));
}

static void
create_type(const Declaration *wanted)
{
    Oid first = linitial_oid(wanted->parts);

    if (wanted->kind == KIND_MAP)
        run_templates(templates_of("expmap_type_templates"),
                      words_of_new_map(wanted->schema_name, wanted->name,
                                       (MapParts){first, llast_oid(wanted->parts)}),
                      KEEP_EXISTING, InvalidOid);
    else
        run_templates(templates_of("exparray_type_templates"),
                      words_of_declaration(wanted->schema_name, wanted->name, first), KEEP_EXISTING,
                      InvalidOid);
}

static Oid
declare_type(const Declaration *wanted)
{
    Caller caller = take_superuser_rights();
    Oid type;

    hold_home_schemas();
    hold_schema_name(wanted->schema_name, wanted->schema);
    check_name(wanted);
    create_type(wanted);
    type = type_in_schema(wanted);
    if (!is_collection_if_exists(type) || !equal(types_held_by(type), wanted->parts))
        ereport(ERROR, (errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                        errmsg("the element or the schema was renamed by another session")));
    give_type_to(caller, type);
    if (wanted->kind == KIND_MAP)
        complete_map(type);
    else
        complete_type(type);
    return_to(caller);
    return type;
}

SQL_FUNCTION(exparray_declare_type)
{
    Declaration wanted = arg_declaration(fcinfo, KIND_ARRAY);

    PG_RETURN_OID(declare_type(&wanted));
}

SQL_FUNCTION(expmap_declare_type)
{
    Declaration wanted = arg_declaration(fcinfo, KIND_MAP);
    Oid key = linitial_oid(wanted.parts);

    if (!type_abilities(key).ordered)
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                        errmsg("could not identify a comparison function for type %s",
                               format_type_be(key)),
                        errdetail("The keys of a map must have an order.")));
    PG_RETURN_OID(declare_type(&wanted));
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
    foreach (cell, list_concat(all_exparray_types(), all_map_types()))
    {
        MemoryContext previous = MemoryContextSwitchTo(scratch);

        LockDatabaseObject(TypeRelationId, lfirst_oid(cell), 0, AccessShareLock);
        if (OidIsValid(element_if_exists(lfirst_oid(cell))))
            complete_type(lfirst_oid(cell));
        else if (is_map_type(lfirst_oid(cell)))
            complete_map(lfirst_oid(cell));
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

SQL_FUNCTION(expmap_types)
{
    const ReturnSetInfo *rows = (const ReturnSetInfo *)fcinfo->resultinfo;
    ListCell *cell;

    InitMaterializedSRF(fcinfo, 0);
    foreach (cell, all_map_types())
    {
        MapParts parts = map_parts_of(lfirst_oid(cell));

        if (OidIsValid(parts.key))
            tuplestore_putvalues(rows->setResult, rows->setDesc,
                                 (Datum[]){ObjectIdGetDatum(lfirst_oid(cell)),
                                           ObjectIdGetDatum(parts.key),
                                           ObjectIdGetDatum(parts.value)},
                                 (bool[]){false, false, false});
    }
    return (Datum)0;
}
