/*
 * Allocation and bulk copies. Everything that an edit allocates comes through here, so that a test
 * build can make each allocation fail in turn.
 */
#ifndef EXPARRAY_MEMORY_H
#define EXPARRAY_MEMORY_H

#include "miscadmin.h"
#include "utils/memutils.h"

#include "base/server_version.h"

#ifdef EXPARRAY_FAULT_INJECTION
/* While positive, counts allocations down; the one that takes it to zero fails. */
extern PGDLLEXPORT int exparray_fault_countdown;
extern void fault_point(void);

/* Counts the buckets and entries that searches of hash tables go over. */
extern PGDLLEXPORT int64 exparray_search_steps;
#define count_search_step() ((void)exparray_search_steps++)
#else
#define fault_point() ((void)0)
#define count_search_step() ((void)0)
#endif

/* The server keeps free contexts of this size on a list, which makes them cheap. */
#define small_context_create(parent, name)                                                         \
    (fault_point(), AllocSetContextCreateInternal(parent, name, ALLOCSET_SMALL_SIZES))

static inline void *
allocate_in(MemoryContext context, Size size)
{
    fault_point();
    return MemoryContextAllocHuge(context, size);
}

static inline void *
allocate(Size size)
{
    return allocate_in(CurrentMemoryContext, size);
}

static inline void *
reallocate_in(MemoryContext context, void *old, Size size)
{
    fault_point();
    return old == NULL ? MemoryContextAllocHuge(context, size) : repalloc_huge(old, size);
}

/* For loops whose turns are too short to check on each. */
static inline void
check_interrupts_at(int64 turn)
{
    if (unlikely((turn & 0xFFF) == 0xFFF))
        CHECK_FOR_INTERRUPTS();
}

/* These can be cancelled. */
extern void *allocate_zeroed(MemoryContext context, Size size);
extern void copy_in_steps(void *target, const void *source, Size size);

#define COPY_STEP ((Size)2 * 1024 * 1024)

static inline void
copy_interruptibly(void *target, const void *source, Size size)
{
    if (unlikely(size > COPY_STEP))
        copy_in_steps(target, source, size);
    else if (size > 0)
        memcpy(target, source, size);
}

/* memcpy, without its call for the short strings that most are. */
static pg_attribute_always_inline void
copy_few_bytes(void *target, const void *source, Size size)
{
    char *to = target;
    const char *from = source;

    if (size > 16)
        memcpy(to, from, size);
    else if (size >= 8)
    {
        memcpy(to, from, 8);
        memcpy(to + size - 8, from + size - 8, 8);
    }
    else if (size >= 4)
    {
        memcpy(to, from, 4);
        memcpy(to + size - 4, from + size - 4, 4);
    }
    else if (size > 0)
    {
        to[0] = from[0];
        to[size / 2] = from[size / 2];
        to[size - 1] = from[size - 1];
    }
}

/* Has the system map memory whose contents do not matter, ahead of a write that cannot wait. */
extern void touch_interruptibly(char *memory, Size size);

#endif
