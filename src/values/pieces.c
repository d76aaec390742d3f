#include "postgres.h"

#include "kernels/flags.h"
#include "packed/block.h"
#include "values/pieces.h"

void
pieces_open(Pieces *pieces, Datum datum, const ElementType *type)
{
    pieces->next_block = pieces->unpacked = 0;
    pieces->copy = NULL;
    pieces->is_whole = true;
    pieces->sparse.nulls = NULL;
    if (type->by_value && is_stored(datum))
        datum = PointerGetDatum(pieces->copy = fetch_detoasted(datum));
    if (type->by_value && is_plain(datum) && is_in_blocks(datum))
    {
        packed_open_image(&pieces->packed, type, DatumGetPointer(datum));
        pieces->is_whole = pieces->packed.has_dictionary;
    }
    if (pieces->is_whole)
        pieces->view = fetch_view(datum, type);
    else
        pieces->view = (View){.type = *type, .lower = 1, .slots = (const char *)pieces->buffer};
    pieces->count = pieces->is_whole ? pieces->view.totals.count : pieces->packed.bounds.count;
}

/* Writes the next block's elements that are not NULL, and says how many. */
static int32
take_block(Pieces *pieces, char *slots)
{
    const View *sparse = &pieces->sparse;
    int32 index = pieces->next_block++;
    PackedBlock block;

    if (sparse->nulls != NULL)
    {
        int32 length = sizeof(uint64) * BLOCK_ELEMENTS / sparse->type.width;
        int32 first = index * length;

        return kernel_drop_flagged(sparse->type.width, view_slot(sparse, first),
                                   sparse->nulls + first, Min(length, sparse->totals.count - first),
                                   slots, length);
    }
    CHECK_FOR_INTERRUPTS();
    block = packed_block(&pieces->packed, index);
    return unpack_values(block.bytes, &pieces->view.type, block.count, slots);
}

static bool
has_next_block(const Pieces *pieces)
{
    const View *sparse = &pieces->sparse;

    if (sparse->nulls != NULL)
        return pieces->next_block * sizeof(uint64) * BLOCK_ELEMENTS <
               (Size)sparse->totals.count * sparse->type.width;
    return pieces->next_block < pieces->packed.block_count;
}

/* A block goes to an aligned place, and what the last piece left over goes just before that. */
static bool
next_blocks(Pieces *pieces)
{
    View *view = &pieces->view;
    char *place = (char *)(pieces->buffer + FLOAT_SUM_LANES);
    const char *rest = view_slot(view, view->totals.count);
    int32 count = pieces->unpacked - view->totals.count;

    do
    {
        Size size = (Size)count * view->type.width;

        rest = view->slots = size > 0 ? memmove(place - size, rest, size) : place;
        if (has_next_block(pieces))
            count += take_block(pieces, place);
    } while (count < FLOAT_SUM_LANES && has_next_block(pieces));
    pieces->unpacked = count;
    if (has_next_block(pieces))
        count -= count % FLOAT_SUM_LANES;
    pieces->view.totals.count = count;
    if (count == 0 && pieces->copy != NULL)
    {
        pfree(pieces->copy);
        pieces->copy = NULL;
    }
    return count > 0;
}

bool
pieces_next_with_zeros(Pieces *pieces)
{
    if (!pieces->is_whole)
        return next_blocks(pieces);
    return pieces->next_block++ == 0 && pieces->count > pieces->view.totals.null_count;
}

bool
pieces_next(Pieces *pieces)
{
    View *view = &pieces->view;

    if (pieces->is_whole && view->type.by_value && view->totals.null_count > 0)
    {
        pieces->sparse = *view;
        pieces->is_whole = false;
        *view = (View){.type = view->type, .lower = 1, .slots = (const char *)pieces->buffer};
    }
    if (!pieces_next_with_zeros(pieces))
        return false;
    if (pieces->is_whole)
        pieces->view = view_without_nulls(&pieces->view);
    return true;
}
