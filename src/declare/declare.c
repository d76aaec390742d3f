#include "postgres.h"

#include "access/xact.h"
#include "catalog/namespace.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "commands/typecmds.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "parser/parse_coerce.h"
#include "parser/parse_type.h"
#include "storage/lmgr.h"
#include "tcop/utility.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"
#include "utils/tuplestore.h"
#include "utils/varlena.h"

#include "base/server_version.h"
#include "catalog/column.h"
#include "declare/complete.h"
#include "declare/declare.h"
#include "declare/extensions.h"
#include "declare/marker.h"
#include "declare/references.h"
#include "declare/rights.h"

/* Room for the longest suffix that must be kept whole, _recv. */
#define LONGEST_NAME (NAMEDATALEN - (int)sizeof("_recv"))

static void
begin_declaring(Kind kind)
{
    require_updated_database();
    require_right_to_declare(kind);
    PreventCommandIfReadOnly("CREATE FUNCTION");
}

static void
check_part(Oid part, Kind kind)
{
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
    if (isAnyTempNamespace(schema_of_type(part)))
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("cannot declare a type that holds the temporary type %s",
                               format_type_be(part))));
}

static void
check_name(const char *name)
{
    if (*name == '\0')
        ereport(ERROR, (errcode(ERRCODE_INVALID_NAME), errmsg("type name must not be empty")));
    if (strlen(name) > LONGEST_NAME)
        ereport(ERROR,
                (errcode(ERRCODE_NAME_TOO_LONG), errmsg("type name \"%s\" is too long", name),
                 errhint("Give a name of at most %d bytes as the last argument.", LONGEST_NAME)));
}

static void
refuse_schema(Oid schema)
{
    ereport(ERROR, (errcode(ERRCODE_INVALID_SCHEMA_NAME),
                    errmsg("cannot declare a type in schema \"%s\"", get_namespace_name(schema)),
                    errdetail("pg_dump leaves out what is in that schema."),
                    errhint("Give the type a name with another schema.")));
}

static void
check_schema(Oid schema)
{
    if (get_namespace_name(schema) == NULL)
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_SCHEMA),
                        errmsg("schema with OID %u does not exist", schema)));
    require_create(schema);
    if (isAnyTempNamespace(schema))
        refuse_schema(schema);
}

/* A second one in a schema would need a second constructor and aggregate, of the same names. */
static Oid
twin_of(const Declaration *wanted)
{
    ListCell *cell;

    foreach (cell, kind_of(wanted) == KIND_MAP ? all_map_types() : all_exparray_types())
    {
        Oid type = lfirst_oid(cell);

        if (equal(types_held_by(type), wanted->parts) &&
            schema_of_functions(type) == wanted->schema)
            return type;
    }
    return InvalidOid;
}

static void
refuse_twin(Oid twin, const Declaration *wanted)
{
    const char *first = format_type_be(linitial_oid(wanted->parts));

    ereport(ERROR,
            (errcode(ERRCODE_DUPLICATE_OBJECT),
             kind_of(wanted) == KIND_MAP
                 ? errmsg("type %s is already the map from %s to %s", format_type_be(twin), first,
                          format_type_be(llast_oid(wanted->parts)))
                 : errmsg("type %s is already the exparray of %s", format_type_be(twin), first),
             errhint("For a second name, create a domain over that type.")));
}

/* Another extension's script keeps the type among its own members. */
static Oid
declare_type(const Declaration *wanted)
{
    Oid twin = twin_of(wanted);
    Caller caller;
    Oid type;

    check_name(wanted->name);
    if (OidIsValid(twin))
        refuse_twin(twin, wanted);
    if (OidIsValid(type_in_schema(wanted->type_schema, wanted->type_name)))
        ereport(ERROR, (errcode(ERRCODE_DUPLICATE_OBJECT),
                        errmsg("type \"%s\" already exists", wanted->type_name)));
    caller = take_superuser_rights();
    type = create_bare_type(
        wanted, creating_extension ? CurrentExtensionObject
                                   : create_bundle(wanted->bundle, wanted->schema, caller.role));
    AlterTypeOwner_oid(type, caller.role, true);
    CommandCounterIncrement();
    complete_type(type);
    return_to(caller);
    return type;
}

/*
 * A key may have lost its order since the type was first declared, or may get its class later in
 * the restore, so that is not checked.
 */
void
declare_by_marker(Oid marker, const Declaration *wanted)
{
    const ListCell *cell;
    Oid type;

    begin_declaring(kind_of(wanted));
    foreach (cell, wanted->parts)
        check_part(lfirst_oid(cell), kind_of(wanted));
    check_schema(wanted->schema);
    check_schema(wanted->type_schema);
    if (*wanted->type_name == '\0' || *wanted->reference_name == '\0')
        check_name("");
    if (!is_dumped_schema(get_func_namespace(marker)))
        refuse_schema(get_func_namespace(marker));
    type = declare_type(wanted);
    rename_reference(type, wanted->reference_name);
    if (OidIsValid(bundle_of(type)))
        tie_marker(marker, bundle_of(type));
    write_marker(type);
}

/* The grammar gives bit and char a length of 1 where none is written. */
static Oid
type_written_as(const char *written)
{
    Oid type = DatumGetObjectId(DirectFunctionCall1(regtypein, CStringGetDatum(written)));
    int32 modifier = -1;

    if (OidIsValid(type) && !isdigit((unsigned char)*written))
        parseTypeString(written, &type, &modifier, 0);
    if (modifier >= 0 && (strchr(written, '(') != NULL || (type != BITOID && type != BPCHAROID)))
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("a declared type cannot keep the modifier of %s",
                               format_type_with_typemod(type, modifier)),
                        errhint("Create a domain over that type, and use the domain.")));
    return type;
}

static Oid
arg_part(FunctionCallInfo fcinfo, int argno, Kind kind)
{
    Oid given = get_fn_expr_argtype(fcinfo->flinfo, argno);
    Oid part;

    if (PG_ARGISNULL(argno))
        ereport(ERROR, (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                        errmsg("%s type must not be null", kind == KIND_ARRAY ? "element"
                                                           : argno == 0       ? "key"
                                                                              : "value")));
    if (IsBinaryCoercible(given, TEXTOID))
        part = type_written_as(text_to_cstring(PG_GETARG_TEXT_PP(argno)));
    else if (IsBinaryCoercible(given, REGTYPEOID))
        part = PG_GETARG_OID(argno);
    else
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("a type must be given as text or as a regtype")));
    check_part(part, kind);
    return part;
}

const char *
usual_type_name(const List *parts)
{
    const char *name = list_length(parts) == 2 ? "expmap" : "exparray";
    const ListCell *cell;

    foreach (cell, parts)
        name = psprintf("%s_%s", name, bare_type_name(lfirst_oid(cell)));
    return name;
}

/* A name is taken as it is written, unless it has a dot: then it is read as SQL would read it. */
static List *
names_in(char *written)
{
    List *parts;
    List *names = NIL;
    ListCell *cell;

    if (strchr(written, '.') == NULL)
        return list_make1(makeString(written));
    if (!SplitIdentifierString(pstrdup(written), '.', &parts))
        ereport(ERROR,
                (errcode(ERRCODE_INVALID_NAME), errmsg("invalid type name \"%s\"", written)));
    foreach (cell, parts)
        names = lappend(names, makeString(lfirst(cell)));
    return names;
}

static Datum
create_type(FunctionCallInfo fcinfo, Kind kind)
{
    int last = PG_NARGS() - 1;
    Declaration wanted = {0};
    char *name;
    Oid type;
    Caller caller;

    begin_declaring(kind);
    for (int argno = 0; argno < last; argno++)
        wanted.parts = lappend_oid(wanted.parts, arg_part(fcinfo, argno, kind));
    wanted.schema = wanted.type_schema = QualifiedNameGetCreationNamespace(
        PG_ARGISNULL(last) ? list_make1(makeString(pstrdup(usual_type_name(wanted.parts))))
                           : names_in(text_to_cstring(PG_GETARG_TEXT_PP(last))),
        &name);
    check_schema(wanted.schema);
    check_name(name);
    wanted.name = wanted.type_name = name;
    wanted.bundle = usual_bundle_name(wanted.schema, name);
    type = type_in_schema(wanted.schema, name);
    if (is_collection_if_exists(type) && equal(types_held_by(type), wanted.parts))
        PG_RETURN_OID(type);
    if (!is_dumped_schema(wanted.schema) && !creating_extension)
        refuse_schema(wanted.schema);
    if (kind == KIND_MAP && !type_abilities(linitial_oid(wanted.parts)).ordered)
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                        errmsg("could not identify a comparison function for type %s",
                               format_type_be(linitial_oid(wanted.parts))),
                        errdetail("The keys of a map must have an order.")));
    require_free_reference_name(wanted.schema, name);
    type = declare_type(&wanted);
    write_marker(type);
    caller = take_superuser_rights();
    add_declared_casts(type);
    return_to(caller);
    PG_RETURN_OID(type);
}

SQL_FUNCTION(exparray_create_type)
{
    return create_type(fcinfo, KIND_ARRAY);
}

SQL_FUNCTION(expmap_create_type)
{
    return create_type(fcinfo, KIND_MAP);
}

/* Calling a marker does what creating it would have done, had the event trigger fired. */
SQL_FUNCTION(exparray_declaration)
{
    ListCell *cell;

    foreach (cell, PG_ARGISNULL(0) ? NIL : possible_markers())
    {
        Oid marker = lfirst_oid(cell);
        Declaration wanted;

        if (read_marker(marker, &wanted) && namestrcmp(PG_GETARG_NAME(0), wanted.bundle) == 0 &&
            !OidIsValid(type_of_marker(marker)) &&
            object_ownercheck(ProcedureRelationId, marker, GetUserId()))
            declare_by_marker(marker, &wanted);
    }
    PG_RETURN_VOID();
}

/* A row has the type and then its parts. */
static Datum
list_types(FunctionCallInfo fcinfo, const List *types)
{
    const ReturnSetInfo *rows = (const ReturnSetInfo *)fcinfo->resultinfo;
    const ListCell *cell;

    InitMaterializedSRF(fcinfo, 0);
    foreach (cell, types)
    {
        const List *parts = types_held_by(lfirst_oid(cell));

        if (parts != NIL)
            tuplestore_putvalues(rows->setResult, rows->setDesc,
                                 (Datum[]){ObjectIdGetDatum(lfirst_oid(cell)),
                                           ObjectIdGetDatum(linitial_oid(parts)),
                                           ObjectIdGetDatum(llast_oid(parts))},
                                 (bool[]){false, false, false});
    }
    return (Datum)0;
}

SQL_FUNCTION(exparray_types)
{
    return list_types(fcinfo, all_exparray_types());
}

SQL_FUNCTION(expmap_types)
{
    return list_types(fcinfo, all_map_types());
}
