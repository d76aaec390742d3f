#include "postgres.h"

#include "catalog/dependency.h"
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "declare/extensions.h"
#include "declare/map_pairs.h"
#include "declare/pair_words.h"
#include "declare/type_words.h"

#define IMMUTABLE_LABELS "IMMUTABLE PARALLEL SAFE"
#define STABLE_LABELS "STABLE PARALLEL SAFE"

Oid
wider_map(MapParts parts, Oid schema)
{
    ListCell *cell;

    if ((parts.value != INT2OID && parts.value != INT4OID) ||
        (parts.key != INT8OID && parts.key != TEXTOID))
        return InvalidOid;
    foreach (cell, all_map_types())
    {
        Oid other = lfirst_oid(cell);

        if (map_parts_of(other).key == parts.key && map_parts_of(other).value == INT8OID &&
            is_standard_type(other) && schema_of_functions(other) == schema)
            return other;
    }
    return InvalidOid;
}

/* A member must depend on no type that can be dropped without its extension. */
static List *
lasting_as_long_as(Oid map, const List *types)
{
    Oid extension = getExtensionOfObject(TypeRelationId, map);
    List *lasting = NIL;
    const ListCell *cell;

    foreach (cell, types)
        if (lfirst_oid(cell) != map &&
            (is_standard_type(lfirst_oid(cell)) ||
             (OidIsValid(extension) &&
              getExtensionOfObject(TypeRelationId, lfirst_oid(cell)) == extension)))
            lasting = lappend_oid(lasting, lfirst_oid(cell));
    return lasting;
}

static List *
with_map_cast(List *words, const char *direction, Oid source, Oid target)
{
    return with_cast(words, direction, types_held_by(source), types_held_by(target));
}

/* Which of its target's shared functions a cast can use, as the suffix of its name; or NULL. */
static const char *
shared_suffix(const List *cast)
{
    const char *labels = word_text(cast, "cast labels");

    if (labels != NULL && strcmp(labels, IMMUTABLE_LABELS) == 0)
        return "cast";
    return labels != NULL && strcmp(labels, STABLE_LABELS) == 0 ? "conv" : NULL;
}

List *
with_shared_casts(List *words, Oid map)
{
    bool is_immutable = false;
    bool is_stable = false;
    ListCell *cell;

    foreach (cell, OidIsValid(map) ? lasting_as_long_as(map, all_map_types()) : NIL)
    {
        const char *suffix = shared_suffix(with_map_cast(NIL, "cast", lfirst_oid(cell), map));

        is_immutable |= suffix != NULL && strcmp(suffix, "cast") == 0;
        is_stable |= suffix != NULL && strcmp(suffix, "conv") == 0;
    }
    words = with_condition(words, "immutable casts", is_immutable);
    return with_condition(words, "stable casts", is_stable);
}

/* Its name if the target has that function, or else NULL. */
static const char *
shared_function(Oid target, const char *suffix)
{
    Oid schema = schema_of_functions(target);
    const char *name = suffix != NULL ? psprintf("%s_%s", declared_name(target), suffix) : NULL;
    Oid function =
        name != NULL ? function_in_schema(schema, name, list_make1_oid(ANYELEMENTOID)) : InvalidOid;

    if (!has_symbol(function, "expmap_cast") || get_func_rettype(function) != target)
        return NULL;
    return quote_qualified_identifier(get_namespace_name(schema), name);
}

/*
 * A function of its own lies beside the map's others, whichever way it casts. That from the wider
 * map has one, since views of release 1.2 may call it.
 */
static List *
add_cast(List *casts, Oid map, Oid source, Oid target)
{
    List *words = with_map_cast(NIL, "cast", source, target);
    Oid schema = schema_of_functions(map);
    bool may_share =
        target == map ? source != wider_map(map_parts_of(map), schema) : is_standard_type(target);

    if (!find_word(words, "cast")->holds)
        return casts;
    words = with_word(words, "source", type_name(source));
    words = with_word(words, "target", type_name(target));
    words = with_word(words, "shared cast",
                      may_share ? shared_function(target, shared_suffix(words)) : NULL);
    words =
        with_word(words, "own cast",
                  quote_qualified_identifier(get_namespace_name(schema), declared_name(target)));
    return lappend(casts, words);
}

List *
words_of_map_casts(Oid map)
{
    List *casts = NIL;
    ListCell *cell;

    foreach (cell, lasting_as_long_as(map, all_map_types()))
    {
        casts = add_cast(casts, map, lfirst_oid(cell), map);

        /* Each standard map makes the casts to itself. */
        if (!is_standard_type(map))
            casts = add_cast(casts, map, map, lfirst_oid(cell));
    }
    return casts;
}

/* The part of a standard map that takes such elements, which the parser would make floats. */
static Oid
widened(Oid element)
{
    if (element == INT2OID || element == INT4OID)
        return INT8OID;
    return element == FLOAT4OID ? FLOAT8OID : element;
}

typedef struct Uses
{
    bool is_counted;
    bool is_numbered;
} Uses;

/* Beside the standard maps, those have the functions for the standard arrays of narrow numbers. */
static Uses
uses_of(Oid map, Oid element, bool is_declared_array)
{
    MapParts parts = map_parts_of(map);
    bool widens = !is_declared_array && schema_of_functions(map) == home_schema();
    Oid key = widens && widened(element) == INT8OID ? INT8OID : element;
    Oid value = widens ? widened(element) : element;

    return (Uses){parts.key == key && parts.value == INT8OID,
                  parts.key == INT8OID && parts.value == value};
}

static List *
with_uses(List *words, Uses uses)
{
    words = with_condition(words, "is counted", uses.is_counted);
    return with_condition(words, "is numbered", uses.is_numbered);
}

List *
words_of_map_arrays(Oid map)
{
    List *arrays = lasting_as_long_as(map, all_exparray_types());
    List *pairs = NIL;
    ListCell *cell;

    foreach (cell, list_concat_unique_oid(list_make3_oid(INT2OID, INT4OID, FLOAT4OID),
                                          types_held_by(map)))
        arrays = lappend_oid(arrays, get_array_type(lfirst_oid(cell)));
    foreach (cell, arrays)
    {
        Oid array = lfirst_oid(cell);
        Uses uses = uses_of(map, element_if_exists(array),
                            is_collection_if_exists(array) && !is_standard_type(array));

        if (uses.is_counted || uses.is_numbered)
            pairs = lappend(pairs, with_uses(with_word(NIL, "other type", type_name(array)), uses));
    }
    return pairs;
}

static bool
is_made_of_elements(Oid map, Oid exparray)
{
    Uses uses = uses_of(map, element_if_exists(exparray), true);

    return uses.is_counted || uses.is_numbered;
}

static List *
add_partner(List *partners, Oid type, Oid other)
{
    return other != type && OidIsValid(bundle_of(other)) && lock_as_partner(type, other)
               ? lappend_oid(partners, other)
               : partners;
}

List *
declared_map_partners_of(Oid type)
{
    MapParts own = map_parts_of(type);
    bool is_map = OidIsValid(own.key);
    const List *exparrays = all_exparray_types();
    const List *keys = is_map ? castable_types(getBaseType(own.key), exparrays) : NIL;
    const List *values = is_map ? castable_types(getBaseType(own.value), exparrays) : NIL;
    List *partners = NIL;
    const ListCell *cell;

    foreach (cell, all_map_types())
    {
        MapParts other = map_parts_of(lfirst_oid(cell));

        if (is_map ? may_be_cast(own.key, other.key, keys) &&
                         may_be_cast(own.value, other.value, values)
                   : is_made_of_elements(lfirst_oid(cell), type))
            partners = add_partner(partners, type, lfirst_oid(cell));
    }
    foreach (cell, is_map ? exparrays : NIL)
        if (is_made_of_elements(type, lfirst_oid(cell)))
            partners = add_partner(partners, type, lfirst_oid(cell));
    return partners;
}

List *
with_declared_source(List *words, Oid target, Oid source)
{
    bool is_from_array = is_map_type(target) && !is_map_type(source);

    words = with_word(words, "other type", type_name(source));
    words = with_uses(words,
                      is_from_array ? uses_of(target, element_if_exists(source), true) : (Uses){0});
    if (is_map_type(target) != is_map_type(source))
        return with_condition(words, "inward", false);
    return with_map_cast(words, "inward", source, target);
}

bool
is_made_from(Oid map, Oid exparray)
{
    Oid schema = schema_of_functions(map);
    Uses uses = uses_of(map, element_if_exists(exparray), true);

    return (uses.is_counted || uses.is_numbered) &&
           OidIsValid(function_in_schema(schema, uses.is_counted ? "expmap_count" : "expmap",
                                         list_make1_oid(exparray)));
}
