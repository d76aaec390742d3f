#include "postgres.h"

#include "kernels/kernels.h"
#include "packed/summary.h"

/* A shorter value may stay in its row, where it is unpacked sooner than a plain one is fetched. */
#define SHORTEST_SUMMARISED 2000

static Datum
take_element(Input *input, const ElementType *type)
{
    uint64 slot = 0;

    Assert(type->by_value);
    store_number(&slot, 0, type->length, load_word(take_bytes(input, sizeof(uint64))));
    return slot_load(type, (const char *)&slot);
}

Summary
take_summary(const PackedReader *reader)
{
    Input input = input_of(reader->bytes + PACKED_HEADER_SIZE - VARHDRSZ, SUMMARY_SIZE);
    Summary summary = {.count = (int32)load_uint32(take_bytes(&input, sizeof(uint32)))};
    uint64 low;
    uint64 high;

    Assert(reader->has_summary);
    require(summary.count > 0 && summary.count <= reader->bounds.count);
    summary.least = take_element(&input, reader->type);
    summary.greatest = take_element(&input, reader->type);
    low = load_word(take_bytes(&input, sizeof(uint64)));
    high = load_word(take_bytes(&input, sizeof(uint64)));
    if (reader->type->is_float)
    {
        memcpy(&summary.float_sum, &low, sizeof(low));
        memcpy(&summary.widened_sum, &high, sizeof(high));
    }
    else
        summary.exact_sum = (int128)((uint128)high << 64 | low);
    return summary;
}

Summary
summary_of(const View *view)
{
    View dense = view_without_nulls(view);
    const void *slots = dense.slots;
    int length = view->type.length;
    KernelType type = view->type.is_float ? (length == 4 ? KERNEL_FLOAT32 : KERNEL_FLOAT64)
                      : length == 2       ? KERNEL_INT16
                      : length == 4       ? KERNEL_INT32
                                          : KERNEL_INT64;
    Summary summary = {.count = dense.totals.count};
    uint64 slot;

    Assert(view->type.by_value);
    kernel_min(type, slots, summary.count, &slot);
    summary.least = slot_load(&view->type, (const char *)&slot);
    kernel_max(type, slots, summary.count, &slot);
    summary.greatest = slot_load(&view->type, (const char *)&slot);
    if (type == KERNEL_FLOAT32)
    {
        summary.float_sum = kernel_sum_float4(slots, summary.count);
        summary.widened_sum = kernel_sum_float4_widened(slots, summary.count);
    }
    else if (type == KERNEL_FLOAT64)
        summary.float_sum = summary.widened_sum = kernel_sum_float8(slots, summary.count);
    else
        summary.exact_sum = kernel_sum_integers(type, slots, summary.count);
    if (dense.slots != view->slots)
        pfree(unconstify(char *, dense.slots));
    return summary;
}

static void
put_word(Output *output, uint64 word)
{
    word = little_endian64(word);
    put_bytes(output, &word, sizeof(word));
}

static void
put_summary(Output *output, const View *view)
{
    Summary summary = summary_of(view);
    uint64 low = (uint64)summary.exact_sum;
    uint64 high = (uint64)((uint128)summary.exact_sum >> 64);

    if (view->type.is_float)
    {
        memcpy(&low, &summary.float_sum, sizeof(low));
        memcpy(&high, &summary.widened_sum, sizeof(high));
    }
    put_uint32(output, summary.count);
    put_word(output, summary.least & mask_of(8 * view->type.length));
    put_word(output, summary.greatest & mask_of(8 * view->type.length));
    put_word(output, low);
    put_word(output, high);
}

void *
with_summary(void *value, const View *view, Size most)
{
    Size before = VARSIZE(value);
    Size size = (before + SUMMARY_SIZE) | 1;
    Output output;

    if (before < SHORTEST_SUMMARISED || size > most || !may_have_summary(&view->type, size) ||
        view->totals.null_count == view->totals.count)
        return value;
    output = start_varlena(size);
    put_bytes(&output, VARDATA(value), PACKED_HEADER_SIZE - VARHDRSZ);
    output.bytes[VARHDRSZ + 1] |= PACKED_SUMMARY;
    put_summary(&output, view);
    if (size > before + SUMMARY_SIZE)
    {
        output.bytes[VARHDRSZ + 1] |= PACKED_PADDED;
        put_byte(&output, 0);
    }
    copy_interruptibly(output.bytes + output.size, (char *)value + PACKED_HEADER_SIZE,
                       before - PACKED_HEADER_SIZE);
    pfree(value);
    return output.bytes;
}
