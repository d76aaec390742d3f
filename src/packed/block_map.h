/*
 * A map in blocks: its keys and its values as two arrays of format 2. Before them come the fences,
 * an array of format 1 with the first key of each block but the first. So a search reads the fences
 * where they lie, and unpacks one block of keys.
 */
#ifndef EXPARRAY_PACKED_BLOCK_MAP_H
#define EXPARRAY_PACKED_BLOCK_MAP_H

#include "flat/map.h"
#include "packed/map_format.h"
#include "packed/reader.h"

/* The keys or the values. */
typedef struct BlockMapPart
{
    PackedReader reader;
    const struct BlockMap *map;
    Size offset;       /* within the map, of the first byte after the array's length word */
    const char *front; /* the first bytes from there, once they have been fetched */
    Size front_size;
} BlockMapPart;

/* It points into itself, so it cannot be copied once it is open. */
typedef struct BlockMap
{
    const char *image; /* the whole map with a full length word, or NULL if it has to be fetched */
    FlatFetch fetch;
    void *source;
    Size size;

    /* Set by block_map_open. */
    uint32 stamp;
    bool has_fences;
    FlatMapPart fences;
    BlockMapPart keys;
    BlockMapPart values;
} BlockMap;

/* Many reads need no value, so those are opened by the second. */
extern void block_map_open(BlockMap *map, const MapType *type);
extern void block_map_open_values(BlockMap *map);

/* For the keys of a map, or some of them. */
static inline void
require_no_null_key(const FlatReader *keys)
{
    require(!keys->has_nulls);
}

/*
 * Opens a map of any form that is in memory, and has a full length word. The keys and the values of
 * a packed one are unpacked, each into a new array; it then returns true.
 */
extern bool map_open_unpacked(FlatMap *map, const MapType *type, const void *image);

/* Frees those arrays. */
extern void map_free_unpacked(const FlatMap *map);

#endif
