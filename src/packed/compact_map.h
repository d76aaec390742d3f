/*
 * A map of few entries, with no padding and numbers no wider than they need be. Any key or value is
 * read where it lies, in constant time, and the bytes need not be aligned.
 */
#ifndef EXPARRAY_PACKED_COMPACT_MAP_H
#define EXPARRAY_PACKED_COMPACT_MAP_H

#include "flat/map.h"
#include "packed/compact_frame.h"

/* The keys or the values. */
typedef struct CompactPart
{
    const ElementType *type;
    const uint8 *nulls; /* a bitmap, or NULL */
    const uint8 *cells; /* the elements; or for a variable width, where each ends */
    const uint8 *bytes; /* of the elements of variable width */
    uint32 size;        /* of those */
    int32 width;        /* of a cell */
    CompactFrame frame; /* unless its kind is PART_CELLS, it has the place of the last three */
} CompactPart;

typedef struct CompactMap
{
    CompactPart keys;
    CompactPart values;
    int32 count;
    uint32 stamp;
} CompactMap;

static pg_attribute_always_inline uint32
compact_end(const CompactPart *part, int32 index)
{
    const uint8 *cells = part->cells;

    return likely(part->width == 1) ? cells[index] : cells[2 * index] | cells[2 * index + 1] << 8;
}

static pg_attribute_always_inline void
take_compact_part(Input *input, CompactPart *part, const ElementType *type, int32 count, int shift,
                  bool has_kind)
{
    part->type = type;
    part->frame.kind = has_kind ? take_byte(input) : PART_CELLS;
    if (part->frame.kind != PART_CELLS)
    {
        require(shift == 0);
        part->cells = take_compact_frame(input, &part->frame, type, count);
        return;
    }
    part->width = 1 << shift;
    if (element_is_varlena(type))
    {
        require(shift <= 1);
        part->cells = take_bytes(input, (Size)count << shift);
        part->size = count > 0 ? compact_end(part, count - 1) : 0;
        part->bytes = take_bytes(input, part->size);
        return;
    }
    require(type->by_value ? part->width <= type->length : shift == 0);
    if (!type->by_value)
        part->width = type->length;
    part->cells = take_bytes(input, (Size)count * part->width);
}

/* Given the bytes after the length word, and what may_have_frames says of them. */
static pg_attribute_always_inline void
compact_open_as(CompactMap *map, const MapType *type, Input input, bool has_kinds)
{
    bool fits = input.end - input.next <= COMPACT_MOST_BYTES - VARHDRSZ;
    uint8 flags = take_bytes(&input, 2)[1];
    int32 count = (int32)take_count(&input, 0, COMPACT_MOST_ENTRIES);

    require(fits);
    map->count = count;
    map->stamp = 0;
    if (unlikely(flags & COMPACT_HAS_STAMP))
    {
        const uint8 *stamp = take_bytes(&input, 3);

        map->stamp = stamp[0] | stamp[1] << 8 | stamp[2] << 16;
    }
    if (unlikely(take_varint(&input) != type->key.oid || take_varint(&input) != type->value.oid))
        flat_report_damage("It holds another element type.");
    map->keys.nulls = NULL;
    map->values.nulls =
        unlikely(flags & COMPACT_HAS_NULLS) ? take_bytes(&input, (count + 7) / 8) : NULL;
    take_compact_part(&input, &map->keys, &type->key, count, flags >> COMPACT_KEY_WIDTH_SHIFT & 3,
                      has_kinds);
    take_compact_part(&input, &map->values, &type->value, count, flags >> COMPACT_VALUE_WIDTH_SHIFT,
                      has_kinds);
    require(input.next == input.end);
}

extern void compact_open_framed(CompactMap *map, const MapType *type, Input input);

static pg_attribute_always_inline void
compact_open(CompactMap *map, const MapType *type, Input input)
{
    if (unlikely(may_have_frames(input)))
        compact_open_framed(map, type, input);
    else
        compact_open_as(map, type, input, false);
}

/* From here on, an index counts from 0 and is in range. */
static inline bool
compact_is_null(const CompactPart *part, int32 index)
{
    return part->nulls != NULL && (part->nulls[index / 8] >> index % 8 & 1) != 0;
}

/* Of an element of variable width in no frame, those after its length word. */
static pg_attribute_always_inline Input
compact_bytes(const CompactPart *part, int32 index)
{
    uint32 begin = index > 0 ? compact_end(part, index - 1) : 0;
    uint32 end = compact_end(part, index);

    require(begin <= end && end <= part->size);
    return (Input){part->bytes + begin, part->bytes + end};
}

/* For a type that is passed by value, in no frame. */
static pg_attribute_always_inline int64
compact_number(const CompactPart *part, int32 index)
{
    const uint8 *cell = part->cells + (Size)index * part->width;

    switch (part->width)
    {
        case 1:
            return (int8)cell[0];
        case 2:
            return (int16)(cell[0] | cell[1] << 8);
        case 4:
            return (int32)load_uint32(cell);
        default:
            return (int64)((uint64)load_uint32(cell + 4) << 32 | load_uint32(cell));
    }
}

/* One that is passed by reference is a copy: in the room, if there is one and the copy fits. */
static pg_attribute_always_inline Datum
compact_get(const CompactPart *part, int32 index, ShortCopy *room)
{
    Size front = element_is_varlena(part->type) ? VARHDRSZ : 0;
    Input bytes;
    Size size;
    char *copy;

    if (part->frame.kind != PART_CELLS)
        return framed_element(&part->frame, part->type, part->cells, index, room);
    if (part->type->by_value)
        return Int64GetDatum(compact_number(part, index));
    bytes = front > 0 ? compact_bytes(part, index)
                      : input_of(part->cells + (Size)index * part->width, part->width);
    size = front + (bytes.end - bytes.next);
    copy = room != NULL && size <= sizeof(room->bytes) ? room->bytes : allocate(size);
    if (front > 0)
        SET_VARSIZE(copy, size);
    copy_few_bytes(copy + front, bytes.next, size - front);
    return PointerGetDatum(copy);
}

static pg_attribute_always_inline NullableDatum
compact_element(const CompactPart *part, int32 index, ShortCopy *room)
{
    if (unlikely(compact_is_null(part, index)))
        return (NullableDatum){.isnull = true};
    return (NullableDatum){.value = compact_get(part, index, room)};
}

/* A new array in format 1, with count elements from index first. */
extern ExparrayFlat *compact_unpack(const CompactPart *part, int32 first, int32 count);

#endif
