/*
 * The undo journal of a store. A record holds the old slots of a span, then their null flags if
 * the store had any, then a trailer. It is only ever read backwards.
 */
#ifndef EXPARRAY_JOURNAL_H
#define EXPARRAY_JOURNAL_H

#include "core/store.h"

typedef struct JournalTrailer
{
    int64 position;
    int32 count;
    bool has_nulls;
} JournalTrailer;

static inline Size
journal_size(const Journal *journal)
{
    return journal->end - journal->base;
}

static inline Size
journal_record_size(const Store *store, int64 count, bool has_nulls)
{
    return MAXALIGN(count * (store->type.width + has_nulls)) + sizeof(JournalTrailer);
}

extern void journal_grow(Store *store, Size extra);

/* Makes room for a number of records, each of count slots. */
static inline void
journal_reserve(Store *store, int records, int64 count)
{
    Size extra = records * journal_record_size(store, count, true);

    if (unlikely(journal_size(&store->journal) + extra > store->journal.capacity))
        journal_grow(store, extra);
}

/* Records what the span holds now, in reserved room. */
static pg_attribute_always_inline void
journal_save(Store *store, int64 position, int32 count)
{
    Journal *journal = &store->journal;
    bool has_nulls = store->nulls != NULL;
    Size size = journal_record_size(store, count, has_nulls);
    Size slot_bytes = (Size)count * store->type.width;
    char *record = journal->bytes + journal_size(journal);

    Assert(journal_size(journal) + size <= journal->capacity);
    if (count == 1)
        slot_copy(record, store_slot(store, position), store->type.width);
    else
        memcpy(record, store_slot(store, position), slot_bytes);
    if (has_nulls)
        memcpy(record + slot_bytes, store_null(store, position), count);
    ((JournalTrailer *)(record + size))[-1] = (JournalTrailer){position, count, has_nulls};
    journal->end += (int64)size;
}

/* Takes the store back to a mark, and drops the later records. Cannot fail. */
extern void journal_undo(Store *store, int64 mark);

/* Takes back to a mark a copy of part of the store, which has the same positions. */
extern void journal_undo_in_copy(const Store *store, int64 mark, Store *copy);

/* The slot that stood at a position at a mark, in the journal or still in the buffer. */
extern const char *journal_peek(const Store *store, int64 mark, int64 position, bool *isnull);

#endif
