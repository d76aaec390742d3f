/* Reads single entries of a map in any form. Of a stored one it fetches only the parts it needs. */
#ifndef EXPARRAY_MAP_READER_H
#define EXPARRAY_MAP_READER_H

#include "call/repeated_reads.h"
#include "maps/blocks.h"
#include "maps/order.h"
#include "maps/sorted.h"
#include "packed/compact_map.h"

/* It cannot be copied once it is open. The keys that it is given may be toasted. */
typedef struct MapReader
{
    Comparer comparer;
    Exparray *expanded; /* NULL for a flat map, which the rest is for */
    MapForm form;
    union
    {
        FlatMap flat;
        CompactMap compact;
        BlockReader *blocks;
    };
    int32 count;
    Datum value;       /* that was opened */
    bool is_borrowed;  /* its bytes lie in room or in the read cache */
    const char *front; /* of a stored map, with a full length word */
    Size front_size;
    ShortCopy room;
} MapReader;

extern void map_open_other(MapReader *reader, Datum map, MapTraits *traits, Operand *operand);

/* The operand, if there is one, gets an expanded twin once it has been read often. */
static inline void
map_open(MapReader *reader, Datum map, MapTraits *traits, Operand *operand)
{
    reader->comparer = key_comparer(&traits->key);
    if (likely(is_expanded(map)))
        reader->expanded = expanded_array(map);
    else
        map_open_other(reader, map, traits, operand);
}

static inline int32
reader_count(const MapReader *reader)
{
    return reader->expanded != NULL ? reader->expanded->window.totals.count : reader->count;
}

extern int32 map_count(Datum map, MapTraits *traits);

/* The stamp that a flat map carries; see catalog/order_stamp.h. */
extern uint32 map_stamp(Datum map, MapTraits *traits);

extern int32 flat_map_find(const MapReader *reader, Datum key);

/* The index of an entry, or NO_ENTRY. */
static pg_attribute_always_inline int32
map_find(const MapReader *reader, Datum key)
{
    ShortCopy room;

    key = element_unpack(&reader->comparer.element->type, key, &room);
    if (likely(reader->expanded != NULL))
        return find_key(&reader->comparer, reader->expanded->keys, key);
    return flat_map_find(reader, key);
}

/* The indexes of a range, whose ends are not toasted. */
extern Span flat_map_span(const MapReader *reader, KeyRange range);

/* They may lie in the reader or in the read cache, and so last until another value is read. */
extern Entries flat_map_entries(const MapReader *reader, Span span);

/* This and the next give what outlasts the reader. */
extern Datum flat_map_key(const MapReader *reader, int32 index);

extern Datum flat_map_value(const MapReader *reader, int32 index, bool *isnull);

/* NULL for NO_ENTRY. It outlasts the reader, as an element that is read from an array does. */
static inline Datum
map_value(const MapReader *reader, int32 index, bool *isnull)
{
    *isnull = index == NO_ENTRY;
    if (*isnull)
        return (Datum)0;
    if (likely(reader->expanded != NULL))
        return version_get(reader->expanded, index, isnull);
    return flat_map_value(reader, index, isnull);
}

/* A copy of the nearest key past one, or of the first on that way if it is NULL. */
extern NullableDatum map_next_key(const MapReader *reader, NullableDatum after, Way way);

#endif
