#include "postgres.h"

#include "access/htup_details.h"
#include "access/xact.h"
#include "catalog/pg_type.h"
#include "commands/defrem.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "catalog/dependents.h"
#include "catalog/reference_types.h"
#include "catalog/update_row.h"
#include "declare/extensions.h"
#include "declare/follow_elements.h"
#include "declare/held_names.h"
#include "declare/references.h"
#include "declare/statements.h"
#include "declare/template.h"

/* As the templates have it. The server leaves the lower-case letters to extensions. */
#define OUR_CATEGORY 'x'

const char *
usual_reference_name(const char *declared_name)
{
    return psprintf("%s_ref", declared_name);
}

/*
 * The server renames a built-in array type that is in the way. A sequence has no type, but cannot
 * be restored beside one of its name.
 */
static bool
is_taken(Oid schema, const char *name)
{
    Oid namesake = type_in_schema(schema, name);

    return OidIsValid(namesake) ? !OidIsValid(get_element_type(namesake))
                                : OidIsValid(get_relname_relid(name, schema));
}

static const char *
free_reference_name(Oid schema, const char *declared_name)
{
    const char *name = usual_reference_name(declared_name);

    for (int number = 2; is_taken(schema, name); number++)
        name = makeObjectName(declared_name, NULL, psprintf("ref%d", number));
    return name;
}

void
require_free_reference_name(Oid schema, const char *declared_name)
{
    const char *name = usual_reference_name(declared_name);

    if (is_taken(schema, name))
        ereport(ERROR, (errcode(ERRCODE_DUPLICATE_OBJECT),
                        errmsg("%s %s already exists",
                               OidIsValid(get_relname_relid(name, schema)) ? "relation" : "type",
                               quote_qualified_identifier(get_namespace_name(schema), name)),
                        errdetail("The reference type of %s needs that name.",
                                  quote_identifier(declared_name)),
                        errhint("Rename it or drop it.")));
}

void
rename_reference(Oid type, const char *name)
{
    Oid reference = reference_type_of(type);

    if (strcmp(bare_type_name(reference), name) == 0)
        return;
    RenameTypeInternal(reference, name, schema_of_type(reference));
    CommandCounterIncrement();
}

Oid
free_name_of_reference(Oid reference)
{
    Oid type = collection_behind(reference);

    if (!OidIsValid(bundle_of(type)))
        return InvalidOid;
    rename_reference(type, free_reference_name(schema_of_type(reference), declared_name(type)));
    return type;
}

List *
with_reference_words(List *words, const Declaration *declared, Oid type)
{
    Oid reference = OidIsValid(type) ? reference_type_of(type) : InvalidOid;
    const char *schema = get_namespace_name(declared->schema);
    bool is_map = kind_of(declared) == KIND_MAP;

    words = with_condition(words, "new ref", !OidIsValid(reference));
    words = with_word(words, "ref",
                      OidIsValid(reference)
                          ? hold_type_name(reference)
                          : quote_qualified_identifier(
                                schema, free_reference_name(declared->schema, declared->name)));
    words = with_word(words, "ref in",
                      quote_qualified_identifier(schema, psprintf("%s_name", declared->name)));
    words =
        with_word(words, "ref collatable", OidIsValid(get_typcollation(type)) ? "true" : "false");
    words = with_condition(words, "map", is_map);
    if (is_map)
        words = with_word(with_word(words, "array", NULL), "any collation", "");
    words = with_word(words, "kind", is_map ? "expmap" : "exparray");
    return with_word(words, "argument", is_map ? "m" : "a");
}

static void
set_category(Oid type, bool is_preferred)
{
    HeapTuple row = SearchSysCacheCopy1(TYPEOID, ObjectIdGetDatum(type));
    Form_pg_type facts = (Form_pg_type)GETSTRUCT(row);

    if (facts->typcategory == OUR_CATEGORY && facts->typispreferred == is_preferred)
        return;
    facts->typcategory = OUR_CATEGORY;
    facts->typispreferred = is_preferred;
    update_catalog_row(TypeRelationId, row);
}

/*
 * Where a reference could go to the collection's own function or to a polymorphic one, the parser
 * takes the one with a preferred type. A category of our own keeps that preference away from the
 * literals of other types. No command alters either, and a domain copies its base's category.
 */
static void
make_preferred(Oid type, bool is_preferred)
{
    ListCell *cell;

    set_category(type, is_preferred);
    foreach (cell, dependents_of(TypeRelationId, type, TypeRelationId))
        if (get_typtype(lfirst_oid(cell)) == TYPTYPE_DOMAIN &&
            getBaseType(lfirst_oid(cell)) == getBaseType(type))
            make_preferred(lfirst_oid(cell), false);
}

void
declare_reference(Oid type, const List *words, Oid extension)
{
    Oid reference;

    /* Only a marker can tell a restore of another name. */
    if (!OidIsValid(reference_type_of(type)) && !is_bundle(extension))
        require_free_reference_name(schema_of_functions(type), declared_name(type));
    make_preferred(type, true);
    run_templates(reference_templates, words, type, extension);
    reference = reference_type_of(type);
    set_membership(&(ObjectAddress){TypeRelationId, reference, 0}, extension);
    give_collation(reference, get_typcollation(type));
}
