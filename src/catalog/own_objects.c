#include "postgres.h"

#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/dependency.h"
#include "catalog/pg_language.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/catcache.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "catalog/changes.h"
#include "catalog/column.h"
#include "catalog/dependents.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"

bool
is_our_library(const char *path)
{
    const char *separator = last_dir_separator(path);

    return strcmp(separator != NULL ? separator + 1 : path, "exparray") == 0;
}

const char *
library_symbol(Oid function)
{
    const char *library;

    if (oid_column(PROCOID, function, Anum_pg_proc_prolang) != ClanguageId)
        return NULL;
    library = text_column(PROCOID, function, Anum_pg_proc_probin);
    if (library == NULL || !is_our_library(library))
        return NULL;
    return text_column(PROCOID, function, Anum_pg_proc_prosrc);
}

bool
may_own_objects_of(Oid role, Oid type)
{
    return superuser_arg(role) ||
           (OidIsValid(type) &&
            role == oid_column(PROCOID, input_function_of(type), Anum_pg_proc_proowner));
}

/* Anyone can put an operator on a function of ours, with a negator that is not. */
Oid
function_of_own_operator(Oid operator_oid, Oid type)
{
    Oid function = get_opcode(operator_oid);

    if (library_symbol(function) == NULL ||
        !may_own_objects_of(oid_column(OPEROID, operator_oid, Anum_pg_operator_oprowner), type))
        return InvalidOid;
    return function;
}

static oidvector *
signature_of(const List *argument_types)
{
    oidvector *types = buildoidvector(NULL, list_length(argument_types));

    for (int i = 0; i < list_length(argument_types); i++)
        types->values[i] = list_nth_oid(argument_types, i);
    return types;
}

Oid
function_in_schema(Oid schema, const char *name, const List *argument_types)
{
    return GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
                           PointerGetDatum(signature_of(argument_types)), ObjectIdGetDatum(schema));
}

Oid
own_function_named(const char *name)
{
    CatCList *namesakes = SearchSysCacheList1(PROCNAMEARGSNSP, CStringGetDatum(name));
    Oid found = InvalidOid;

    for (int i = 0; i < namesakes->n_members && !OidIsValid(found); i++)
    {
        Oid function = ((Form_pg_proc)GETSTRUCT(&namesakes->members[i]->tuple))->oid;

        if (has_symbol(function, name))
            found = function;
    }
    ReleaseSysCacheList(namesakes);
    return found;
}

static Oid
subscript_handler(void)
{
    return own_function_named("exparray_subscript_handler");
}

static Oid
map_subscript_handler(void)
{
    return own_function_named("expmap_subscript_handler");
}

Oid
home_schema(void)
{
    return get_func_namespace(subscript_handler());
}

static List *
types_subscripted_by(Oid handler)
{
    List *types = dependents_of(ProcedureRelationId, handler, TypeRelationId);

    list_sort(types, list_oid_cmp);
    return types;
}

List *
all_exparray_types(void)
{
    return types_subscripted_by(subscript_handler());
}

List *
all_map_types(void)
{
    return types_subscripted_by(map_subscript_handler());
}

/* Each statement that writes one of our types asks, so the two are remembered. */
bool
is_our_subscript_handler(Oid handler)
{
    static Oid of_arrays;
    static Oid of_maps;
    static uint32 as_of;
    uint32 now = function_changes;

    if (handler < FirstUnpinnedObjectId)
        return false;
    if (as_of != now)
    {
        of_arrays = subscript_handler();
        of_maps = map_subscript_handler();
        as_of = now;
    }
    return handler == of_arrays || handler == of_maps;
}

bool
is_collection_if_exists(Oid type)
{
    return is_our_subscript_handler(oid_column(TYPEOID, type, Anum_pg_type_typsubscript));
}

List *
standard_elements(void)
{
    return list_concat(
        list_make5_oid(BOOLOID, INT2OID, INT4OID, INT8OID, FLOAT4OID),
        list_concat(list_make5_oid(FLOAT8OID, NUMERICOID, TEXTOID, BYTEAOID, UUIDOID),
                    list_make4_oid(DATEOID, TIMESTAMPOID, TIMESTAMPTZOID, JSONBOID)));
}

static bool
holds_standard_parts(Oid type)
{
    const List *held = types_held_by(type);

    return held != NIL && list_difference_oid(held, standard_elements()) == NIL;
}

/*
 * Whoever owns both can add a type to the extension. But not to the home schema without the right
 * to create there, and a schema has only one exparray of each element.
 */
bool
is_standard_type(Oid type)
{
    return getExtensionOfObject(TypeRelationId, type) == get_extension_oid("exparray", false) &&
           holds_standard_parts(type) && schema_of_functions(type) == home_schema();
}

Oid
owner_of_type(Oid type)
{
    return oid_column(TYPEOID, type, Anum_pg_type_typowner);
}

Oid
schema_of_type(Oid type)
{
    return oid_column(TYPEOID, type, Anum_pg_type_typnamespace);
}

Oid
schema_of_functions(Oid type)
{
    return get_func_namespace(input_function_of(type));
}

const char *
declared_name(Oid type)
{
    const char *input = get_func_name(input_function_of(type));

    if (input == NULL)
        elog(ERROR, "cache lookup failed for the input function of type %u", type);
    return pnstrdup(input, strlen(input) - Min(strlen(input), strlen("_in")));
}

bool
has_symbol(Oid function, const char *symbol)
{
    const char *found = library_symbol(function);

    return found != NULL && strcmp(found, symbol) == 0;
}

static void
refuse_missing(Oid type, const char *name)
{
    ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                    errmsg("could not find %s for type %s", name, format_type_be(type)),
                    errdetail("It was dropped, or replaced by another of that name."),
                    errhint("A superuser can restore it with exparray_update_types().")));
}

Oid
find_own_function(Oid schema, const char *name, const List *argument_types, Oid result_type)
{
    Oid function = function_in_schema(schema, name, argument_types);

    if (!has_symbol(function, name) ||
        oid_column(PROCOID, function, Anum_pg_proc_prorettype) != result_type)
        return InvalidOid;
    return function;
}

Oid
function_of_type(Oid type, const char *name, const List *argument_types, Oid result_type)
{
    Oid function = find_own_function(schema_of_functions(type), name, argument_types, result_type);

    if (!OidIsValid(function))
        refuse_missing(type, name);
    return function;
}

Oid
find_operator_between(Oid type, Oid right, const char *name, const char *symbol)
{
    Oid found = GetSysCacheOid4(OPERNAMENSP, Anum_pg_operator_oid, CStringGetDatum(name),
                                ObjectIdGetDatum(type), ObjectIdGetDatum(right),
                                ObjectIdGetDatum(schema_of_functions(type)));

    return has_symbol(function_of_own_operator(found, type), symbol) ? found : InvalidOid;
}

Oid
find_operator_of_type(Oid type, const char *name, const char *symbol)
{
    return find_operator_between(type, type, name, symbol);
}

Oid
operator_of_type(Oid type, const char *name, const char *symbol)
{
    Oid found = find_operator_of_type(type, name, symbol);

    if (!OidIsValid(found))
        refuse_missing(type, name);
    return found;
}
