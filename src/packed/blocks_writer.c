#include "postgres.h"

#include "packed/blocks_writer.h"

/* Fewer would save too little to matter. */
#define FEWEST_SIZES 8

void
add_blocks(Blocks *blocks, const View *view, int32 most)
{
    for (int32 done = 0; done < view->totals.count;)
    {
        Size start = blocks->bytes.size;
        int32 taken = put_block(&blocks->bytes, view, done, Min(most, view->totals.count - done));

        CHECK_FOR_INTERRUPTS();
        blocks->is_uneven |= (int64)block_count(blocks) * BLOCK_ELEMENTS != blocks->count;
        blocks->largest = Max(blocks->largest, blocks->bytes.size - start);
        blocks->count += taken;
        done += taken;
        put_uint32(&blocks->directory, blocks->bytes.size);
        put_uint32(&blocks->directory, blocks->count);
    }
}

void
use_sizes_if_tiny(Blocks *blocks)
{
    Size count = block_count(blocks);

    blocks->has_sizes = !blocks->is_uneven && count >= FEWEST_SIZES && count <= MOST_SIZES &&
                        blocks->largest <= PG_UINT8_MAX && blocks->bytes.size <= count * TINY_BLOCK;
}

void
free_blocks(const Blocks *blocks)
{
    if (blocks->count == 0)
        return;
    pfree(blocks->directory.bytes);
    pfree(blocks->bytes.bytes);
}

/* That of even blocks lacks the second number of each entry. */
static void
put_directory(Output *output, const Blocks *blocks)
{
    uint32 start = 0;

    for (Size entry = 0; entry < blocks->directory.size; entry += 2 * sizeof(uint32))
    {
        const uint8 *numbers = blocks->directory.bytes + entry;

        if (blocks->has_sizes)
            put_byte(output, (uint8)(load_uint32(numbers) - start));
        else
            put_bytes(output, numbers, (blocks->is_uneven ? 2 : 1) * sizeof(uint32));
        start = load_uint32(numbers);
    }
}

static void
put_contents(Output *output, const Blocks *blocks)
{
    copy_interruptibly(output->bytes + output->size, blocks->bytes.bytes, blocks->bytes.size);
    output->size += blocks->bytes.size;
}

void *
value_of_blocks(const View *view, const Blocks *blocks, const Blocks *entries)
{
    Size size = PACKED_HEADER_SIZE + blocks_size(blocks) +
                (entries != NULL ? DICTIONARY_HEADER_SIZE + blocks_size(entries) : 0);
    Output output = start_varlena(size);

    put_byte(&output, PACKED_VERSION);
    put_byte(&output, entries != NULL     ? PACKED_DICTIONARY
                      : blocks->is_uneven ? PACKED_UNEVEN
                      : blocks->has_sizes ? PACKED_SIZES
                                          : 0);
    put_byte(&output, (uint8)view->type.length);
    put_byte(&output, (uint8)((uint16)view->type.length >> 8));
    put_uint32(&output, view->type.oid);
    put_uint32(&output, view->totals.count);
    put_uint32(&output, (uint32)view->lower);
    put_uint32(&output, block_count(blocks));
    if (entries != NULL)
    {
        Assert(entries->is_uneven && !blocks->is_uneven);
        put_uint32(&output, entries->count);
        put_uint32(&output, block_count(entries));
        put_uint32(&output, blocks->bytes.size);
    }
    put_directory(&output, blocks);
    if (entries != NULL)
        put_directory(&output, entries);
    put_contents(&output, blocks);
    if (entries != NULL)
        put_contents(&output, entries);
    return output.bytes;
}
