/*
 * New maps of some entries of another, at a cost that depends on their number. The result is flat,
 * unless it shares long inner arrays or maps with the original; then it is expanded, and the
 * caller's to hand on.
 */
#ifndef EXPARRAY_MAP_PART_H
#define EXPARRAY_MAP_PART_H

#include "maps/reader.h"

/* The ends are not toasted. */
extern Datum map_range(const MapReader *reader, MapTraits *traits, KeyRange range);

/* The keys may come in any order, repeat, be absent or be NULL. */
extern Datum map_take(const MapReader *reader, MapTraits *traits, const View *keys);

/*
 * The entries at some ranks in key order, in memory that no edit and no other read can touch. There
 * are fewer if the map ends sooner, and there may be more. It sets the map's number of entries.
 */
extern Entries map_copy_of_span(Datum map, MapTraits *traits, Span ranks, int32 *count);

static inline Datum
hand_on_part(Datum part, const Node *call)
{
    return is_expanded(part) ? hand_on(expanded_array(part), call) : part;
}

#endif
