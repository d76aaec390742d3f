#include "postgres.h"

#include "flat/map.h"
#include "flat/writer.h"

/* Far from the versions of arrays, so that neither kind is taken for the other. */
#define MAP_FORMAT_VERSION 129

typedef struct MapHeader
{
    int32 vl_len_;
    uint8 version;
    uint8 stamp[3]; /* lowest byte first */
} MapHeader;

StaticAssertDecl(sizeof(MapHeader) == MAP_HEADER_SIZE, "the header has no padding");

static const char *
fetch_from_part(void *source, Size offset, Size length)
{
    const FlatMapPart *part = source;

    return part->fetch(part->source, part->offset + offset, length);
}

static inline const char *
bytes_at(const FlatMapPart *part, const char *image, Size offset, Size length)
{
    return image != NULL ? image + offset : part->fetch(part->source, offset, length);
}

static pg_attribute_always_inline void
open_part(FlatMapPart *part, const ElementType *type, const char *image, const void *bytes,
          Size room)
{
    const ExparrayFlat *header = bytes;

    if (unlikely(!VARATT_IS_4B_U(header) || VARSIZE(header) > room))
        flat_report_damage("Its keys or values do not lie within it.");
    part->reader.type = type;
    part->reader.image = image != NULL ? image + part->offset : NULL;
    part->reader.fetch = fetch_from_part;
    part->reader.source = part;
    part->reader.size = VARSIZE(header);
    flat_open(&part->reader, header);
}

static pg_attribute_always_inline void
open_map(FlatMap *map, const MapType *type, const char *image, Size size)
{
    const Size after_length = MAP_HEADER_SIZE - VARHDRSZ;
    const FlatReader *keys = &map->keys.reader;
    const FlatReader *values = &map->values.reader;
    const uint8 *front;

    if (unlikely(size < MAP_HEADER_SIZE + 2 * sizeof(ExparrayFlat)))
        flat_report_damage("It is shorter than a header.");
    front =
        (const uint8 *)bytes_at(&map->keys, image, VARHDRSZ, after_length + sizeof(ExparrayFlat));
    if (unlikely(front[0] != MAP_FORMAT_VERSION))
        flat_report_damage("Its format version is unknown; a later release may have written it.");
    map->stamp = front[1] | front[2] << 8 | front[3] << 16;

    map->keys.offset = MAP_HEADER_SIZE;
    open_part(&map->keys, &type->key, image, front + after_length,
              TYPEALIGN_DOWN(8, size - MAP_HEADER_SIZE - sizeof(ExparrayFlat)));
    map->values.offset = MAP_HEADER_SIZE + TYPEALIGN(8, keys->size);
    open_part(&map->values, &type->value, image,
              bytes_at(&map->values, image, map->values.offset, sizeof(ExparrayFlat)),
              size - map->values.offset);
    if (unlikely(map->values.offset + values->size != size || keys->count != values->count ||
                 keys->has_nulls || keys->lower != 1 || values->lower != 1))
        flat_report_damage("Its keys do not match its values.");
}

void
flat_map_open_part(FlatMapPart *part, const ElementType *type, const char *image, Size size)
{
    if (size - part->offset < sizeof(ExparrayFlat))
        flat_report_damage("It is shorter than a header.");
    open_part(part, type, image, bytes_at(part, image, part->offset, sizeof(ExparrayFlat)),
              size - part->offset);
}

void
flat_map_open_image(FlatMap *map, const MapType *type, const void *image)
{
    Assert(image != NULL);
    open_map(map, type, image, VARSIZE(image));
}

void
flat_map_open_fetched(FlatMap *map, const MapType *type, FlatFetch fetch, void *source, Size size)
{
    map->keys.fetch = map->values.fetch = fetch;
    map->keys.source = map->values.source = source;
    open_map(map, type, NULL, size);
}

void
flat_map_write(const View *keys, const View *values, uint32 stamp, void *target, Size size)
{
    Size front = flat_map_front_size(&keys->type, &keys->totals);

    *(MapHeader *)target = (MapHeader){.version = MAP_FORMAT_VERSION,
                                       .stamp = {stamp & 0xFF, stamp >> 8 & 0xFF, stamp >> 16}};
    SET_VARSIZE(target, size);

    /* The padding after the keys, or else their last bytes. */
    memset((char *)target + front - 8, 0, 8);
    flat_write(keys, 1, (char *)target + MAP_HEADER_SIZE, flat_size(&keys->type, &keys->totals));
    flat_write(values, 1, (char *)target + front, size - front);
}

Datum
flat_map_from_views(const View *keys, const View *values, uint32 stamp)
{
    Size front = flat_map_front_size(&keys->type, &keys->totals);
    Size size = front + flat_size(&values->type, &values->totals);
    void *flat;

    limit_check_size_after(front, &values->type, &values->totals);
    flat = allocate(size);
    flat_map_write(keys, values, stamp, flat, size);
    return PointerGetDatum(flat);
}
