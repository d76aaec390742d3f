#include "postgres.h"

#include "packed/block.h"
#include "values/pieces.h"

void
pieces_open(Pieces *pieces, Datum datum, const ElementType *type)
{
    pieces->next_block = pieces->unpacked = 0;
    pieces->copy = NULL;
    pieces->is_whole = true;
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

static bool
next_blocks(Pieces *pieces)
{
    const ElementType *type = &pieces->view.type;
    char *slots = (char *)pieces->buffer;
    int32 count = pieces->unpacked - pieces->view.totals.count;

    memmove(slots, view_slot(&pieces->view, pieces->view.totals.count), (Size)count * type->width);
    while (count < FLOAT_SUM_LANES && pieces->next_block < pieces->packed.block_count)
    {
        PackedBlock block = packed_block(&pieces->packed, pieces->next_block++);

        CHECK_FOR_INTERRUPTS();
        count += unpack_values(block.bytes, type, block.count, slots + (Size)count * type->width);
    }
    pieces->unpacked = count;
    if (pieces->next_block < pieces->packed.block_count)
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
    if (!pieces_next_with_zeros(pieces))
        return false;
    if (pieces->is_whole)
        pieces->view = view_without_nulls(&pieces->view);
    return true;
}
