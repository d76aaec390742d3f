#include "postgres.h"

#include "flat/assembly.h"
#include "packed/compact_map.h"

void
compact_open_framed(CompactMap *map, const MapType *type, Input input)
{
    compact_open_as(map, type, input, true);
}

static inline Input
bytes_of_element(const CompactPart *part, int32 index, ShortCopy *room)
{
    const char *numeric;

    if (likely(part->frame.kind == PART_CELLS))
        return compact_bytes(part, index);
    numeric = DatumGetPointer(compact_get(part, index, room));
    return input_of(VARDATA(numeric), VARSIZE(numeric) - VARHDRSZ);
}

static Totals
measure(const CompactPart *part, int32 first, int32 count)
{
    Totals totals = {.count = count};

    for (int32 i = first; i < first + count; i++)
        if (compact_is_null(part, i))
            totals.null_count++;
        else if (element_is_varlena(part->type))
        {
            ShortCopy room;
            Input bytes = bytes_of_element(part, i, &room);

            totals.payload += element_align(part->type, VARHDRSZ + (bytes.end - bytes.next));
        }
    return totals;
}

ExparrayFlat *
compact_unpack(const CompactPart *part, int32 first, int32 count)
{
    const ElementType *type = part->type;
    Totals totals = measure(part, first, count);
    Size size = flat_size(type, &totals);
    ExparrayFlat *flat = allocate(size);
    FlatWriter writer = writer_start(flat, size, type, &totals, 1);

    for (int32 i = first; i < first + count; i++)
        if (totals.null_count > 0 && compact_is_null(part, i))
            writer_add_null(&writer);
        else if (element_is_varlena(type))
        {
            ShortCopy room;
            Input bytes = bytes_of_element(part, i, &room);
            const uint8 *readable = part->frame.kind == PART_CELLS ? part->bytes + part->size
                                                                   : (const uint8 *)(&room + 1);

            writer_add_bytes(&writer, bytes.next, bytes.end - bytes.next, readable - bytes.next,
                             totals.payload - writer.used);
        }
        else
            slot_store(type, writer_take_slots(&writer, 1),
                       type->by_value ? compact_get(part, i, NULL)
                                      : PointerGetDatum(part->cells + (Size)i * part->width));
    return flat;
}
