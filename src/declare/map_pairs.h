/* The further words for a map and another collection: sql/each-map-pair/ and sql/each-map-array/.
 */
#ifndef EXPARRAY_MAP_PAIRS_H
#define EXPARRAY_MAP_PAIRS_H

#include "catalog/map_types.h"
#include "declare/words.h"

/* Adds which of the two shared functions the casts to the map need. */
extern List *with_shared_casts(List *words, Oid map);

/* A list of words for each cast that is among the members of the map's extension. */
extern List *words_of_map_casts(Oid map);

/* A list of words for each array that a member of that extension makes the map from. */
extern List *words_of_map_arrays(Oid map);

/* As declared_partners_of: a map's maps and exparrays, or the maps that are made of an exparray. */
extern List *declared_map_partners_of(Oid type);

/* Adds the words of sql/each-declared-pair/ that say what the target is made from. */
extern List *with_declared_source(List *words, Oid target, Oid source);

/* Whether the map has a function that makes it from the exparray. */
extern bool is_made_from(Oid map, Oid exparray);

/* The standard map whose expmap() and expmap_agg() already take these parts in the schema. */
extern Oid wider_map(MapParts parts, Oid schema);

#endif
