#include "postgres.h"

#include "flat/assembly.h"
#include "flat/writer.h"
#include "kernels/flags.h"

/* A NULL is zero. */
static pg_attribute_always_inline void
put_varlena(FlatWriter *writer, int32 index, Datum value)
{
    if (value != (Datum)0)
        writer->used += payload_write(writer->type, writer->payload + writer->used, value);
    set_offset(writer, index + 1, writer->used);
}

void
flat_write(const View *view, int32 lower, void *target, Size size)
{
    FlatWriter writer = writer_start(target, size, &view->type, &view->totals, lower);
    const Datum *values = (const Datum *)view->slots;
    int32 count = view->totals.count;

    if (writer.bitmap != NULL)
        kernel_flags_to_bitmap(view->nulls, count, SET_IF_FLAGGED, writer.bitmap);
    if (element_is_varlena(&view->type))
        for (int32 i = 0; i < count; i++)
        {
            CHECK_FOR_INTERRUPTS();
            put_varlena(&writer, i, values[i]);
        }
    else
        copy_interruptibly(writer.slots, view->slots, (Size)count * view->type.width);
    Assert(writer.used == view->totals.payload);
}

ExparrayFlat *
flat_from_view(const View *view)
{
    Size size = flat_size(&view->type, &view->totals);
    ExparrayFlat *flat;

    limit_check_size(&view->type, &view->totals);
    flat = allocate(size);
    flat_write(view, view->lower, flat, size);
    return flat;
}

ExparrayFlat *
flat_empty(const ElementType *type)
{
    const Totals totals = {0};
    Size size = flat_size(type, &totals);
    ExparrayFlat *flat = allocate(size);

    writer_start(flat, size, type, &totals, 1);
    return flat;
}

/* Looking through a whole bitmap would not take constant time. */
#define BITMAP_BYTES_SEARCHED 64

static bool
has_other_null_nearby(const uint8 *bitmap, int32 count, int32 index)
{
    int32 bytes = (count + 7) / 8;
    int32 own = index / 8;

    if ((bitmap[own] & ~(1 << (index % 8))) != 0)
        return true;
    for (int32 step = 1; step < Min(bytes, BITMAP_BYTES_SEARCHED); step++)
        if (bitmap[(own + step) % bytes] != 0 || bitmap[(own + bytes - step) % bytes] != 0)
            return true;
    return false;
}

/* For a new or an old element that is NULL. */
bool
flat_overwrite_null(const FlatReader *reader, int32 index, Datum value, bool isnull)
{
    uint8 *bitmap = (uint8 *)unconstify(char *, reader->image) + sizeof(ExparrayFlat);
    char *slot = flat_slot_to_overwrite(reader, index);

    if (!reader->has_nulls || (!isnull && !has_other_null_nearby(bitmap, reader->count, index)))
        return false;
    bitmap[index / 8] = (bitmap[index / 8] & ~(1 << (index % 8))) | isnull << (index % 8);
    if (isnull)
        memset(slot, 0, reader->type->width);
    else
        slot_store(reader->type, slot, value);
    return true;
}

ExparrayFlat *
flat_with_payload(const FlatReader *reader, int32 index, Datum value)
{
    const ElementType *type = reader->type;
    bool was_null;
    Datum old = flat_get(reader, index, &was_null);
    Size begin;
    Size old_end;
    Size end;
    char *copy;

    if (was_null || reader->count >= EXPARRAY_OFFSET_STRIDE)
        return NULL;
    begin = (const char *)DatumGetPointer(old) - reader->image;
    old_end = begin + element_payload_size(type, old);
    end = begin + element_payload_size(type, value);
    if (unlikely(end + (reader->size - old_end) > FLAT_SIZE_LIMIT))
        limit_refuse_size();

    copy = allocate(end + (reader->size - old_end));
    memcpy(copy, reader->image, begin);
    payload_write(type, copy + begin, value);
    memcpy(copy + end, reader->image + old_end, reader->size - old_end);
    for (int32 i = index + 1; i <= reader->count; i++)
        ((uint32 *)(copy + reader->slots_offset))[i] += (uint32)(end - old_end);
    SET_VARSIZE(copy, end + (reader->size - old_end));
    return (ExparrayFlat *)copy;
}

static inline bool
part_is_null(const FlatPart *part, int32 index)
{
    return part->reader != NULL ? flat_is_null(part->reader, part->first + index)
                                : part->element.isnull;
}

static pg_attribute_always_inline void
measure(const ElementType *type, const FlatPart *part, Totals *totals, FlatPayload *run)
{
    totals->count += part->count;
    if (part->reader == NULL || part->reader->has_nulls)
        for (int32 i = 0; i < part->count; i++)
        {
            check_interrupts_at(i);
            totals->null_count += part_is_null(part, i);
        }
    *run = (FlatPayload){0};
    if (!element_is_varlena(type))
        return;
    if (part->reader != NULL)
    {
        *run = flat_payload(part->reader, part->first, part->count);
        totals->payload += run->end - run->begin;
    }
    else if (!part->element.isnull)
        totals->payload += element_payload_size(type, part->element.value);
}

static inline uint32
entries_before_anchor(uint32 index)
{
    return -index % EXPARRAY_OFFSET_STRIDE;
}

/* Four at a time, which compilers do with one vector. */
static inline void
add_to_entries(uint32 *restrict target, const uint32 *restrict source, Size count, uint32 change)
{
    Size i = 0;

    for (; i + 4 <= count; i += 4)
        for (Size lane = 0; lane < 4; lane++)
            target[i + lane] = source[i + lane] + change;
    for (; i < count; i++)
        target[i] = source[i] + change;
}

/* Offsets between the two ends are copied unchecked. Whoever reads an element checks its own. */
static pg_attribute_always_inline void
add_payloads(FlatWriter *writer, int32 count, const FlatPayload *run)
{
    uint32 shift = writer->used - (uint32)run->begin;
    uint32 from = run->skipped + 1;
    uint32 to = writer->count + 1;
    uint32 end = to + count;

    Assert(run->table != NULL);
    while (to < end)
    {
        /* Up to the next anchor of either table, all entries change by the same amount. */
        uint32 stretch = Min(end - to, Min(entries_before_anchor(from), entries_before_anchor(to)));
        uint32 change = run->table[from - from % EXPARRAY_OFFSET_STRIDE] + shift - writer->anchor;

        add_to_entries((uint32 *)writer->slots + to, run->table + from, stretch, change);
        from += stretch;
        to += stretch;
        if (to < end)
        {
            CHECK_FOR_INTERRUPTS();
            set_offset(writer, to++, (uint32)exparray_offset(run->table, from++) + shift);
        }
    }
    copy_interruptibly(writer->payload + writer->used, run->bytes, run->end - run->begin);
    writer->used += run->end - run->begin;
}

static pg_attribute_always_inline void
add_element(FlatWriter *writer, NullableDatum element)
{
    const ElementType *type = writer->type;
    char *slot = writer->slots + (Size)writer->count * type->width;

    if (element_is_varlena(type))
        put_varlena(writer, writer->count, element.isnull ? (Datum)0 : element.value);
    else if (element.isnull)
        memset(slot, 0, type->width);
    else
        slot_store(type, slot, element.value);
}

static pg_attribute_always_inline void
add_part(FlatWriter *writer, const FlatPart *part, const FlatPayload *run)
{
    const FlatReader *reader = part->reader;
    Size width = writer->type->width;

    if (writer->bitmap != NULL)
        for (int32 i = 0; i < part->count; i++)
        {
            check_interrupts_at(i);
            mark_null(writer, writer->count + i, part_is_null(part, i));
        }
    if (reader == NULL)
        add_element(writer, part->element);
    else if (element_is_varlena(writer->type))
        add_payloads(writer, part->count, run);
    else
        copy_interruptibly(writer->slots + writer->count * width,
                           reader->image + reader->slots_offset + part->first * width,
                           part->count * width);
    writer->count += part->count;
}

ExparrayFlat *
flat_join(const ElementType *type, const FlatPart *parts, int count, int32 lower)
{
    Totals totals = {0};
    FlatPayload runs[MOST_FLAT_PARTS];
    FlatWriter writer;
    Size size;
    ExparrayFlat *flat;

    Assert(count <= MOST_FLAT_PARTS);
    for (int i = 0; i < count; i++)
        measure(type, &parts[i], &totals, &runs[i]);
    size = flat_size(type, &totals);
    limit_check_size(type, &totals);
    limit_check_bounds(lower, totals.count);

    flat = allocate(size);
    writer = writer_start(flat, size, type, &totals, lower);
    for (int i = 0; i < count; i++)
        add_part(&writer, &parts[i], &runs[i]);
    return flat;
}
