#include "postgres.h"

#include "io/chunked_output.h"

#define CHUNK_LENGTH 1024

static void
append_chunk(StringInfo output, const Reader *reader, int32 first, AppendChunk append, void *arg)
{
    View chunk = reader_range(reader, first, Min(CHUNK_LENGTH, reader->count - first));

    chunk.lower = 1;
    append(output, builtin_from_view(&chunk), first == 0, arg);
}

void
append_in_chunks(StringInfo output, const Reader *reader, AppendChunk append, void *arg)
{
    MemoryContext scratch;
    MemoryContext previous;

    if (reader->count <= CHUNK_LENGTH)
    {
        if (reader->count > 0)
            append_chunk(output, reader, 0, append, arg);
        return;
    }
    scratch =
        AllocSetContextCreate(CurrentMemoryContext, "exparray output", ALLOCSET_DEFAULT_SIZES);
    previous = MemoryContextSwitchTo(scratch);
    for (int32 first = 0; first < reader->count; first += CHUNK_LENGTH)
    {
        CHECK_FOR_INTERRUPTS();
        append_chunk(output, reader, first, append, arg);
        MemoryContextReset(scratch);
    }
    MemoryContextSwitchTo(previous);
    MemoryContextDelete(scratch);
}
