#include "postgres.h"

#include "packed/block_map.h"
#include "packed/compact_map.h"
#include "packed/map_writer.h"

#include "map_target.h"
#include "server_stubs.h"

/* These return false or NULL if the reader reports damage. */
static bool
try_whole(FlatMap *map, const MapType *type, const void *image)
{
    if (setjmp(on_damage) != 0)
        return false;
    REQUIRE(map_open_unpacked(map, type, image));
    return true;
}

static bool
try_open_compact(CompactMap *map, const MapType *type, const char *image)
{
    if (setjmp(on_damage) != 0)
        return false;
    compact_open(map, type, input_of(VARDATA(image), VARSIZE(image) - VARHDRSZ));
    return true;
}

static bool
try_get(const CompactPart *part, int32 index, NullableDatum *element)
{
    if (setjmp(on_damage) != 0)
        return false;
    *element = compact_element(part, index, NULL);
    return true;
}

static bool
try_open_blocks(BlockMap *map, const MapType *type)
{
    if (setjmp(on_damage) != 0)
        return false;
    block_map_open(map, type);
    block_map_open_values(map);
    return true;
}

static const ExparrayFlat *
try_range(const BlockMapPart *part, int32 *first, int32 count)
{
    if (setjmp(on_damage) != 0)
        return NULL;
    return packed_unpack_range(&part->reader, first, count);
}

static void
try_fences(const BlockMap *map)
{
    if (setjmp(on_damage) == 0 && map->has_fences)
        flat_view(&map->fences.reader, 0, map->fences.reader.count);
}

/* What has been unpacked is sound, so damage here is a fault. */
static View
view_of(const FlatReader *reader, int32 first, int32 count)
{
    REQUIRE(setjmp(on_damage) == 0);
    return flat_view(reader, first, count);
}

/* whole is NULL if the map is damaged. */
static void
check_compact_part(const CompactPart *part, int32 count, const FlatReader *whole)
{
    const ElementType *type = part->type;
    View all = whole != NULL ? view_of(whole, 0, count) : (View){0};

    for (int32 i = 0; i < count; i++)
    {
        NullableDatum element;
        bool is_sound = try_get(part, i, &element);
        int64 slot;

        if (whole == NULL)
            continue;
        REQUIRE(is_sound);

        /* Whether a char is signed depends on the platform. */
        if (type->by_value)
        {
            slot_store(type, (char *)&slot, element.value);
            element.value = slot_load(type, (const char *)&slot);
        }
        REQUIRE(same_element(type, element, element_of(&all, i)));
    }
}

static void
check_block_part(const BlockMapPart *part, const FlatReader *whole, const uint8 *choices)
{
    int32 first = (int32)((int64)choices[0] * part->reader.bounds.count / 256);
    int32 count = Min(choices[1] * 9, part->reader.bounds.count - first);
    int32 first_in_range = first;
    const ExparrayFlat *range = try_range(part, &first_in_range, count);
    FlatReader reader;
    View found;
    View expected;

    if (whole == NULL)
        return;
    REQUIRE(range != NULL);
    flat_open_image(&reader, whole->type, range);
    found = view_of(&reader, first_in_range, count);
    expected = view_of(whole, first, count);
    check_same_view(&found, &expected);
}

void
check_repacked_map(const FlatMap *map)
{
    MapType type = {*map->keys.reader.type, *map->values.reader.type};
    int32 count = map->keys.reader.count;
    View keys = view_of(&map->keys.reader, 0, count);
    View values = view_of(&map->values.reader, 0, count);
    FlatMap again;
    View reread;

    REQUIRE(try_whole(&again, &type, pack_map(map, EXPARRAY_MAX_FLAT_SIZE)));
    REQUIRE(again.stamp == map->stamp && again.keys.reader.count == count);
    reread = view_of(&again.keys.reader, 0, count);
    check_same_view(&keys, &reread);
    reread = view_of(&again.values.reader, 0, count);
    check_same_view(&values, &reread);
}

Verdict
check_packed_map(const MapType *type, char *image, const uint8 *choices)
{
    FlatMap whole;
    bool is_sound = try_whole(&whole, type, image);
    const FlatReader *keys = is_sound ? &whole.keys.reader : NULL;
    const FlatReader *values = is_sound ? &whole.values.reader : NULL;
    BlockMap sliced = {.fetch = fetch_slice, .source = image, .size = VARSIZE(image)};
    CompactMap compact;
    bool is_compact =
        map_form(input_of(VARDATA(image), VARSIZE(image) - VARHDRSZ)) == MAP_FORM_COMPACT;

    if (!(is_compact ? try_open_compact(&compact, type, image) : try_open_blocks(&sliced, type)))
    {
        REQUIRE(!is_sound);
        return BAD_HEADER;
    }
    if (is_compact)
    {
        check_compact_part(&compact.keys, compact.count, keys);
        check_compact_part(&compact.values, compact.count, values);
    }
    else
    {
        try_fences(&sliced);
        check_block_part(&sliced.keys, keys, choices);
        check_block_part(&sliced.values, values, choices);
    }
    if (!is_sound)
        return BAD_ELEMENTS;
    check_repacked_map(&whole);
    return VALID;
}
