#include "postgres.h"

#include "core/flat_write.h"

static void
write_bitmap(const View *view, uint8 *bitmap, Size size)
{
    int32 count = view->totals.count;
    int32 whole_bytes = count / 8;

    for (int32 byte = 0; byte < whole_bytes; byte++)
    {
        const bool *flags = view->nulls + (Size)byte * 8;

        check_interrupts_at(byte);
        bitmap[byte] = (uint8)(flags[0] | flags[1] << 1 | flags[2] << 2 | flags[3] << 3 |
                               flags[4] << 4 | flags[5] << 5 | flags[6] << 6 | flags[7] << 7);
    }
    memset(bitmap + whole_bytes, 0, size - whole_bytes);
    for (int32 i = whole_bytes * 8; i < count; i++)
        bitmap[whole_bytes] |= view->nulls[i] << (i % 8);
}

static void
write_offsets_and_payload(const View *view, uint32 *offsets, char *payload)
{
    const Datum *values = (const Datum *)view->slots;
    uint32 count = view->totals.count;
    uint32 used = 0;
    uint32 anchor = 0;

    /* Either the last offset or the padding after it. */
    ((uint32 *)payload)[-1] = 0;
    for (uint32 i = 0; i <= count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        if (i % EXPARRAY_OFFSET_STRIDE == 0)
            offsets[i] = anchor = used;
        else
            offsets[i] = used - anchor;
        if (i < count && values[i] != (Datum)0)
            used += payload_write(&view->type, payload + used, values[i]);
    }
    Assert(used == view->totals.payload);
}

void
flat_write(const View *view, int32 lower, void *target, Size size)
{
    ExparrayFlat *flat = target;
    int32 count = view->totals.count;
    bool has_nulls = view->totals.null_count > 0;
    Size slots_offset = exparray_slots_offset(count, has_nulls);
    char *slots = (char *)target + slots_offset;

    Assert(size == totals_flat_size(&view->type, &view->totals));
    flat_write_header(flat, &view->type, &view->totals, lower, size);
    if (has_nulls)
        write_bitmap(view, (uint8 *)(flat + 1), slots_offset - sizeof(ExparrayFlat));
    if (element_is_varlena(&view->type))
        write_offsets_and_payload(view, (uint32 *)slots,
                                  (char *)target + exparray_payload_offset(count, has_nulls));
    else
        copy_interruptibly(slots, view->slots, (Size)count * view->type.width);
}

ExparrayFlat *
flat_from_view(const View *view)
{
    Size size = totals_flat_size(&view->type, &view->totals);
    ExparrayFlat *flat;

    limit_check_size(&view->type, &view->totals);
    flat = allocate(size);
    flat_write(view, view->lower, flat, size);
    return flat;
}
