/* Edits of a map by key. As in expanded/edit.h, one that fails changes nothing. */
#ifndef EXPARRAY_MAP_EDIT_H
#define EXPARRAY_MAP_EDIT_H

#include "elements/comparer.h"
#include "elements/traits.h"
#include "maps/order.h"
#include "ownership/ownership.h"

extern Exparray *map_to_edit(NullableDatum map, MapTraits *traits);

/* As take_writable. A NULL counts as empty. */
static pg_attribute_always_inline Exparray *
take_writable_map(NullableDatum map, const Source *source, MapTraits *traits)
{
    if (unlikely(map.isnull || !is_expanded(map.value)))
        return map_to_edit(map, traits);
    return take_writable(map.value, source, NULL);
}

/*
 * The rest take what that has just returned, and keys and values that may be toasted. An entry
 * keeps the key that it was added with.
 */

/* Given the source of a value that is a row, the map may take that over instead of forking it. */
extern void map_put(Exparray *map, MapTraits *traits, Datum key, NullableDatum value,
                    const Source *row);

/* The key is detoasted, and find_key has just shown that it is absent. */
extern void map_add(Exparray *map, const Comparer *comparer, Datum key, NullableDatum value);

extern void map_delete(Exparray *map, MapTraits *traits, Datum key);

/* Returns the map that it has edited, which for a long range is a fork of the one given. */
extern Exparray *map_delete_range(Exparray *map, MapTraits *traits, KeyRange range);

#endif
