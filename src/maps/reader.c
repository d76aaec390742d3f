#include "postgres.h"

#include "access/heaptoast.h"

#include "maps/reader.h"

StaticAssertDecl(COMPACT_MOST_BYTES <= LONGEST_FETCHED_WHOLE, "a compact map is read in memory");

/* The cache of recent blocks serves a map that has no more than this many, without a twin. */
#define MOST_BLOCKS_WITHOUT_TWIN 4

/* About what a twin takes for an entry beyond the slots: its index, and short payloads. */
#define TWIN_BYTES_FOR_ENTRY 32

static const char *
fetch_from_stored(void *source, Size offset, Size length)
{
    const MapReader *reader = source;

    if (offset + length <= reader->front_size)
        return reader->front + offset;
    return stored_fetch_copy(DatumGetPointer(reader->value), offset, length);
}

/* The first chunk has the header, and the fences of most maps in blocks. */
static void
fetch_front(MapReader *reader, Size size)
{
    Size front_size = size <= LONGEST_FETCHED_WHOLE ? size : VARHDRSZ + TOAST_MAX_CHUNK_SIZE;
    char *front = allocate(front_size);

    SET_VARSIZE(front, size);
    if (front_size > VARHDRSZ)
        stored_fetch_into(reader->value, VARHDRSZ, front_size - VARHDRSZ, VARDATA(front));
    reader->front = front;
    reader->front_size = front_size;
}

static inline uint32
open_compact(MapReader *reader, const MapType *type, Input bytes)
{
    compact_open(&reader->compact, type, bytes);
    reader->count = reader->compact.count;
    return reader->compact.stamp;
}

/* Without an image, the map is fetched in parts. */
static uint32
open_plain_or_blocks(MapReader *reader, const MapType *type, const char *image, Size size)
{
    if (reader->form == MAP_FORM_BLOCKS)
    {
        reader->blocks = blocks_open(
            &(BlockMap){.image = image, .fetch = fetch_from_stored, .source = reader, .size = size},
            type, &reader->comparer);
        reader->count = reader->blocks->map.keys.reader.bounds.count;
        return reader->blocks->map.stamp;
    }
    if (image != NULL)
        flat_map_open_image(&reader->flat, type, image);
    else
        flat_map_open_fetched(&reader->flat, type, fetch_from_stored, reader, size);
    reader->count = reader->flat.keys.reader.count;
    return reader->flat.stamp;
}

/*
 * The cache's own bytes are read only where nothing can push them out meanwhile, as a comparison
 * that reads other stored values or the making of a twin can.
 */
static pg_noinline uint32
open_stored(MapReader *reader, const MapType *type)
{
    Size size = toast_raw_datum_size(reader->value);
    const char *image = runs_functions(&reader->comparer) ? NULL : stored_image(reader->value);

    reader->is_borrowed = true;
    if (image == NULL || is_map_in_blocks(PointerGetDatum(image)))
    {
        fetch_front(reader, size);
        image = reader->front_size == size ? reader->front : NULL;
    }
    reader->form =
        map_form(image != NULL ? input_of(VARDATA(image), size - VARHDRSZ)
                               : input_of(VARDATA(reader->front), reader->front_size - VARHDRSZ));
    if (reader->form != MAP_FORM_COMPACT)
        return open_plain_or_blocks(reader, type, image, size);
    require(image != NULL);
    return open_compact(reader, type, bytes_of_plain(PointerGetDatum(image)));
}

/* Returns the map's stamp. */
static pg_attribute_always_inline uint32
open_flat(MapReader *reader, Datum map, const MapType *type)
{
    const char *image;

    reader->value = map;
    if (unlikely(!is_plain(map)))
    {
        if (is_stored(map))
            return open_stored(reader, type);
        map = PointerGetDatum(fetch_detoasted(map));
    }
    reader->form = map_form(bytes_of_plain(map));
    if (reader->form == MAP_FORM_COMPACT)
        return open_compact(reader, type, bytes_of_plain(map));
    image = fetch_image(map, &reader->room);
    reader->is_borrowed = image == reader->room.bytes;
    return open_plain_or_blocks(reader, type, image, VARSIZE(image));
}

/* Counts this read against the making of a twin, and returns the twin if there is one now. */
static Datum
twin_after_open(const MapReader *reader, Operand *operand)
{
    Size slots = operand->map->key.width + operand->map->value.width;
    const BlockMap *map;
    int32 blocks;

    if (reader->form != MAP_FORM_BLOCKS)
        return operand_after_search(
            operand, reader->value, Max(whole_size(reader->value), (Size)reader->count * slots),
            reader->form == MAP_FORM_PLAIN && reader->flat.keys.reader.image == NULL);
    map = &reader->blocks->map;
    blocks = map->keys.reader.block_count;
    if (reader->blocks->may_borrow && !is_constant_or_variable(&operand->source) &&
        2 * blocks <= MOST_BLOCKS_WITHOUT_TWIN && map->size <= BLCKSZ)
        return reader->value;
    return operand_after_unpacking(operand, reader->value, WASTE_OF_WHOLE_READ / blocks,
                                   map->size +
                                       (Size)reader->count * (slots + TWIN_BYTES_FOR_ENTRY));
}

static inline bool
takes_if_expanded(MapReader *reader, Datum map)
{
    reader->expanded = is_expanded(map) ? expanded_array(map) : NULL;
    return reader->expanded != NULL;
}

void
map_open_other(MapReader *reader, Datum map, MapTraits *traits, Operand *operand)
{
    /* First, since a look at the catalogs can make the read cache stale. */
    uint32 wanted_stamp = todays_stamp(&traits->key);
    uint32 stamp;

    map = behind_indirection(map);
    if (operand != NULL && !is_expanded(map))
        map = operand_for_key(operand, map);
    if (takes_if_expanded(reader, map))
        return;
    stamp = open_flat(reader, map, &traits->type);
    if (operand != NULL &&
        (reader->form == MAP_FORM_BLOCKS || is_constant_or_variable(&operand->source)) &&
        takes_if_expanded(reader, twin_after_open(reader, operand)))
        return;
    if (unlikely(stamp != wanted_stamp))
    {
        const char *sorted = DatumGetPointer(map_sorted_anew(map, traits));

        reader->form = MAP_FORM_PLAIN;
        reader->is_borrowed = true;
        open_plain_or_blocks(reader, &traits->type, sorted, VARSIZE(sorted));
    }
}

int32
map_count(Datum map, MapTraits *traits)
{
    MapReader reader;

    map_open(&reader, map, traits, NULL);
    return reader_count(&reader);
}

uint32
map_stamp(Datum map, MapTraits *traits)
{
    MapReader reader = {.comparer = key_comparer(&traits->key)};

    return open_flat(&reader, map, &traits->type);
}

static inline int
compare_compact_key(const Comparer *comparer, const void *keys, int32 index, Datum sought)
{
    ShortCopy room;

    return compare_values(comparer, compact_get(keys, index, &room), sought);
}

static inline int
compare_compact_text(const Comparer *comparer, const void *keys, int32 index, Datum sought)
{
    Input key = compact_bytes(keys, index);

    return compare_bytes(key.next, key.end - key.next, VARDATA(DatumGetPointer(sought)),
                         VARSIZE(DatumGetPointer(sought)) - VARHDRSZ);
}

static inline int32
compact_count_lesser(const MapReader *reader, Datum sought, bool *is_equal)
{
    const Comparer *comparer = &reader->comparer;
    const CompactPart *keys = &reader->compact.keys;
    int32 low = 0;
    int32 high = reader->count;

    *is_equal = comparer->element->base_type == TEXTOID
                    ? bisect_keys(compare_compact_text, comparer, keys, sought, 0, &low, &high)
                    : bisect_keys(compare_compact_key, comparer, keys, sought, 0, &low, &high);
    return low;
}

/* As count_lesser_keys. */
static inline int32
flat_count_lesser(const MapReader *reader, Datum sought, bool *is_equal)
{
    switch (reader->form)
    {
        case MAP_FORM_COMPACT:
            return compact_count_lesser(reader, sought, is_equal);
        case MAP_FORM_BLOCKS:
            return blocks_count_lesser(reader->blocks, &reader->comparer, sought, is_equal);
        default:
            return count_lesser_flat_keys(&reader->comparer, &reader->flat.keys.reader, sought,
                                          is_equal);
    }
}

int32
flat_map_find(const MapReader *reader, Datum key)
{
    bool is_equal;
    int32 index = flat_count_lesser(reader, key, &is_equal);

    return is_equal ? index : NO_ENTRY;
}

Span
flat_map_span(const MapReader *reader, KeyRange range)
{
    Span span = {0, reader->count};
    bool is_equal;

    if (!range.low.isnull)
        span.begin = flat_count_lesser(reader, range.low.value, &is_equal);
    if (!range.high.isnull)
    {
        span.end = flat_count_lesser(reader, range.high.value, &is_equal);
        span.end = Max(span.end + is_equal, span.begin);
    }
    return span;
}

static View
compact_view(const CompactPart *part, int32 first, int32 count)
{
    FlatReader flat;

    flat_open_image(&flat, part->type, compact_unpack(part, first, count));
    return flat_view(&flat, 0, count);
}

Entries
flat_map_entries(const MapReader *reader, Span span)
{
    int32 first = (int32)span.begin;
    int32 count = (int32)span_length(span);

    switch (reader->form)
    {
        case MAP_FORM_COMPACT:
            return (Entries){compact_view(&reader->compact.keys, first, count),
                             compact_view(&reader->compact.values, first, count)};
        case MAP_FORM_BLOCKS:
            return (Entries){blocks_keys(reader->blocks, first, count),
                             blocks_values(reader->blocks, first, count)};
        default:
            return (Entries){flat_view(&reader->flat.keys.reader, first, count),
                             flat_view(&reader->flat.values.reader, first, count)};
    }
}

Datum
flat_map_key(const MapReader *reader, int32 index)
{
    const ElementType *type = &reader->comparer.element->type;

    if (reader->form == MAP_FORM_COMPACT)
        return compact_get(&reader->compact.keys, index, NULL);
    return datumCopy(reader->form == MAP_FORM_BLOCKS
                         ? blocks_key(reader->blocks, index)
                         : flat_get(&reader->flat.keys.reader, index, &(bool){false}),
                     type->by_value, type->length);
}

Datum
flat_map_value(const MapReader *reader, int32 index, bool *isnull)
{
    const ElementType *type;
    Datum value;

    if (reader->form == MAP_FORM_COMPACT)
    {
        *isnull = compact_is_null(&reader->compact.values, index);
        return *isnull ? (Datum)0 : compact_get(&reader->compact.values, index, NULL);
    }
    if (reader->form == MAP_FORM_BLOCKS)
    {
        type = reader->blocks->map.values.reader.type;
        value = blocks_value(reader->blocks, index, isnull);
    }
    else
    {
        type = reader->flat.values.reader.type;
        value = flat_get(&reader->flat.values.reader, index, isnull);
    }
    if (*isnull || type->by_value || (reader->form == MAP_FORM_PLAIN && !reader->is_borrowed))
        return value;
    value = datumCopy(value, false, type->length);
    if (is_stored(reader->value) || (reader->form == MAP_FORM_BLOCKS && is_plain(reader->value)))
        stored_note_copy(reader->value, type, value);
    return value;
}

static NullableDatum
flat_next(const MapReader *reader, NullableDatum after, Way way)
{
    bool is_equal = false;
    int32 lesser = !after.isnull    ? flat_count_lesser(reader, after.value, &is_equal)
                   : way == FORWARD ? 0
                                    : reader->count;
    int32 index = way == FORWARD ? lesser + is_equal : lesser - 1;

    if (index < 0 || index >= reader->count)
        return (NullableDatum){.isnull = true};
    return (NullableDatum){.value = flat_map_key(reader, index)};
}

NullableDatum
map_next_key(const MapReader *reader, NullableDatum after, Way way)
{
    const ElementType *type = &reader->comparer.element->type;
    NullableDatum key;
    ShortCopy room;

    if (!after.isnull)
        after.value = element_unpack(type, after.value, &room);
    if (reader->expanded == NULL)
        return flat_next(reader, after, way);
    key = next_in_order(&reader->comparer, reader->expanded->keys, after, way);
    if (!key.isnull && !type->by_value)
        key.value = datumCopy(key.value, false, type->length);
    return key;
}
