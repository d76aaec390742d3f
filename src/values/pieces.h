/*
 * Goes over the elements of a value that are not NULL, a piece at a time. Packed numbers are
 * unpacked block by block into one buffer, which stays in the processor's cache, and numbers with
 * NULLs among them are copied there. Any other value is one piece.
 */
#ifndef EXPARRAY_PIECES_H
#define EXPARRAY_PIECES_H

#include "kernels/kernels.h"
#include "packed/stream.h"
#include "values/fetch.h"

typedef struct Pieces
{
    /* The piece. It is not empty, and but for the last has a multiple of FLOAT_SUM_LANES elements.
     */
    View view;
    int32 count; /* of the value's elements, with the NULLs */

    bool is_whole;
    void *copy;
    PackedReader packed;
    View sparse; /* if this has nulls, the blocks are runs of it, and not packed */
    int32 next_block;
    int32 unpacked; /* elements in the buffer: the piece's, and then some for the next */
    uint64 buffer[FLOAT_SUM_LANES + BLOCK_ELEMENTS] STREAM_ALIGNED;
} Pieces;

extern void pieces_open(Pieces *pieces, Datum datum, const ElementType *type);

/* Returns false after the last one. */
extern bool pieces_next(Pieces *pieces);

/*
 * The slot of a NULL is zero. For a caller that can take those in, this spares a value in one piece
 * the copy without them; its view then has the NULLs.
 */
extern bool pieces_next_with_zeros(Pieces *pieces);

#endif
