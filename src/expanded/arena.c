#include "postgres.h"

#include "expanded/arena.h"

#define SMALLEST_BLOCK ((Size)128)

/* Under malloc's threshold for mapping fresh pages, so that freed blocks are used again. */
#define LARGEST_BLOCK ((Size)64 * 1024)

void
arena_add_block(Arena *arena, MemoryContext context, Size least)
{
    Size usual = Min(Max(arena->used, SMALLEST_BLOCK), LARGEST_BLOCK);

    /* Blocks that suit large elements exactly leave nothing over. */
    Size size = least > usual / 4 && arena->used > 0 ? least : Max(least, usual);

    arena->next = allocate_in(context, size);
    arena->used += arena->room;
    arena->room = size;
}

void
arena_take_payloads(Arena *arena, MemoryContext context, const ElementType *type, Datum *slots,
                    int32 count, Size payload)
{
    arena_reserve(arena, context, payload);
    for (int32 i = 0; i < count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        if (slots[i] != (Datum)0)
            slots[i] = arena_put(arena, type, slots[i]);
    }
}

void
arena_take_contiguous(Arena *arena, MemoryContext context, Datum *slots, int32 count, Size payload)
{
    const char *source = NULL;

    arena_reserve(arena, context, payload);
    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        if (slots[i] == (Datum)0)
            continue;
        if (source == NULL)
            source = DatumGetPointer(slots[i]);
        slots[i] = PointerGetDatum(arena->next + ((char *)DatumGetPointer(slots[i]) - source));
    }
    if (source == NULL)
        return;
    copy_interruptibly(arena->next, source, payload);
    arena_take(arena, payload);
}
