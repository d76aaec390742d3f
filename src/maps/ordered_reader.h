/*
 * Reads the entries of a map in any form by their place in key order. Unlike sorted_entries, it
 * takes no time to open a flat map that lies in memory, so it suits short maps and early exits.
 */
#ifndef EXPARRAY_MAP_ORDERED_READER_H
#define EXPARRAY_MAP_ORDERED_READER_H

#include "maps/reader.h"
#include "maps/sorted.h"

/* It lasts as a view does, and cannot be copied once it is open. */
typedef struct OrderedReader
{
    int32 count;
    bool is_in_place; /* the entries are read from map, not from views */
    MapReader map;
    Entries views;
    ShortCopy key_room;
    ShortCopy value_room;
} OrderedReader;

static pg_attribute_always_inline void
ordered_open(OrderedReader *reader, Datum map, MapTraits *traits)
{
    reader->is_in_place = is_plain(map) && !is_map_in_blocks(map) && has_fixed_order(&traits->key);
    if (likely(reader->is_in_place))
    {
        map_open(&reader->map, map, traits, NULL);
        reader->count = reader->map.count;
        return;
    }
    reader->views = sorted_entries(map, traits);
    reader->count = reader->views.keys.totals.count;
}

/* A key lasts until the next key is read, and a value until the next value. */
static pg_attribute_always_inline Datum
ordered_key(OrderedReader *reader, int32 index)
{
    bool isnull;
    Datum key;

    if (unlikely(!reader->is_in_place))
        return view_value(&reader->views.keys, index);
    if (reader->map.form == MAP_FORM_COMPACT)
        return compact_get(&reader->map.compact.keys, index, &reader->key_room);
    key = flat_get(&reader->map.flat.keys.reader, index, &isnull);
    Assert(!isnull);
    return key;
}

static pg_attribute_always_inline NullableDatum
ordered_value(OrderedReader *reader, int32 index)
{
    NullableDatum value;

    if (unlikely(!reader->is_in_place))
        return view_element(&reader->views.values, index);
    if (reader->map.form == MAP_FORM_COMPACT)
        return compact_element(&reader->map.compact.values, index, &reader->value_room);
    value.value = flat_get(&reader->map.flat.values.reader, index, &value.isnull);
    return value;
}

/* An index or a sort calls a function many times in one context, so that must clear up after it. */
static inline MemoryContext
enter_own_context(void)
{
    return MemoryContextSwitchTo(small_context_create(CurrentMemoryContext, "exparray comparison"));
}

static inline void
leave_own_context(MemoryContext caller)
{
    MemoryContextDelete(MemoryContextSwitchTo(caller));
}

#endif
