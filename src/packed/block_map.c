#include "postgres.h"

#include "packed/block_map.h"
#include "packed/compact_map.h"

/* With the header, a fetch of this much brings the directory of most arrays. */
#define FRONT_SIZE 512

static inline const char *
bytes_at(const BlockMap *map, Size offset, Size length)
{
    return map->image != NULL ? map->image + offset : map->fetch(map->source, offset, length);
}

static const char *
fetch_from_part(void *source, Size offset, Size length)
{
    const BlockMapPart *part = source;

    offset -= VARHDRSZ;
    if (offset + length <= part->front_size)
        return part->front + offset;
    return bytes_at(part->map, part->offset + offset, length);
}

static void
place_part(BlockMapPart *part, const BlockMap *map, const ElementType *type, Size begin, Size end)
{
    require(begin < end);
    *part = (BlockMapPart){.reader = {.type = type,
                                      .bytes = map->image != NULL ? map->image + begin : NULL,
                                      .fetch = fetch_from_part,
                                      .source = part,
                                      .size = VARHDRSZ + end - begin},
                           .map = map,
                           .offset = begin};
}

static void
open_part(BlockMapPart *part)
{
    part->front_size = Min(part->reader.size - VARHDRSZ, FRONT_SIZE);
    part->front = bytes_at(part->map, part->offset, part->front_size);
    require(starts_packed(part->front, part->front_size));
    packed_open(&part->reader);
    require(part->reader.bounds.lower == 1);
}

void
block_map_open(BlockMap *map, const MapType *type)
{
    const FlatReader *fences = &map->fences.reader;
    Size keys_offset = BLOCK_MAP_HEADER_SIZE;
    const uint8 *header;
    Size keys_size;

    if (map->size < BLOCK_MAP_HEADER_SIZE)
        flat_report_damage("It is shorter than a header.");
    header = (const uint8 *)bytes_at(map, VARHDRSZ, BLOCK_MAP_HEADER_SIZE - VARHDRSZ);
    if ((header[1] & ~MAP_HAS_FENCES) != 0 || header[2] != 0 || header[3] != 0 || header[7] != 0)
        flat_report_damage("It has an unknown flag.");
    map->stamp = load_uint32(header + 4);
    map->has_fences = header[1] != 0;
    keys_size = load_uint32(header + 8);
    if (map->has_fences)
    {
        map->fences =
            (FlatMapPart){.fetch = map->fetch, .source = map->source, .offset = keys_offset};
        flat_map_open_part(&map->fences, &type->key, map->image, map->size);
        keys_offset += fences->size;
    }
    require(keys_size < map->size - keys_offset);
    place_part(&map->keys, map, &type->key, keys_offset, keys_offset + keys_size);
    place_part(&map->values, map, &type->value, keys_offset + keys_size, map->size);
    open_part(&map->keys);
    require(!map->keys.reader.has_dictionary);
    require(!map->has_fences || (fences->count == map->keys.reader.block_count - 1 &&
                                 fences->lower == 1 && !fences->has_nulls));
}

void
block_map_open_values(BlockMap *map)
{
    open_part(&map->values);
    if (map->values.reader.bounds.count != map->keys.reader.bounds.count)
        flat_report_damage("Its keys do not match its values.");
}

static void
unpack_compact(FlatMap *flat, const MapType *type, Input bytes)
{
    CompactMap map;

    compact_open(&map, type, bytes);
    flat->stamp = map.stamp;
    flat_open_image(&flat->keys.reader, &type->key, compact_unpack(&map.keys, 0, map.count));
    flat_open_image(&flat->values.reader, &type->value, compact_unpack(&map.values, 0, map.count));
}

static void
unpack_part(FlatReader *flat, const BlockMapPart *part)
{
    flat_open_image(flat, part->reader.type,
                    packed_unpack(&part->reader, 0, part->reader.block_count));
}

static void
unpack_blocks(FlatMap *flat, const MapType *type, const void *image)
{
    BlockMap map = {.image = image, .size = VARSIZE(image)};

    block_map_open(&map, type);
    block_map_open_values(&map);
    flat->stamp = map.stamp;
    unpack_part(&flat->keys.reader, &map.keys);
    require_no_null_key(&flat->keys.reader);
    unpack_part(&flat->values.reader, &map.values);
    require(MAP_HEADER_SIZE + TYPEALIGN(8, flat->keys.reader.size) + flat->values.reader.size <=
            EXPARRAY_MAX_FLAT_SIZE);
}

bool
map_open_unpacked(FlatMap *map, const MapType *type, const void *image)
{
    Input bytes = input_of(VARDATA(image), VARSIZE(image) - VARHDRSZ);

    switch (map_form(bytes))
    {
        case MAP_FORM_COMPACT:
            unpack_compact(map, type, bytes);
            return true;
        case MAP_FORM_BLOCKS:
            unpack_blocks(map, type, image);
            return true;
        default:
            flat_map_open_image(map, type, image);
            return false;
    }
}

void
map_free_unpacked(const FlatMap *map)
{
    pfree(unconstify(char *, map->keys.reader.image));
    pfree(unconstify(char *, map->values.reader.image));
}
