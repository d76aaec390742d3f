#include "postgres.h"

#include "flat/writer.h"
#include "packed/blocks_writer.h"
#include "packed/dictionary.h"
#include "packed/short.h"
#include "packed/summary.h"
#include "packed/writer.h"

/* Up to these, a value is short even if a block would be smaller, since it is much quicker to read.
 */
#define ALWAYS_SHORT_ELEMENTS 32
#define ALWAYS_SHORT_SIZE 512

#define LONGEST_SHORT_SIZE 4096

/* A value is judged by this many runs of elements, and one more for each 16 of its blocks. */
#define FEWEST_SAMPLES 8
#define SAMPLE_ELEMENTS 128

/* About what the headers of a sample take, which a whole block spreads over more elements. */
#define SAMPLE_OVERHEAD 16

/*
 * Whether no sample shrinks to its share of most. A value that has offsets or NULLs nearly always
 * does, so only one of plain slots is sampled.
 */
static bool
seems_random(const View *view, Size most)
{
    int32 count = view->totals.count;
    int32 stride = count / (FEWEST_SAMPLES + count / (16 * BLOCK_ELEMENTS));
    Output output = {0};
    bool shrinks = false;

    if (stride < 2 * SAMPLE_ELEMENTS || element_is_varlena(&view->type) ||
        view->totals.null_count > 0 || most >= (Size)count * view->type.width)
        return false;
    for (int32 first = stride / 2; !shrinks && first + SAMPLE_ELEMENTS <= count; first += stride)
    {
        int32 taken;

        CHECK_FOR_INTERRUPTS();
        output.size = 0;
        taken = put_block(&output, view, first, SAMPLE_ELEMENTS);
        shrinks = (output.size - Min(output.size, SAMPLE_OVERHEAD)) * count <= most * taken;
    }
    if (output.bytes != NULL)
        pfree(output.bytes);
    return !shrinks;
}

/* NULL if it would take more than most. A dictionary costs a second fetch, so it has to save a
 * fifth. */
static void *
pack_in_blocks(const View *view, Size most, bool may_have_extras)
{
    Blocks blocks = {0};
    Size size = SIZE_MAX;
    void *value = NULL;

    if (!seems_random(view, most))
    {
        add_blocks(&blocks, view, BLOCK_ELEMENTS);
        if (may_have_extras)
            use_sizes_if_tiny(&blocks);
        size = PACKED_HEADER_SIZE + blocks_size(&blocks);
    }
    if (may_have_extras && block_count(&blocks) != 1 &&
        size > (Size)block_count(&blocks) * TINY_BLOCK)
        value = pack_with_dictionary(view, size <= most ? size - size / 5 : most);
    if (value == NULL && size <= most)
        value = value_of_blocks(view, &blocks, NULL);
    free_blocks(&blocks);
    return value != NULL && may_have_extras ? with_summary(value, view, most) : value;
}

static void *
pack_within(const View *view, Size most, bool may_have_extras)
{
    Size size = view->totals.count <= SHORT_MOST_ELEMENTS ? short_size(view) : SIZE_MAX;
    bool may_be_short = size <= Min(most, LONGEST_SHORT_SIZE);
    void *value = NULL;
    Output output;

    if (view->totals.count > ALWAYS_SHORT_ELEMENTS || size > ALWAYS_SHORT_SIZE)
        value = pack_in_blocks(view, may_be_short ? size - 1 : most, may_have_extras);
    if (value != NULL || !may_be_short)
        return value;
    output = start_varlena(size);
    put_short(&output, view);
    return output.bytes;
}

static void *
pack_if_it_fits(const View *view, bool may_have_extras)
{
    void *value = pack_within(view, EXPARRAY_MAX_FLAT_SIZE, may_have_extras);

    return value != NULL ? value : flat_from_view(view);
}

void *
pack_array(const View *view)
{
    return pack_if_it_fits(view, true);
}

void *
pack_array_within(const View *view, Size most)
{
    return pack_within(view, most, true);
}

void *
pack_view(const View *view)
{
    return pack_if_it_fits(view, false);
}
