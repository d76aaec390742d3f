/*
 * Room for variable-width elements. An arena only grows, and nothing in it moves, so a
 * pointer into it lasts as long as its memory context. Only edit_row.h overwrites anything in it.
 */
#ifndef EXPARRAY_ARENA_H
#define EXPARRAY_ARENA_H

#include "base/element.h"

typedef struct Arena
{
    char *next;
    Size room;
    Size used; /* with what was left over in earlier blocks */
} Arena;

extern void arena_add_block(Arena *arena, MemoryContext context, Size least);

static inline void
arena_reserve(Arena *arena, MemoryContext context, Size size)
{
    if (unlikely(arena->room < size))
        arena_add_block(arena, context, size);
}

/* Takes reserved room, for the caller to fill. */
static inline char *
arena_take(Arena *arena, Size size)
{
    char *taken = arena->next;

    Assert(size <= arena->room);
    arena->next += size;
    arena->room -= size;
    arena->used += size;
    return taken;
}

/* Copies a plain varlena into reserved room. */
static inline Datum
arena_put(Arena *arena, const ElementType *type, Datum value)
{
    return PointerGetDatum(arena_take(arena, payload_write(type, arena->next, value)));
}

/* Copies what the slots point to, payload bytes in all, and points them at the copies. */
extern void arena_take_payloads(Arena *arena, MemoryContext context, const ElementType *type,
                                Datum *slots, int32 count, Size payload);

/* The same, for payloads that follow one another. */
extern void arena_take_contiguous(Arena *arena, MemoryContext context, Datum *slots, int32 count,
                                  Size payload);

#endif
