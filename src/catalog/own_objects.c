#include "postgres.h"

#include "catalog/pg_language.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "catalog/column.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"

const char *
library_symbol(Oid function)
{
    const char *library;
    const char *separator;

    if (oid_column(PROCOID, function, Anum_pg_proc_prolang) != ClanguageId)
        return NULL;
    library = text_column(PROCOID, function, Anum_pg_proc_probin);
    if (library == NULL)
        return NULL;
    separator = last_dir_separator(library);
    if (strcmp(separator != NULL ? separator + 1 : library, "exparray") != 0)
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

/* ALTER TYPE ... SET SCHEMA moves the type alone. */
static Oid
schema_of_functions(Oid type)
{
    return get_func_namespace(input_function_of(type));
}

static void
require_symbol(Oid function, const char *symbol, Oid type, const char *name)
{
    const char *found = library_symbol(function);

    if (found == NULL || strcmp(found, symbol) != 0)
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                        errmsg("could not find %s for type %s", name, format_type_be(type)),
                        errdetail("It was dropped, or replaced by another of that name."),
                        errhint("A superuser can restore it with exparray_update_types().")));
}

Oid
function_of_type(Oid type, const char *name, const List *argument_types)
{
    oidvector *types = buildoidvector(NULL, list_length(argument_types));
    Oid function;

    for (int i = 0; i < list_length(argument_types); i++)
        types->values[i] = list_nth_oid(argument_types, i);
    function = GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
                               PointerGetDatum(types), ObjectIdGetDatum(schema_of_functions(type)));
    if (oid_column(PROCOID, function, Anum_pg_proc_prorettype) != type)
        function = InvalidOid;
    require_symbol(function, name, type, name);
    return function;
}

Oid
operator_of_type(Oid type, const char *name, const char *symbol)
{
    Oid found = GetSysCacheOid4(OPERNAMENSP, Anum_pg_operator_oid, CStringGetDatum(name),
                                ObjectIdGetDatum(type), ObjectIdGetDatum(type),
                                ObjectIdGetDatum(schema_of_functions(type)));

    require_symbol(function_of_own_operator(found, type), symbol, type, name);
    return found;
}
