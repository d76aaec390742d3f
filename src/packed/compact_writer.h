/* Writes a plain map as a compact one. Most rows that have a map take this way, so it is brief. */
#ifndef EXPARRAY_PACKED_COMPACT_WRITER_H
#define EXPARRAY_PACKED_COMPACT_WRITER_H

#include "flat/map.h"
#include "packed/compact_frame.h"

static inline Size
size_of_parts(const FlatMap *map)
{
    return map->keys.reader.size + map->values.reader.size;
}

/* Whether the two below may be called. What they write may still pass COMPACT_MOST_BYTES. */
static inline bool
may_be_compact(const FlatMap *map)
{
    return map->keys.reader.count <= COMPACT_MOST_ENTRIES && size_of_parts(map) <= PG_UINT16_MAX;
}

/* A new varlena, for a map in memory. */
extern void *compact_write(const FlatMap *map);

/* The same, with a frame for each part that is smaller so. */
extern void *compact_write_framed(const FlatMap *map, const Integers *keys, const Integers *values);

#endif
