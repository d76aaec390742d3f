/*
 * A store is the buffer that the versions of an array share: slots with spare room at both ends,
 * their payloads, and a journal of what edits overwrote.
 *
 * Slots are named by position. A position keeps its meaning when the buffer moves or grows.
 */
#ifndef EXPARRAY_STORE_H
#define EXPARRAY_STORE_H

#include "lib/ilist.h"

#include "base/callout.h"
#include "expanded/arena.h"
#include "index/search_aid.h"

/* A mark is a point in the journal's history. The bytes kept are those from mark base to end. */
typedef struct Journal
{
    char *bytes;
    Size capacity;
    int64 base;
    int64 end;
    Size repeated; /* what versions that take turns have cost since one last left for that reason */
} Journal;

static inline Size
journal_size(const Journal *journal)
{
    return journal->end - journal->base;
}

typedef struct Store
{
    ElementType type;
    char *slots;
    bool *nulls; /* one for each slot; absent until the first NULL */
    Span buffer;
    Span visible;        /* while shared: covers the elements of every version */
    dlist_head versions; /* by mark, oldest first */
    int32 pins;          /* versions that left, but had lent out pointers into the arena */
    Journal journal;
    Arena arena;
    struct Rows *rows; /* see rows.h; NULL for most */
    Size rows_size;    /* what its open rows take, and those that wait to be freed */
    SearchAid *index;  /* a LookupIndex or NULL; every write must be noted in it */
    int64 scanned;     /* elements that searches have gone over without the index */
    SearchAid *order;  /* the same for a KeyOrder, if the elements are the keys of a map */
    SearchAid *shape;  /* the same for the bounds that its rows share; see functions/dimensions.c */
    StoreSerial serial;
    MemoryContext context;
} Store;

static inline char *
store_slot(const Store *store, int64 position)
{
    return store->slots + (position - store->buffer.begin) * store->type.width;
}

static inline bool *
store_null(const Store *store, int64 position)
{
    return store->nulls + (position - store->buffer.begin);
}

/* For the slot of a variable-width element. A payload is aligned, and an open row's pointer is not.
 */
static inline bool
is_open_row(Datum slot)
{
    return (slot & 1) != 0;
}

/* Whether more than one version uses the store. */
static inline bool
store_is_shared(const Store *store)
{
    return store->versions.head.next != store->versions.head.prev;
}

/* Whether a caller further up the stack may be in the middle of reading it; see base/callout.h. */
static inline bool
store_is_frozen(const Store *store)
{
    return is_frozen(store->serial);
}

extern Store *store_create_in(MemoryContext context, const ElementType *type, Span buffer);

/* Its context is a child of CurrentMemoryContext, so that an error before it is in use frees it. */
static inline Store *
store_create(const ElementType *type, Span buffer)
{
    return store_create_in(small_context_create(CurrentMemoryContext, "exparray store"), type,
                           buffer);
}

/* Extends the buffer to cover needed, with room to spare. Only the slots in kept survive. */
extern void store_grow(Store *store, Span kept, Span needed);

extern void store_add_nulls(Store *store);

/* Scans then have to pay for a new index. */
extern void store_drop_index(Store *store);

static inline void
store_note_write(Store *store, Span span)
{
    if (unlikely(store->index != NULL) && !aid_note_written(store->index, span))
        store_drop_index(store);
    if (unlikely(store->order != NULL) && !aid_note_written(store->order, span))
        aid_drop(&store->order);
    if (unlikely(store->shape != NULL) && !aid_note_written(store->shape, span))
        aid_drop(&store->shape);
}

/* None of these can fail. The null flags of the source may be absent. */
extern void store_write(Store *store, Span target, const char *slots, const bool *nulls);
extern void store_write_nulls(Store *store, Span target);
extern void store_move(Store *store, Span source, int64 distance);

#endif
