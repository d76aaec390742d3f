#include "postgres.h"

#include "cache/recent_blocks.h"
#include "expanded/builder.h"
#include "maps/blocks.h"

/* So few numbers are unpacked in less time than the cache of recent blocks takes to keep them. */
#define MOST_NUMBERS_UNCACHED 256

/* A bisection of the blocks may unpack this many. */
#define UNPACKINGS_FOR_SEARCH 32

BlockReader *
blocks_open(const BlockMap *map, const MapType *type, const Comparer *comparer)
{
    BlockReader *reader = allocate(sizeof(BlockReader));

    reader->map.image = map->image;
    reader->map.fetch = map->fetch;
    reader->map.source = map->source;
    reader->map.size = map->size;
    reader->has_values = false;
    reader->context = CurrentMemoryContext;
    reader->may_borrow = map->image != NULL && !runs_functions(comparer);
    reader->keys = reader->values = reader->indexes = (Unpacked){0};
    block_map_open(&reader->map, type);
    return reader;
}

static void
unpack_own(const BlockReader *reader, Unpacked *unpacked, const PackedReader *part, int32 first,
           int32 count)
{
    MemoryContext caller = MemoryContextSwitchTo(reader->context);

    if (unpacked->own != NULL)
        pfree(unpacked->own);
    unpacked->own = NULL;
    unpacked->own = packed_unpack(part, first, count);
    MemoryContextSwitchTo(caller);
    flat_open_image(&unpacked->flat, part->type, unpacked->own);
}

static inline bool
has_all(const Unpacked *unpacked, const PackedReader *part)
{
    return unpacked->own != NULL && unpacked->flat.count == part->bounds.count;
}

/* A reader that is asked for many keys in no order would unpack the same blocks again and again. */
static bool
unpack_all_if_due(const BlockReader *reader, Unpacked *unpacked, const PackedReader *part)
{
    if (!has_all(unpacked, part) &&
        unpacked->unpackings > part->block_count + UNPACKINGS_FOR_SEARCH)
        unpack_own(reader, unpacked, part, 0, part->block_count);
    return has_all(unpacked, part);
}

static const FlatReader *
open_block(const BlockReader *reader, Unpacked *unpacked, const PackedReader *part, int32 number)
{
    if (unpacked->own != NULL && unpacked->number == number)
        return &unpacked->flat;
    unpacked->number = number;
    unpacked->unpackings++;
    if (reader->may_borrow && !part->is_short &&
        (element_is_varlena(part->type) || part->bounds.count > MOST_NUMBERS_UNCACHED))
        open_recent_block(&unpacked->flat, part, packed_block(part, number).first);
    else
        unpack_own(reader, unpacked, part, number, 1);
    return &unpacked->flat;
}

static const FlatReader *
open_keys(BlockReader *reader, int32 number)
{
    const FlatReader *keys = open_block(reader, &reader->keys, &reader->map.keys.reader, number);

    require_no_null_key(keys);
    return keys;
}

/* The last block whose first key is not greater, or else the first block. */
static int32
block_for_key(BlockReader *reader, const Comparer *comparer, Datum sought)
{
    int32 low = 0;
    int32 high = reader->map.keys.reader.block_count - 1;
    bool is_equal;

    if (reader->map.has_fences)
    {
        low = count_lesser_flat_keys(comparer, &reader->map.fences.reader, sought, &is_equal);
        return low + is_equal;
    }
    while (low < high)
    {
        int32 middle = high - (high - low) / 2;

        if (compare_keys(comparer, flat_get(open_keys(reader, middle), 0, &(bool){false}),
                         sought) <= 0)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

int32
blocks_count_lesser(BlockReader *reader, const Comparer *comparer, Datum sought, bool *is_equal)
{
    const FlatReader *keys = &reader->keys.flat;

    if (!unpack_all_if_due(reader, &reader->keys, &reader->map.keys.reader))
        open_keys(reader, block_for_key(reader, comparer, sought));
    require_no_null_key(keys);
    return keys->lower - 1 + count_lesser_flat_keys(comparer, keys, sought, is_equal);
}

static inline bool
has_span(const FlatReader *flat, int32 subscript, int32 count)
{
    return subscript >= flat->lower && subscript + count <= flat->lower + flat->count;
}

static const FlatReader *
open_at(const BlockReader *reader, Unpacked *unpacked, const PackedReader *part, int32 subscript)
{
    if (!unpack_all_if_due(reader, unpacked, part) &&
        (unpacked->own == NULL || !has_span(&unpacked->flat, subscript, 1)))
        open_block(reader, unpacked, part, packed_block_of(part, subscript - part->bounds.lower));
    require(has_span(&unpacked->flat, subscript, 1));
    return &unpacked->flat;
}

Datum
blocks_key(BlockReader *reader, int32 index)
{
    const FlatReader *keys = open_at(reader, &reader->keys, &reader->map.keys.reader, index + 1);

    require_no_null_key(keys);
    return flat_get(keys, index + 1 - keys->lower, &(bool){false});
}

static const PackedReader *
open_values(BlockReader *reader)
{
    const PackedReader *values = &reader->map.values.reader;
    MemoryContext caller;

    if (reader->has_values)
        return values;
    caller = MemoryContextSwitchTo(reader->context);
    block_map_open_values(&reader->map);
    MemoryContextSwitchTo(caller);
    if (values->has_dictionary)
        reader->dictionary = packed_parts(values);
    reader->has_values = true;
    return values;
}

Datum
blocks_value(BlockReader *reader, int32 index, bool *isnull)
{
    const PackedReader *values = open_values(reader);
    const PackedParts *dictionary = &reader->dictionary;
    int32 subscript = index + 1;
    const FlatReader *block;

    if (values->has_dictionary)
    {
        block = open_at(reader, &reader->indexes, &dictionary->indexes, subscript);
        subscript = packed_entry_at(dictionary, block, subscript);
        values = &dictionary->entries;
    }
    *isnull = subscript < 0;
    if (*isnull)
        return (Datum)0;
    block = open_at(reader, &reader->values, values, subscript);
    return flat_get(block, subscript - block->lower, isnull);
}

/* The view takes over the block that a search has just unpacked, if that has all of the range. */
static View
view_of_range(Unpacked *unpacked, const PackedReader *part, int32 first, int32 count)
{
    FlatReader flat = unpacked->flat;

    if (unpacked->own != NULL && has_span(&flat, first + 1, count))
    {
        unpacked->own = NULL;
        return flat_view(&flat, first + 1 - flat.lower, count);
    }
    flat_open_image(&flat, part->type, packed_unpack_range(part, &first, count));
    return flat_view(&flat, first, count);
}

View
blocks_keys(BlockReader *reader, int32 first, int32 count)
{
    View keys = view_of_range(&reader->keys, &reader->map.keys.reader, first, count);

    require(keys.totals.null_count == 0);
    return keys;
}

/* Unpacking a range takes all of a dictionary, so a few values are read one by one. */
View
blocks_values(BlockReader *reader, int32 first, int32 count)
{
    const PackedReader *values = open_values(reader);
    const ElementType *type = values->type;
    Builder builder;

    if (!values->has_dictionary)
        return view_of_range(&reader->values, values, first, count);
    if (count >= reader->dictionary.entries.block_count)
        return view_of_range(&(Unpacked){0}, values, first, count);
    builder = builder_start(type, count);
    for (int32 i = first; i < first + count; i++)
    {
        bool isnull;
        Datum value = blocks_value(reader, i, &isnull);

        builder_keep(&builder, isnull ? value : datumCopy(value, type->by_value, type->length),
                     isnull);
    }
    return builder_view(&builder);
}
