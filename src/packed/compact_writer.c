#include "postgres.h"

#include "flat/assembly.h"
#include "packed/compact_writer.h"

/*
 * No element is longer than it was in the plain map, nor is the header. So the plain size is enough
 * room, with this much for the stores that write past what they have to.
 */
#define SLACK BLIND_COPY

/* Whether a char is signed depends on the platform. The slot of a NULL is zero. */
static pg_attribute_always_inline int64
number_at(const char *slots, int length, int32 index)
{
    return length == 8   ? ((const int64 *)slots)[index]
           : length == 4 ? ((const int32 *)slots)[index]
           : length == 2 ? ((const int16 *)slots)[index]
                         : ((const int8 *)slots)[index];
}

/* Each function that stores something returns its end. */
static pg_attribute_always_inline uint8 *
store_numbers(uint8 *next, const char *slots, int length, int32 count, int *shift)
{
    uint64 bits = 0;

    for (int32 i = 0; i < count; i++)
        bits |= ZIGZAG((uint64)number_at(slots, length, i));
    *shift = (bits > PG_UINT8_MAX) + (bits > PG_UINT16_MAX) + (bits > PG_UINT32_MAX);
    for (int32 i = 0; i < count; i++, next += 1 << *shift)
    {
        uint64 word = little_endian64((uint64)number_at(slots, length, i));

        memcpy(next, &word, sizeof(word));
    }
    return next;
}

/* Makes room for ends of two bytes, given their low bytes and the strings after those. */
static pg_noinline uint8 *
widen_ends(uint8 *cells, const uint16 *ends, int32 count)
{
    memmove(cells + 2 * (Size)count, cells + count, ends[count - 1]);
    for (Size i = 0; i < count; i++)
    {
        cells[2 * i] = (uint8)ends[i];
        cells[2 * i + 1] = (uint8)(ends[i] >> 8);
    }
    return cells + 2 * (Size)count + ends[count - 1];
}

/* One pass checks the strings and copies them. It supposes that their ends will fit a byte. */
static pg_attribute_always_inline uint8 *
store_strings(uint8 *cells, const FlatReader *part, bool has_nulls, int *shift)
{
    const ElementType type = *part->type;
    int32 count = part->count;
    FlatPayload all = flat_payload(part, 0, count);
    uint8 *bytes = cells + count;
    uint16 ends[COMPACT_MOST_ENTRIES];
    Size begin = 0;
    Size used = 0;

    for (int32 i = 0; i < count; i++)
    {
        Size end = payload_end(&all, i);
        const char *string = all.bytes + begin;
        bool isnull = has_nulls && flat_is_null(part, i);

        if (unlikely(end < begin || end > all.end || (isnull && end != begin)))
            flat_report_damage("An offset is out of place.");
        if (!isnull)
        {
            Size length =
                VARSIZE(DatumGetPointer(checked_varlena(&type, string, end - begin))) - VARHDRSZ;

            if (likely(length <= BLIND_COPY && begin + VARHDRSZ + BLIND_COPY <= all.end))
                memcpy(bytes + used, VARDATA(string), BLIND_COPY);
            else
                copy_few_bytes(bytes + used, VARDATA(string), length);
            used += length;
        }
        cells[i] = (uint8)(ends[i] = (uint16)used);
        begin = end;
    }
    *shift = used > PG_UINT8_MAX;
    return likely(*shift == 0) ? bytes + used : widen_ends(cells, ends, count);
}

static uint8 *
store_cells(uint8 *next, const FlatReader *part, int *shift)
{
    const ElementType *type = part->type;
    int32 count = part->count;
    const char *slots = element_is_varlena(type) ? NULL : flat_slots(part, 0, count);
    int found = 0;

    if (element_is_varlena(type))
        next = likely(!part->has_nulls) ? store_strings(next, part, false, &found)
                                        : store_strings(next, part, true, &found);
    else if (!type->by_value)
        for (Size i = 0; i < count; i++, next += type->length)
            copy_few_bytes(next, slots + i * type->width, type->length);
    else
        next = type->length == 8   ? store_numbers(next, slots, 8, count, &found)
               : type->length == 4 ? store_numbers(next, slots, 4, count, &found)
                                   : store_numbers(next, slots, type->length, count, &found);
    *shift = found;
    return next;
}

static uint8 *
store_nulls(uint8 *bitmap, const FlatReader *part)
{
    Size size = (part->count + 7) / 8;

    memset(bitmap, 0, size);
    for (int32 i = 0; i < part->count; i++)
        bitmap[i / 8] |= flat_is_null(part, i) << i % 8;
    return bitmap + size;
}

/* With integers, the part starts with its kind. */
static inline uint8 *
store_part(uint8 *next, const FlatReader *part, const Integers *integers, int *shift)
{
    uint8 *end = store_cells(next + (integers != NULL), part, shift);
    uint8 *frame_end;

    if (integers == NULL)
        return end;
    *next = PART_CELLS;
    if (integers->kind == PART_CELLS ||
        (frame_end = store_compact_frame(next + 1, end, integers)) == NULL)
        return end;
    *next = (uint8)integers->kind;
    *shift = 0;
    return frame_end;
}

static pg_attribute_always_inline void *
write_map(const FlatMap *map, const Integers *key_integers, const Integers *value_integers)
{
    const FlatReader *keys = &map->keys.reader;
    const FlatReader *values = &map->values.reader;
    uint8 *compact = allocate(size_of_parts(map) + SLACK);
    uint8 *next = store_varint(compact + VARHDRSZ + 2, keys->count);
    uint8 flags = MAP_COMPACT | (key_integers != NULL ? COMPACT_HAS_KINDS : 0);
    int key_shift;
    int value_shift;

    Assert(may_be_compact(map));
    if (unlikely(map->stamp != 0))
    {
        flags |= COMPACT_HAS_STAMP;
        store_uint32(next, map->stamp);
        next += 3;
    }
    next = store_varint(store_varint(next, keys->type->oid), values->type->oid);
    if (unlikely(values->has_nulls))
    {
        flags |= COMPACT_HAS_NULLS;
        next = store_nulls(next, values);
    }
    next = store_part(next, keys, key_integers, &key_shift);
    next = store_part(next, values, value_integers, &value_shift);
    SET_VARSIZE(compact, next - compact);
    compact[VARHDRSZ] = PACKED_MAP_VERSION;
    compact[VARHDRSZ + 1] =
        flags | key_shift << COMPACT_KEY_WIDTH_SHIFT | value_shift << COMPACT_VALUE_WIDTH_SHIFT;
    return compact;
}

void *
compact_write(const FlatMap *map)
{
    return write_map(map, NULL, NULL);
}

void *
compact_write_framed(const FlatMap *map, const Integers *keys, const Integers *values)
{
    return write_map(map, keys, values);
}
