#include "postgres.h"

#include "api/pieces.h"

#define PIECE_LENGTH 1024

static void
append_piece(StringInfo output, const Reader *reader, int32 first, AppendPiece append, void *arg)
{
    View piece = reader_range(reader, first, Min(PIECE_LENGTH, reader->count - first));

    piece.lower = 1;
    append(output, builtin_from_view(&piece), first == 0, arg);
}

void
append_in_pieces(StringInfo output, const Reader *reader, AppendPiece append, void *arg)
{
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "exparray output", ALLOCSET_DEFAULT_SIZES);
    MemoryContext previous = MemoryContextSwitchTo(scratch);

    for (int32 first = 0; first < reader->count; first += PIECE_LENGTH)
    {
        CHECK_FOR_INTERRUPTS();
        append_piece(output, reader, first, append, arg);
        MemoryContextReset(scratch);
    }
    MemoryContextSwitchTo(previous);
    MemoryContextDelete(scratch);
}
