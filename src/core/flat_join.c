#include "postgres.h"

#include "core/flat_join.h"
#include "core/flat_write.h"

/* Where the next part goes. */
typedef struct Joiner
{
    const ElementType *type;
    uint8 *bitmap; /* NULL if there is none */
    char *slots;
    char *payload;
    int32 count;
    uint32 used; /* of the payload */
    uint32 anchor;
} Joiner;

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
            totals->null_count += part_is_null(part, i);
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

static inline void
set_offset(Joiner *joiner, uint32 index, uint32 offset)
{
    uint32 *table = (uint32 *)joiner->slots;

    if (index % EXPARRAY_OFFSET_STRIDE == 0)
        table[index] = joiner->anchor = offset;
    else
        table[index] = offset - joiner->anchor;
}

/* Offsets between the two ends are copied unchecked. Whoever reads an element checks its own. */
static pg_attribute_always_inline void
add_payloads(Joiner *joiner, int32 count, const FlatPayload *run)
{
    uint32 shift = joiner->used - (uint32)run->begin;

    if (run->skipped + count < EXPARRAY_OFFSET_STRIDE &&
        joiner->count + count < EXPARRAY_OFFSET_STRIDE)
    {
        const uint32 *source = run->table + run->skipped;
        uint32 *target = (uint32 *)joiner->slots + joiner->count;

        shift += run->table[0];
        for (int32 i = 1; i <= count; i++)
            target[i] = source[i] + shift;
    }
    else
        for (int32 i = 1; i <= count; i++)
            set_offset(joiner, joiner->count + i,
                       (uint32)exparray_offset(run->table, run->skipped + i) + shift);
    memcpy(joiner->payload + joiner->used, run->bytes, run->end - run->begin);
    joiner->used += run->end - run->begin;
}

static inline void
add_element(Joiner *joiner, NullableDatum element)
{
    const ElementType *type = joiner->type;
    char *slot = joiner->slots + (Size)joiner->count * type->width;

    if (element_is_varlena(type))
    {
        if (!element.isnull)
            joiner->used += payload_write(type, joiner->payload + joiner->used, element.value);
        set_offset(joiner, joiner->count + 1, joiner->used);
    }
    else if (element.isnull)
        memset(slot, 0, type->width);
    else
        slot_store(type, slot, element.value);
}

static pg_attribute_always_inline void
add_part(Joiner *joiner, const FlatPart *part, const FlatPayload *run)
{
    const FlatReader *reader = part->reader;
    Size width = joiner->type->width;

    if (joiner->bitmap != NULL)
        for (int32 i = 0, at = joiner->count; i < part->count; i++, at++)
            joiner->bitmap[at / 8] |= part_is_null(part, i) << (at % 8);
    if (reader == NULL)
        add_element(joiner, part->element);
    else if (element_is_varlena(joiner->type))
        add_payloads(joiner, part->count, run);
    else
        memcpy(joiner->slots + joiner->count * width,
               reader->image + reader->slots_offset + part->first * width, part->count * width);
    joiner->count += part->count;
}

ExparrayFlat *
flat_join(const ElementType *type, const FlatPart *parts, int count, int32 lower)
{
    Totals totals = {0};
    FlatPayload runs[MOST_FLAT_PARTS];
    Joiner joiner = {.type = type};
    bool has_nulls;
    Size size;
    ExparrayFlat *flat;

    Assert(count <= MOST_FLAT_PARTS);
    for (int i = 0; i < count; i++)
        measure(type, &parts[i], &totals, &runs[i]);
    has_nulls = totals.null_count > 0;
    size = totals_flat_size(type, &totals);
    limit_check_size(type, &totals);
    limit_check_bounds(lower, totals.count);

    flat = allocate(size);
    flat_write_header(flat, type, &totals, lower, size);
    joiner.slots = (char *)flat + exparray_slots_offset(totals.count, has_nulls);
    if (has_nulls)
        joiner.bitmap = memset(flat + 1, 0, joiner.slots - (char *)(flat + 1));
    if (element_is_varlena(type))
    {
        joiner.payload = (char *)flat + exparray_payload_offset(totals.count, has_nulls);

        /* Either the last offset or the padding after it. */
        ((uint32 *)joiner.payload)[-1] = 0;
        set_offset(&joiner, 0, 0);
    }
    for (int i = 0; i < count; i++)
        add_part(&joiner, &parts[i], &runs[i]);
    return flat;
}
