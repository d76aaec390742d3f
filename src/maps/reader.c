#include "postgres.h"

#include "maps/reader.h"
#include "maps/sorted.h"

/* One fetch of this many bytes of keys takes about as long as one of a single key. */
#define KEYS_FETCHED_AT_ONCE 8192

/* A comparison may read other stored values, and push this one out of the cache. */
static void
open_flat(MapReader *reader, Datum map, const MapType *type)
{
    const void *image;

    if (!is_stored(map))
        image = fetch_image(map, &reader->room);
    else
        image = runs_functions(&reader->comparer) ? NULL : stored_image(map);
    reader->value = map;
    reader->is_borrowed = image == &reader->room || is_stored(map);
    if (image != NULL)
        flat_map_open_image(&reader->flat, type, image);
    else
        flat_map_open_fetched(&reader->flat, type, stored_fetch_copy, DatumGetPointer(map),
                              toast_raw_datum_size(map));
}

void
map_open_other(MapReader *reader, Datum map, MapTraits *traits, Operand *operand)
{
    map = behind_indirection(map);
    if (operand != NULL && !is_expanded(map))
        map = operand_for_key(operand, map);
    reader->expanded = is_expanded(map) ? expanded_array(map) : NULL;
    if (reader->expanded != NULL)
        return;
    open_flat(reader, map, &traits->type);
    if (unlikely(reader->flat.stamp != todays_stamp(&traits->key)))
        flat_map_open_image(&reader->flat, &traits->type,
                            DatumGetPointer(map_sorted_anew(map, traits)));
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

    open_flat(&reader, map, &traits->type);
    return reader.flat.stamp;
}

/* As count_lesser_keys. */
static int32
flat_count_lesser(const MapReader *reader, Datum sought, bool *is_equal)
{
    const FlatReader *keys = &reader->flat.keys.reader;
    bool is_varlena = element_is_varlena(keys->type);
    int32 at_once = keys->image == NULL ? KEYS_FETCHED_AT_ONCE * (Size)keys->count / keys->size
                    : is_varlena        ? 0
                                        : keys->count;
    int32 low = 0;
    int32 high = keys->count;

    while (high - low > at_once)
    {
        int32 middle = low + (high - low) / 2;
        bool isnull;
        Datum key = flat_get(keys, middle, &isnull);
        int order;

        Assert(!isnull);
        order = compare_keys(&reader->comparer, key, sought);
        *is_equal = order == 0;
        if (order == 0)
            return middle;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    *is_equal = false;
    if (low == high)
        return low;
    return low + count_lesser_keys(&reader->comparer,
                                   is_varlena ? flat_view(keys, low, high - low).slots
                                              : flat_slots(keys, low, high - low),
                                   high - low, sought, is_equal);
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
    Span span = {0, reader->flat.keys.reader.count};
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

Entries
flat_map_entries(const MapReader *reader, Span span)
{
    return (Entries){
        flat_view(&reader->flat.keys.reader, (int32)span.begin, (int32)span_length(span)),
        flat_view(&reader->flat.values.reader, (int32)span.begin, (int32)span_length(span))};
}

Datum
flat_map_value(const MapReader *reader, int32 index, bool *isnull)
{
    const FlatReader *values = &reader->flat.values.reader;
    Datum value = flat_get(values, index, isnull);

    if (*isnull || !reader->is_borrowed)
        return value;
    value = datumCopy(value, values->type->by_value, values->type->length);
    if (is_stored(reader->value))
        stored_note_copy(reader->value, values->type, value);
    return value;
}

static NullableDatum
flat_next(const MapReader *reader, NullableDatum after, Way way)
{
    int32 count = reader->flat.keys.reader.count;
    bool is_equal = false;
    int32 lesser = !after.isnull    ? flat_count_lesser(reader, after.value, &is_equal)
                   : way == FORWARD ? 0
                                    : count;
    int32 index = way == FORWARD ? lesser + is_equal : lesser - 1;
    NullableDatum key = {.isnull = true};

    if (index >= 0 && index < count)
        key.value = flat_get(&reader->flat.keys.reader, index, &key.isnull);
    return key;
}

NullableDatum
map_next_key(const MapReader *reader, NullableDatum after, Way way)
{
    const ElementType *type = &reader->comparer.element->type;
    NullableDatum key;
    ShortCopy room;

    if (!after.isnull)
        after.value = element_unpack(type, after.value, &room);
    key = reader->expanded != NULL
              ? next_in_order(&reader->comparer, reader->expanded->keys, after, way)
              : flat_next(reader, after, way);
    if (!key.isnull && !type->by_value)
        key.value = datumCopy(key.value, false, type->length);
    return key;
}
