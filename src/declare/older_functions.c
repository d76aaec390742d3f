#include "postgres.h"

#include "access/htup_details.h"
#include "access/xact.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_opfamily.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"

#include "base/server_version.h"
#include "catalog/column.h"
#include "catalog/dependents.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "catalog/update_row.h"
#include "declare/extensions.h"
#include "declare/older_functions.h"

/* A database that has not been updated still calls these, and is told to update. */
#define RETIRED_SYMBOLS(each)                                                                      \
    each(exparray_complete_type) each(exparray_declare_objects) each(exparray_declare_type)        \
        each(exparray_drop_together) each(exparray_element_abilities)                              \
            each(exparray_element_can_change) each(exparray_element_cast)                          \
                each(exparray_follow_elements) each(exparray_pair_words)                           \
                    each(exparray_run_template) each(exparray_words) each(expmap_declare_type)

#define AS_REFUSAL(name)                                                                           \
    SQL_FUNCTION(name)                                                                             \
    {                                                                                              \
        refuse_until_updated();                                                                    \
    }
#define AS_STRING(name) #name,

RETIRED_SYMBOLS(AS_REFUSAL)

static bool
is_among(const char *name, const char *const *names)
{
    while (*names != NULL && strcmp(*names, name) != 0)
        names++;
    return *names != NULL;
}

bool
is_retired_function(const char *name)
{
    static const char *const in_c[] = {RETIRED_SYMBOLS(AS_STRING) NULL};
    static const char *const in_sql[] = {"exparray_extend_type",
                                         "exparray_type_templates",
                                         "exparray_function_templates",
                                         "exparray_operator_templates",
                                         "exparray_pair_templates",
                                         "expmap_type_templates",
                                         "expmap_function_templates",
                                         "exparray_compat_extend",
                                         "exparray_compat_templates",
                                         "exparray_compat_pair_templates",
                                         NULL};

    return is_among(name, in_c) || is_among(name, in_sql);
}

/* Which argument is only looked for, or 0. It had the element's type, and so met a domain's check.
 */
static int
sought_argument(const char *name)
{
    static const char *const second[] = {
        "exparray_position", "exparray_positions", "exparray_remove", "exparray_replace",
        "exparray_has",      "exparray_bsearch",   "exparray_bisect", NULL};
    static const char *const third[] = {"exparray_filter", "exparray_where", NULL};

    return is_among(name, second) ? 1 : is_among(name, third) ? 2 : 0;
}

bool
update_signature(const char *name, Oid *types, int count)
{
    static const char *const creators[] = {"exparray_create_type", "expmap_create_type", NULL};
    int sought = sought_argument(name);

    if (is_among(name, creators) && count > 1 && types[0] == REGTYPEOID)
    {
        for (int i = 0; i < count - 1; i++)
            types[i] = ANYCOMPATIBLEOID;
        return true;
    }
    if (sought == 0 || sought >= count || !OidIsValid(types[sought]) ||
        !is_collection_if_exists(types[0]) || types[sought] != element_if_exists(types[0]) ||
        getBaseType(types[sought]) == types[sought])
        return false;
    types[sought] = getBaseType(types[sought]);
    return true;
}

/* A function that is replaced next gets its dependencies anew. */
static void
update_in_catalog(Oid function)
{
    HeapTuple row = SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(function));
    Form_pg_proc facts = (Form_pg_proc)GETSTRUCT(row);
    Oid namesake;

    if (!update_signature(NameStr(facts->proname), facts->proargtypes.values, facts->pronargs))
        return;

    /* The templates refuse that one, and say what to do. */
    namesake = GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, NameGetDatum(&facts->proname),
                               PointerGetDatum(&facts->proargtypes),
                               ObjectIdGetDatum(facts->pronamespace));
    if (OidIsValid(namesake))
        return;
    update_catalog_row(ProcedureRelationId, row);
}

void
update_shared_signatures(Oid extension)
{
    ListCell *cell;

    foreach (cell, dependents_of(ExtensionRelationId, extension, ProcedureRelationId))
        if (superuser_arg(oid_column(PROCOID, lfirst_oid(cell), Anum_pg_proc_proowner)))
            update_in_catalog(lfirst_oid(cell));
}

void
update_signatures_of(Oid type)
{
    ListCell *cell;

    foreach (cell, dependents_of(TypeRelationId, type, ProcedureRelationId))
        if (library_symbol(lfirst_oid(cell)) != NULL)
            update_in_catalog(lfirst_oid(cell));
}

/* In place, since views and indexes may rest on the operator. They keep its old function. */
void
update_operator(Oid operator_oid, Oid type)
{
    Oid old = function_of_own_operator(operator_oid, type);
    const char *name = has_symbol(old, "exparray_add")        ? "exparray_plus"
                       : has_symbol(old, "exparray_subtract") ? "exparray_minus"
                                                              : NULL;
    Oid successor;
    HeapTuple row;

    if (name == NULL || get_func_rettype(old) != type)
        return;
    successor =
        find_own_function(schema_of_functions(type), name, list_make2_oid(type, type), type);
    if (!OidIsValid(successor))
        return;
    row = SearchSysCacheCopy1(OPEROID, ObjectIdGetDatum(operator_oid));
    ((Form_pg_operator)GETSTRUCT(row))->oprcode = successor;
    update_catalog_row(OperatorRelationId, row);
    changeDependencyFor(OperatorRelationId, operator_oid, ProcedureRelationId, old, successor);
    CommandCounterIncrement();
}

/* Together, since some of them call others. */
void
drop_retired_functions(Oid extension)
{
    ObjectAddresses *retired = new_object_addresses();
    ListCell *cell;

    foreach (cell, dependents_of(ExtensionRelationId, extension, ProcedureRelationId))
        if (getExtensionOfObject(ProcedureRelationId, lfirst_oid(cell)) == extension &&
            is_retired_function(get_func_name(lfirst_oid(cell))) &&
            !is_collection_if_exists(get_func_rettype(lfirst_oid(cell))))
            add_exact_object_address(&(ObjectAddress){ProcedureRelationId, lfirst_oid(cell), 0},
                                     retired);
    performMultipleDeletions(retired, DROP_RESTRICT, PERFORM_DELETION_INTERNAL);
    CommandCounterIncrement();
}

/* Nothing says whose an empty family was. Ours have the usual name, or come with one for GIN. */
void
drop_leftover_families(void)
{
    SPI_connect();
    SPI_execute(
        "WITH empty AS ("
        "  SELECT * FROM pg_opfamily AS f WHERE oid >= '16384' AND opfname ~ '_ops$'"
        "  AND NOT EXISTS (SELECT FROM pg_depend WHERE (refclassid, refobjid) = (f.tableoid, f.oid)"
        "                  OR (classid, objid, deptype) = (f.tableoid, f.oid, 'e')))"
        "SELECT oid FROM empty WHERE opfname ~ '^exp(array|map)_' OR (opfname, opfnamespace) IN ("
        "  SELECT opfname, opfnamespace FROM empty GROUP BY 1, 2 HAVING count(*) > 1"
        "  AND bool_or(opfmethod = (SELECT oid FROM pg_am WHERE amname = 'gin')))",
        false, 0);
    for (uint64 i = 0; i < SPI_processed; i++)
    {
        bool isnull;
        Datum family = SPI_getbinval(SPI_tuptable->vals[i], SPI_tuptable->tupdesc, 1, &isnull);

        drop_member(&(ObjectAddress){OperatorFamilyRelationId, DatumGetObjectId(family), 0});
    }
    SPI_finish();
}
