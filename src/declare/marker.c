#include "postgres.h"

#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/namespace.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/comment.h"
#include "commands/extension.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "nodes/parsenodes.h"
#include "utils/lsyscache.h"

#include "base/prefix.h"
#include "catalog/changes.h"
#include "catalog/column.h"
#include "catalog/dependents.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "declare/extensions.h"
#include "declare/held_names.h"
#include "declare/marker.h"
#include "declare/references.h"
#include "declare/rights.h"
#include "declare/statements.h"

/* The arguments of exparray_declaration. */
enum
{
    ARG_BUNDLE,
    ARG_SCHEMA,
    ARG_NAME,
    ARG_TYPE_SCHEMA,
    ARG_TYPE_NAME,
    ARG_REFERENCE_NAME,
    ARG_COUNT
};

static Oid
declaration_function(void)
{
    return own_function_named("exparray_declaration");
}

/* The server keeps BEGIN ATOMIC as a list that holds the list of its statements. */
static const FuncExpr *
only_call_in(const Node *body)
{
    const List *statements = IsA(body, List) ? linitial((const List *)body) : NIL;
    const Query *query = list_length(statements) == 1 ? linitial(statements) : NULL;
    const Expr *result;

    if (query == NULL || !IsA(query, Query) || query->commandType != CMD_SELECT ||
        list_length(query->targetList) != 1)
        return NULL;
    result = linitial_node(TargetEntry, query->targetList)->expr;
    return IsA(result, FuncExpr) ? (const FuncExpr *)result : NULL;
}

bool
read_marker(Oid procedure, Declaration *declaration)
{
    const char *body = text_column(PROCOID, procedure, Anum_pg_proc_prosqlbody);
    const FuncExpr *call = body != NULL ? only_call_in(stringToNode(body)) : NULL;
    Datum values[ARG_COUNT];
    Oid *parts;
    int count;

    if (call == NULL || call->funcid != declaration_function() ||
        list_length(call->args) != ARG_COUNT || get_func_prokind(procedure) != PROKIND_PROCEDURE)
        return false;
    for (int i = 0; i < ARG_COUNT; i++)
    {
        const Const *argument = list_nth(call->args, i);

        if (!IsA(argument, Const) || argument->constisnull)
            return false;
        values[i] = argument->constvalue;
    }
    get_func_signature(procedure, &parts, &count);
    if (count != 1 && count != 2)
        return false;
    *declaration = (Declaration){
        .parts = count == 1 ? list_make1_oid(parts[0]) : list_make2_oid(parts[0], parts[1]),
        .schema = DatumGetObjectId(values[ARG_SCHEMA]),
        .name = NameStr(*DatumGetName(values[ARG_NAME])),
        .type_schema = DatumGetObjectId(values[ARG_TYPE_SCHEMA]),
        .type_name = NameStr(*DatumGetName(values[ARG_TYPE_NAME])),
        .reference_name = NameStr(*DatumGetName(values[ARG_REFERENCE_NAME])),
        .bundle = NameStr(*DatumGetName(values[ARG_BUNDLE])),
    };
    return true;
}

List *
possible_markers(void)
{
    return dependents_of(ProcedureRelationId, declaration_function(), ProcedureRelationId);
}

Oid
marker_of(Oid type)
{
    const List *markers =
        requirements_of(ExtensionRelationId, bundle_of(type), ProcedureRelationId);

    return markers != NIL ? linitial_oid(markers) : InvalidOid;
}

Oid
type_of_marker(Oid procedure)
{
    const List *bundles = dependents_of(ProcedureRelationId, procedure, ExtensionRelationId);

    return bundles != NIL ? type_of_bundle(linitial_oid(bundles)) : InvalidOid;
}

/* So dropping the marker drops the type, as a restore with --clean needs of a single schema. */
void
tie_marker(Oid procedure, Oid bundle)
{
    depend_once(&(ObjectAddress){ExtensionRelationId, bundle, 0},
                &(ObjectAddress){ProcedureRelationId, procedure, 0}, DEPENDENCY_AUTO);
}

bool
is_dumped_schema(Oid schema)
{
    const char *name = get_namespace_name(schema);

    return name != NULL && after_prefix(name, "pg_") == NULL &&
           strcmp(name, "information_schema") != 0;
}

/* The schemas are given by OID, so no name can lead to another. */
static const char *
arguments_for(const Declaration *declared)
{
    return psprintf(
        "%s::name, '%u'::regnamespace, %s::name, '%u'::regnamespace, %s::name, %s::name",
        quote_literal_cstr(declared->bundle), declared->schema, quote_literal_cstr(declared->name),
        declared->type_schema, quote_literal_cstr(declared->type_name),
        quote_literal_cstr(declared->reference_name));
}

static bool
says(Oid marker, const Declaration *wanted)
{
    Declaration found;

    return read_marker(marker, &found) && equal(found.parts, wanted->parts) &&
           strcmp(arguments_for(&found), arguments_for(wanted)) == 0;
}

/* Releases up to 1.2 could declare a type in pg_catalog. */
static Oid
schema_for_marker(const Declaration *declared)
{
    Oid choices[] = {declared->schema, declared->type_schema,
                     schema_of_type(llast_oid(declared->parts)), get_namespace_oid("public", true)};

    for (Size i = 0; i < lengthof(choices); i++)
        if (is_dumped_schema(choices[i]))
            return choices[i];
    ereport(ERROR, (errcode(ERRCODE_INVALID_SCHEMA_NAME),
                    errmsg("type %s is in a schema that pg_dump leaves out", declared->type_name),
                    errhint("Move it with ALTER TYPE ... SET SCHEMA.")));
    pg_unreachable();
}

static const char *
free_name_in(Oid schema, const Declaration *declared)
{
    for (int tries = 1;; tries++)
    {
        const char *suffix = tries > 1 ? psprintf("_type%d", tries) : "_type";
        int kept = pg_mbcliplen(declared->name, (int)strlen(declared->name),
                                NAMEDATALEN - 1 - (int)strlen(suffix));
        const char *name = psprintf("%s%s", pnstrdup(declared->name, kept), suffix);

        if (!OidIsValid(function_in_schema(schema, name, declared->parts)))
            return name;
    }
}

static void
drop_marker(Oid marker, Oid bundle)
{
    deleteDependencyRecordsForClass(ExtensionRelationId, bundle, ProcedureRelationId,
                                    DEPENDENCY_AUTO);
    CommandCounterIncrement();
    performDeletion(&(ObjectAddress){ProcedureRelationId, marker, 0}, DROP_RESTRICT,
                    PERFORM_DELETION_INTERNAL);
    CommandCounterIncrement();
}

/* No bundle is dropped without functions, so most commands need not look. */
void
drop_stale_markers(void)
{
    static uint32 none_as_of;
    uint32 now = function_changes;
    bool has_dropped = false;
    ListCell *cell;

    if (none_as_of == now)
        return;
    foreach (cell, possible_markers())
    {
        Oid marker = lfirst_oid(cell);
        Declaration unused;

        if (all_dependents_of(ProcedureRelationId, marker) == NIL &&
            !OidIsValid(getExtensionOfObject(ProcedureRelationId, marker)) &&
            read_marker(marker, &unused))
        {
            drop_marker(marker, InvalidOid);
            has_dropped = true;
        }
    }
    if (!has_dropped)
        none_as_of = now;
}

static Oid
create_marker(const Declaration *declared, Oid owner)
{
    Oid schema = schema_for_marker(declared);
    const char *schema_name = hold_schema_name(schema);
    const char *name = free_name_in(schema, declared);
    const char *element = hold_type_name(llast_oid(declared->parts));
    const char *procedure = psprintf(
        "%s(%s)", quote_qualified_identifier(schema_name, name),
        kind_of(declared) == KIND_MAP
            ? psprintf("key %s, value %s", hold_type_name(linitial_oid(declared->parts)), element)
            : psprintf("element %s", element));
    Oid marker;

    run_statement(psprintf("CREATE PROCEDURE %s LANGUAGE sql "
                           "BEGIN ATOMIC SELECT %s.exparray_declaration(%s); END",
                           procedure, quote_identifier(hold_schema_name(home_schema())),
                           arguments_for(declared)),
                  InvalidOid);
    run_statement(psprintf("ALTER PROCEDURE %s OWNER TO %s", procedure,
                           quote_identifier(GetUserNameFromId(owner, false))),
                  InvalidOid);
    marker = function_in_schema(schema, name, declared->parts);
    if (!says(marker, declared))
        ereport(ERROR,
                (errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                 errmsg("procedure %s would rest on an object that is not exparray's", procedure)));
    return marker;
}

/* A marker is never altered: its owner could give its name to another procedure meanwhile. */
void
write_marker(Oid type)
{
    Oid bundle = bundle_of(type);
    Oid marker = marker_of(type);
    Declaration declared;
    Caller caller;

    if (!OidIsValid(bundle))
        return;
    declared = declaration_of(type);
    declared.bundle = get_extension_name(bundle);
    if (declared.reference_name == NULL)
        declared.reference_name = usual_reference_name(declared.name);
    if (says(marker, &declared) &&
        oid_column(PROCOID, marker, Anum_pg_proc_proowner) == owner_of_type(type))
        return;
    caller = take_superuser_rights();
    if (OidIsValid(marker))
        drop_marker(marker, bundle);
    drop_stale_markers();
    marker = create_marker(&declared, owner_of_type(type));
    CreateComments(marker, ProcedureRelationId, 0, GetComment(type, TypeRelationId, 0));
    tie_marker(marker, bundle);
    return_to(caller);
}
