#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "catalog/map_types.h"
#include "catalog/own_objects.h"
#include "catalog/reference_types.h"
#include "catalog/types.h"
#include "declare/map_pairs.h"
#include "declare/map_words.h"
#include "declare/type_words.h"

static List *
add_parts(List *words, MapParts parts)
{
    Oid keys = standard_type_of(getBaseType(parts.key));

    words =
        with_word(words, "keys ref", OidIsValid(keys) ? type_name(reference_type_of(keys)) : NULL);
    words = with_word(words, "key", type_name(parts.key));
    words = with_word(words, "key base", type_name(getBaseType(parts.key)));
    words = with_word(words, "keys", type_name(get_array_type(parts.key)));
    words = with_word(words, "value", type_name(parts.value));
    words = with_word(words, "step literal",
                      quote_literal_cstr(psprintf("%s(internal, %s, %s)", word_text(words, "step"),
                                                  type_name(parts.key), type_name(parts.value))));
    words = with_word(words, "values", type_name(get_array_type(parts.value)));
    words = with_condition(words, "holds labels", parts.key == TEXTOID && parts.value == TEXTOID);
    words = with_condition(words, "holds numbers", number_width(getBaseType(parts.value)) > 0);

    /* The server checks no domain in a worker. */
    words = with_word(words, "sum safety",
                      getBaseType(parts.value) != parts.value ? "RESTRICTED" : "SAFE");
    return add_abilities(words, parts.value);
}

List *
words_of_map(const Declaration *declared, Oid type)
{
    MapParts parts = {linitial_oid(declared->parts), llast_oid(declared->parts)};
    List *words = words_of_names(declared, type);

    words = with_word(words, "wider map", type_name(wider_map(parts, declared->schema)));
    words = with_condition(words, "widens", parts.value == INT8OID && is_standard_type(type));
    return add_parts(with_shared_casts(words, type), parts);
}
