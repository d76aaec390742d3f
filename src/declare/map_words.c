#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "catalog/map_types.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "declare/map_words.h"
#include "declare/type_words.h"

/* A value that can gain an equality gets the operators; see follow_elements.c. */
static List *
add_parts(List *words, MapParts parts)
{
    words = with_word(words, "key", type_name(parts.key));
    words = with_word(words, "key base", type_name(getBaseType(parts.key)));
    words = with_word(words, "keys", type_name(get_array_type(parts.key)));
    words = with_word(words, "value", type_name(parts.value));
    words = with_word(words, "step literal",
                      quote_literal_cstr(psprintf("%s(internal, %s, %s)", word_text(words, "step"),
                                                  type_name(parts.key), type_name(parts.value))));
    words = with_word(words, "values", type_name(get_array_type(parts.value)));
    return with_condition(words, "equal",
                          type_can_change(parts.value) || type_abilities(parts.value).equal);
}

/* The standard map whose expmap() and expmap_agg() already take these parts in the schema. */
static Oid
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

List *
words_of_map(const Declaration *declared, Oid type)
{
    MapParts parts = {linitial_oid(declared->parts), llast_oid(declared->parts)};
    List *words = words_of_names(declared, type);

    words = with_word(words, "wider map", type_name(wider_map(parts, declared->schema)));
    words = with_condition(words, "widens", parts.value == INT8OID && is_standard_type(type));
    return add_parts(words, parts);
}
