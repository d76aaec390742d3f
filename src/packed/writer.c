#include "postgres.h"

#include "flat/writer.h"
#include "packed/block.h"
#include "packed/short.h"
#include "packed/writer.h"

/* Up to these, a value is short even if a block would be smaller, since it is much quicker to read.
 */
#define ALWAYS_SHORT_ELEMENTS 32
#define ALWAYS_SHORT_SIZE 512

#define LONGEST_SHORT_SIZE 4096

/* A sample has one block in this many, and at least two. */
#define BLOCKS_PER_SAMPLE 16
#define FEWEST_SAMPLED (6 * BLOCK_ELEMENTS)

static Output
start_value(Size size)
{
    Output output = {.bytes = allocate(size), .size = VARHDRSZ, .capacity = size};

    SET_VARSIZE(output.bytes, size);
    return output;
}

/* The directory of an even value lacks the second number of each entry. */
static void *
join(const View *view, const Output *directory, const Output *blocks, bool is_uneven, Size size)
{
    Output output = start_value(size);
    uint8 header[PACKED_HEADER_SIZE - VARHDRSZ] = {PACKED_VERSION, is_uneven ? PACKED_UNEVEN : 0,
                                                   (uint8)view->type.length,
                                                   (uint8)((uint16)view->type.length >> 8)};

    store_uint32(header + 4, view->type.oid);
    store_uint32(header + 8, view->totals.count);
    store_uint32(header + 12, view->lower);
    store_uint32(header + 16, directory->size / 8);
    put_bytes(&output, header, sizeof(header));
    for (Size entry = 0; entry < directory->size; entry += 8)
        put_bytes(&output, directory->bytes + entry, is_uneven ? 8 : 4);
    copy_interruptibly(output.bytes + output.size, blocks->bytes, blocks->size);
    return output.bytes;
}

/* NULL if it would take more than most. */
static void *
pack_in_blocks(const View *view, Size most)
{
    Output directory = {0};
    Output blocks = {0};
    bool is_uneven = false;
    void *value;
    Size size;

    for (int32 done = 0; done < view->totals.count;)
    {
        uint8 entry[8];

        CHECK_FOR_INTERRUPTS();
        is_uneven |= directory.size / 8 * BLOCK_ELEMENTS != done;
        done += put_block(&blocks, view, done);
        store_uint32(entry, (uint32)blocks.size);
        store_uint32(entry + 4, done);
        put_bytes(&directory, entry, sizeof(entry));
    }
    size = PACKED_HEADER_SIZE + directory.size / (is_uneven ? 1 : 2) + blocks.size;
    value = size <= most ? join(view, &directory, &blocks, is_uneven, size) : NULL;
    pfree(directory.bytes);
    pfree(blocks.bytes);
    return value;
}

/* NULL if it would take more than most. */
static void *
pack(const View *view, Size most)
{
    Size size = view->totals.count <= SHORT_MOST_ELEMENTS ? short_size(view) : SIZE_MAX;
    bool may_be_short = size <= Min(most, LONGEST_SHORT_SIZE);
    void *value = NULL;
    Output output;

    if (view->totals.count > ALWAYS_SHORT_ELEMENTS || size > ALWAYS_SHORT_SIZE)
        value = pack_in_blocks(view, may_be_short ? size - 1 : most);
    if (value != NULL || !may_be_short)
        return value;
    output = start_value(size);
    put_short(&output, view);
    return output.bytes;
}

void *
pack_view(const View *view)
{
    void *value = pack(view, EXPARRAY_MAX_FLAT_SIZE);

    return value != NULL ? value : flat_from_view(view);
}

/* It stops at the first block that shrinks enough, so only random data has all its sample packed.
 */
static bool
any_sample_shrinks_to(const View *view, double share)
{
    int32 stride = Min(view->totals.count / 2, BLOCKS_PER_SAMPLE * BLOCK_ELEMENTS);
    Output output = {0};
    bool shrinks = false;

    for (int32 first = 0; !shrinks && first <= view->totals.count - BLOCK_ELEMENTS; first += stride)
    {
        View block;

        CHECK_FOR_INTERRUPTS();
        output.size = 0;
        block = view_range(view, first, put_block(&output, view, first));
        shrinks = (double)output.size <= share * (double)flat_size(&block.type, &block.totals);
    }
    if (output.bytes != NULL)
        pfree(output.bytes);
    return shrinks;
}

void *
pack_view_within(const View *view, Size most)
{
    double share = (double)most / (double)flat_size(&view->type, &view->totals);

    /* A value that has to shrink only by its offsets or its NULLs always does. */
    if (view->totals.count >= FEWEST_SAMPLED && !element_is_varlena(&view->type) &&
        view->totals.null_count == 0 && !any_sample_shrinks_to(view, share))
        return NULL;
    return pack(view, most);
}
