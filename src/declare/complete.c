#include "postgres.h"

#include "access/htup_details.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/namespace.h"
#include "catalog/pg_cast.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "tcop/utility.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "base/server_version.h"
#include "catalog/column.h"
#include "catalog/map_types.h"
#include "catalog/update_row.h"
#include "declare/complete.h"
#include "declare/extensions.h"
#include "declare/follow_elements.h"
#include "declare/held_names.h"
#include "declare/map_pairs.h"
#include "declare/map_words.h"
#include "declare/marker.h"
#include "declare/older_functions.h"
#include "declare/pair_words.h"
#include "declare/references.h"
#include "declare/rights.h"
#include "declare/statements.h"
#include "declare/template.h"
#include "declare/type_words.h"

static List *
words_of(const Declaration *declared, Oid type)
{
    return with_reference_words(kind_of(declared) == KIND_MAP ? words_of_map(declared, type)
                                                              : words_of_array(declared, type),
                                declared, type);
}

List *
held_words_of(Oid type)
{
    Declaration declared;

    hold_home_schemas();
    hold_names_of(type);
    declared = declaration_of(type);
    return words_of(&declared, type);
}

Oid
create_bare_type(const Declaration *wanted, Oid extension)
{
    ListCell *cell;

    hold_home_schemas();
    hold_schema_name(wanted->schema);
    hold_schema_name(wanted->type_schema);
    foreach (cell, wanted->parts)
        hold_type_name(lfirst_oid(cell));
    run_templates(kind_of(wanted) == KIND_MAP ? map_templates : type_templates,
                  words_of(wanted, InvalidOid), InvalidOid, extension);
    return type_in_schema(wanted->type_schema, wanted->type_name);
}

void
weaken_implicit_casts_to(Oid type)
{
    ListCell *cell;

    foreach (cell, casts_of(type))
    {
        const FormData_pg_cast *cast = lfirst(cell);
        HeapTuple row;

        if (cast->casttarget != type || cast->castcontext != COERCION_CODE_IMPLICIT ||
            has_symbol(cast->castfunc, "exparray_ref_value") ||
            object_ownercheck(TypeRelationId, cast->castsource, owner_of_type(type)))
            continue;
        ereport(WARNING,
                (errmsg("the cast from %s to %s is an assignment cast, not an implicit one",
                        format_type_be(cast->castsource), format_type_be(type)),
                 errdetail("It would make operators of the first type ambiguous for everyone.")));
        row = SearchSysCacheCopy2(CASTSOURCETARGET, ObjectIdGetDatum(cast->castsource),
                                  ObjectIdGetDatum(type));
        ((Form_pg_cast)GETSTRUCT(row))->castcontext = COERCION_CODE_ASSIGNMENT;
        update_catalog_row(CastRelationId, row);
    }
}

static Oid
extension_for(Oid type)
{
    Oid extension = getExtensionOfObject(TypeRelationId, type);
    Oid schema = schema_of_functions(type);

    /* Its objects would join exparray too, and a cascade from its element would then drop that. */
    if (extension == get_extension_oid("exparray", false) && !is_standard_type(type))
        ereport(ERROR, (errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                        errmsg("type %s was added to extension \"exparray\"", format_type_be(type)),
                        errhint("Take it out with ALTER EXTENSION exparray DROP TYPE.")));
    if (OidIsValid(extension))
        return extension;
    extension =
        create_bundle(usual_bundle_name(schema, declared_name(type)), schema, owner_of_type(type));
    set_membership(&(ObjectAddress){TypeRelationId, type, 0}, extension);
    weaken_implicit_casts_to(type);
    return extension;
}

static void
run_for_each(const List *pairs, const char *const *templates, const List *words, Oid type,
             Oid extension)
{
    const ListCell *cell;

    foreach (cell, pairs)
        run_templates(templates, list_concat_copy(words, lfirst(cell)), type, extension);
}

void
add_compat_names(Oid type)
{
    Oid extension = get_extension_oid("exparray_compat", true);
    List *words;
    Oid schema = schema_of_functions(type);

    if (!OidIsValid(extension) || is_map_type(type) ||
        !OidIsValid(getExtensionOfObject(TypeRelationId, type)))
        return;
    words = held_words_of(type);
    if (is_standard_type(type))
        schema = schema_of_extension(extension);
    else if (!OidIsValid(extension = compat_bundle_of(type)))
        extension = create_compat_bundle(type);
    words = with_word(words, "compat schema", quote_identifier(get_namespace_name(schema)));
    run_templates(compat_type_templates, words, type, extension);
    if (is_standard_type(type))
        run_for_each(words_of_pairs(type), compat_pair_templates, words, type, extension);
}

void
complete_type(Oid type)
{
    const List *words = held_words_of(type);
    Oid extension = extension_for(type);

    if (is_map_type(type))
    {
        run_templates(map_templates, words, type, extension);
        run_templates(map_object_templates, words, type, extension);
        declare_reference(type, words, extension);
        run_for_each(words_of_map_casts(type), map_pair_templates, words, type, extension);
        run_for_each(words_of_map_arrays(type), map_array_templates, words, type, extension);
    }
    else
    {
        follow_collation(type);
        update_signatures_of(type);
        run_templates(type_templates, words, type, extension);
        run_templates(type_object_templates, words, type, extension);
        declare_reference(type, words, extension);
        run_for_each(words_of_pairs(type), pair_templates, words, type, extension);
        add_compat_names(type);
    }
    follow_element(type);
}

void
add_declared_cast(Oid target, Oid source)
{
    List *words = held_words_of(target);

    hold_names_of(source);
    words = with_word(words, "owner",
                      quote_identifier(GetUserNameFromId(owner_of_type(target), false)));
    run_templates(declared_pair_templates, with_declared_source(words, target, source), target,
                  InvalidOid);
}

List *
all_declared_partners_of(Oid type)
{
    return list_concat(is_map_type(type) ? NIL : declared_partners_of(type),
                       declared_map_partners_of(type));
}

void
add_declared_casts(Oid type)
{
    ListCell *cell;

    if (!OidIsValid(bundle_of(type)))
        return;
    foreach (cell, all_declared_partners_of(type))
    {
        add_declared_cast(type, lfirst_oid(cell));
        add_declared_cast(lfirst_oid(cell), type);
    }
}

/* Releases up to 1.2 could declare such a type. It goes when its session ends. */
static bool
is_temporary(Oid type)
{
    ListCell *cell;

    foreach (cell, lcons_oid(type, types_held_by(type)))
        if (isAnyTempNamespace(schema_of_type(lfirst_oid(cell))))
            return true;
    return false;
}

List *
lasting_types(void)
{
    List *types = list_concat(all_exparray_types(), all_map_types());
    ListCell *cell;

    foreach (cell, types)
        if (is_temporary(lfirst_oid(cell)))
            types = foreach_delete_current(types, cell);
    list_sort(types, list_oid_cmp);
    return types;
}

static void
for_each_lasting_type(void (*action)(Oid type))
{
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "exparray update", ALLOCSET_DEFAULT_SIZES);
    ListCell *cell;

    foreach (cell, lasting_types())
    {
        MemoryContext previous = MemoryContextSwitchTo(scratch);

        LockDatabaseObject(TypeRelationId, lfirst_oid(cell), 0, AccessShareLock);
        if (is_collection_if_exists(lfirst_oid(cell)))
            action(lfirst_oid(cell));
        MemoryContextSwitchTo(previous);
        MemoryContextReset(scratch);
    }
    MemoryContextDelete(scratch);
}

void
complete_all_types(void)
{
    for_each_lasting_type(complete_type);
    for_each_lasting_type(write_marker);
    for_each_lasting_type(add_declared_casts);
}

SQL_FUNCTION(exparray_update_types)
{
    Caller caller;

    require_superuser("update the exparray types");
    PreventCommandIfReadOnly("CREATE FUNCTION");
    require_updated_database();
    caller = take_superuser_rights();
    complete_all_types();
    return_to(caller);
    PG_RETURN_VOID();
}
