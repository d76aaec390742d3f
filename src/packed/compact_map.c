#include "postgres.h"

#include "flat/assembly.h"
#include "packed/compact_map.h"

static Totals
measure(const CompactPart *part, int32 first, int32 count)
{
    Totals totals = {.count = count};

    for (int32 i = first; i < first + count; i++)
        if (compact_is_null(part, i))
            totals.null_count++;
        else if (element_is_varlena(part->type))
        {
            Input bytes = compact_bytes(part, i);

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
            Input bytes = compact_bytes(part, i);

            writer_add_bytes(&writer, bytes.next, bytes.end - bytes.next,
                             part->bytes + part->size - bytes.next, totals.payload - writer.used);
        }
        else
            slot_store(type, writer_take_slots(&writer, 1),
                       type->by_value ? Int64GetDatum(compact_number(part, i))
                                      : PointerGetDatum(part->cells + (Size)i * part->width));
    return flat;
}

/* Whether a char is signed depends on the platform. The slot of a NULL is zero. */
static inline int64
number_at(const View *view, int32 index)
{
    Datum value = view_value(view, index);

    return view->type.length == 1 ? (int8)value : DatumGetInt64(value);
}

static inline Size
length_at(const View *view, int32 index)
{
    Datum value = view_value(view, index);

    return value != (Datum)0 ? VARSIZE(DatumGetPointer(value)) - VARHDRSZ : 0;
}

/* Returns the size of the whole part. */
static inline Size
plan_part(const View *view, int *shift, Size *bytes)
{
    Size count = view->totals.count;
    uint64 bits = 0;

    *shift = 0;
    *bytes = 0;
    if (element_is_varlena(&view->type))
    {
        for (int32 i = 0; i < view->totals.count; i++)
            *bytes += length_at(view, i);
        *shift = *bytes > PG_UINT8_MAX;
        return (count << *shift) + *bytes;
    }
    if (!view->type.by_value)
        return *bytes = count * view->type.length;
    for (int32 i = 0; i < view->totals.count; i++)
    {
        int64 number = number_at(view, i);

        bits |= number < 0 ? ~number : number;
    }
    *shift = (bits > PG_INT8_MAX) + (bits > PG_INT16_MAX) + (bits > PG_INT32_MAX);
    return *bytes = count << *shift;
}

CompactPlan
compact_plan(const View *keys, const View *values, uint32 stamp)
{
    CompactPlan plan = {.size = SIZE_MAX};
    int32 count = keys->totals.count;
    Size size;

    if (count > COMPACT_MOST_ENTRIES)
        return plan;
    size = VARHDRSZ + 3 + (stamp != 0 ? 3 : 0) + varint_size(keys->type.oid) +
           varint_size(values->type.oid) + (values->totals.null_count > 0 ? (count + 7) / 8 : 0) +
           plan_part(keys, &plan.key_shift, &plan.key_bytes) +
           plan_part(values, &plan.value_shift, &plan.value_bytes);
    if (size <= COMPACT_MOST_BYTES)
        plan.size = size;
    return plan;
}

/* This and the next return the end of what they wrote. */
static inline uint8 *
store_cell(uint8 *cell, uint64 number, int width)
{
    for (int i = 0; i < width; i++)
        cell[i] = (uint8)(number >> 8 * i);
    return cell + width;
}

static inline uint8 *
store_part(uint8 *next, const View *view, int shift)
{
    int32 count = view->totals.count;
    uint8 *bytes = next + ((Size)count << shift);
    Size end = 0;

    if (!element_is_varlena(&view->type))
    {
        for (int32 i = 0; i < count; i++)
            if (view->type.by_value)
                next = store_cell(next, number_at(view, i), 1 << shift);
            else
                next = (uint8 *)memcpy(next, view_slot(view, i), view->type.length) +
                       view->type.length;
        return next;
    }
    for (int32 i = 0; i < count; i++)
    {
        Size length = length_at(view, i);

        if (length > 0)
            copy_few_bytes(bytes + end, VARDATA(DatumGetPointer(view_value(view, i))), length);
        end += length;
        next = shift == 0 ? store_cell(next, end, 1) : store_cell(next, end, 2);
    }
    return bytes + end;
}

void *
compact_write(const CompactPlan *plan, const View *keys, const View *values, uint32 stamp)
{
    int32 count = keys->totals.count;
    bool has_nulls = values->totals.null_count > 0;
    uint8 *map = allocate(plan->size);
    uint8 *next = map + VARHDRSZ;

    SET_VARSIZE(map, plan->size);
    *next++ = PACKED_MAP_VERSION;
    *next++ = MAP_COMPACT | (has_nulls ? COMPACT_HAS_NULLS : 0) |
              (stamp != 0 ? COMPACT_HAS_STAMP : 0) | plan->key_shift << COMPACT_KEY_WIDTH_SHIFT |
              plan->value_shift << COMPACT_VALUE_WIDTH_SHIFT;
    *next++ = (uint8)count;
    if (stamp != 0)
        next = store_cell(next, stamp, 3);
    next = store_varint(store_varint(next, keys->type.oid), values->type.oid);
    if (has_nulls)
    {
        memset(next, 0, (count + 7) / 8);
        for (int32 i = 0; i < count; i++)
            next[i / 8] |= values->nulls[i] << i % 8;
        next += (count + 7) / 8;
    }
    next = store_part(store_part(next, keys, plan->key_shift), values, plan->value_shift);
    Assert(next == map + plan->size);
    return map;
}
