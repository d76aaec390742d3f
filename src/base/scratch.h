/*
 * Memory for a loop that calls a type's functions on each element. Those functions expect a context
 * that is reset after each row, and may leave kilobytes behind for a value of a few bytes.
 *
 * Most loops are short, so the turns run in the caller's context until that context has to grow.
 * What a turn allocates lasts until the next scratch_enter or scratch_free, and no longer.
 */
#ifndef EXPARRAY_SCRATCH_H
#define EXPARRAY_SCRATCH_H

#include "base/memory.h"

/* Small leftovers may pile up to this size, so that one reset serves many turns. */
#define SCRATCH_KEPT_SIZE ((Size)32 * 1024)

typedef struct Scratch
{
    MemoryContext caller;
    MemoryContext context; /* the caller's, or later a child of it */
    Size allowed;          /* how large that context may grow */
    MemoryContext child;   /* its newest one; a newer is a turn's, and not counted in its size */
} Scratch;

static inline Scratch
scratch_start(void)
{
    return (Scratch){CurrentMemoryContext, CurrentMemoryContext,
                     CurrentMemoryContext->mem_allocated, CurrentMemoryContext->firstchild};
}

static inline bool
scratch_has_context(const Scratch *scratch)
{
    return scratch->context != scratch->caller;
}

extern void scratch_renew(Scratch *scratch);

static inline void
scratch_enter(Scratch *scratch)
{
    if (unlikely(scratch->context->mem_allocated > scratch->allowed ||
                 scratch->context->firstchild != scratch->child))
        scratch_renew(scratch);
    MemoryContextSwitchTo(scratch->context);
}

static inline void
scratch_leave(const Scratch *scratch)
{
    MemoryContextSwitchTo(scratch->caller);
}

/* The details of a soft error lie in the scratch, so after one leave it to the caller's context. */
static inline void
scratch_free(const Scratch *scratch)
{
    if (scratch_has_context(scratch))
        MemoryContextDelete(scratch->context);
}

#endif
