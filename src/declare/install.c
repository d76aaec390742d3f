/* What the scripts call. It brings an extension to this version from nothing, or from any release.
 */
#include "postgres.h"

#include "catalog/pg_event_trigger.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "utils/lsyscache.h"

#include "base/server_version.h"
#include "catalog/column.h"
#include "catalog/dependents.h"
#include "declare/complete.h"
#include "declare/declare.h"
#include "declare/extensions.h"
#include "declare/grants.h"
#include "declare/held_names.h"
#include "declare/older_functions.h"
#include "declare/rights.h"
#include "declare/statements.h"
#include "declare/template.h"
#include "declare/type_words.h"

static Caller
begin_script(const char *name)
{
    Caller caller;

    if (!creating_extension || CurrentExtensionObject != get_extension_oid(name, true))
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("only a script of extension \"%s\" can install it", name)));
    require_superuser("install exparray");
    require_updated_database();
    caller = take_superuser_rights();
    hold_home_schemas();
    return caller;
}

/* No command changes the tags of an event trigger, so each release makes its own anew. */
static void
drop_event_triggers(Oid extension)
{
    ListCell *cell;

    foreach (cell, dependents_of(ExtensionRelationId, extension, EventTriggerRelationId))
        if (library_symbol(oid_column(EVENTTRIGGEROID, lfirst_oid(cell),
                                      Anum_pg_event_trigger_evtfoid)) != NULL)
            drop_member(&(ObjectAddress){EventTriggerRelationId, lfirst_oid(cell), 0});
}

static List *
with_schema(const char *word, Oid extension)
{
    return with_word(NIL, word,
                     quote_identifier(get_namespace_name(schema_of_extension(extension))));
}

static bool
has_standard_type(const List *parts)
{
    ListCell *cell;

    foreach (cell, lasting_types())
        if (equal(types_held_by(lfirst_oid(cell)), parts) && is_standard_type(lfirst_oid(cell)))
            return true;
    return false;
}

static void
create_standard_type(List *parts)
{
    const char *name = usual_type_name(parts);

    if (!has_standard_type(parts))
        create_bare_type(&(Declaration){.parts = parts,
                                        .schema = home_schema(),
                                        .name = name,
                                        .type_schema = home_schema(),
                                        .type_name = name},
                         CurrentExtensionObject);
}

/* The functions of one type return others, so all the types are created before any is completed. */
static void
create_standard_types(void)
{
    static const Oid keys[] = {INT8OID, TEXTOID};
    static const Oid values[] = {BOOLOID, INT8OID, FLOAT8OID, NUMERICOID, TEXTOID, JSONBOID};
    ListCell *cell;

    foreach (cell, standard_elements())
        create_standard_type(list_make1_oid(lfirst_oid(cell)));
    for (Size k = 0; k < lengthof(keys); k++)
        for (Size v = 0; v < lengthof(values); v++)
            create_standard_type(list_make2_oid(keys[k], values[v]));
}

SQL_FUNCTION(exparray_install)
{
    Caller caller = begin_script("exparray");
    Oid extension = CurrentExtensionObject;

    /* The rights to declare came with the maps. */
    List *words = with_condition(with_schema("home", extension), "has rights",
                                 OidIsValid(own_function_named("expmap_subscript_handler")));

    words = with_condition(words, "has references",
                           OidIsValid(own_function_named("exparray_ref_subscript_handler")));
    drop_event_triggers(extension);
    update_shared_signatures(extension);
    run_templates(shared_templates, words, InvalidOid, extension);
    drop_retired_functions(extension);
    make_grants_restorable();
    drop_leftover_families();
    create_standard_types();
    complete_all_types();
    if (OidIsValid(get_extension_oid("exparray_compat", true)))
        run_statement("ALTER EXTENSION exparray_compat UPDATE", InvalidOid);
    return_to(caller);
    PG_RETURN_VOID();
}

SQL_FUNCTION(exparray_compat_install)
{
    Caller caller = begin_script("exparray_compat");
    Oid extension = CurrentExtensionObject;
    ListCell *cell;

    drop_event_triggers(extension);
    run_templates(compat_shared_templates, with_schema("compat schema", extension), InvalidOid,
                  extension);
    drop_retired_functions(extension);
    foreach (cell, lasting_types())
        add_compat_names(lfirst_oid(cell));
    return_to(caller);
    PG_RETURN_VOID();
}
