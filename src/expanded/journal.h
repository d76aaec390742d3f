/*
 * The undo journal of a store. A record holds the old slots of a span, then their null flags if
 * the store had any, then a trailer. The journal is only ever read backwards.
 *
 * A return takes the buffer back to a mark, and journals those writes like any others, so the
 * versions after the mark stay true. Its last record is a shortcut, which has no slots and says
 * that the buffer was then as at the mark. A reader that is bound for that mark or an earlier one
 * jumps there, and so does not pay for the branches that were tried in between.
 */
#ifndef EXPARRAY_JOURNAL_H
#define EXPARRAY_JOURNAL_H

#include "nodes/pg_list.h"

#include "expanded/store.h"

typedef struct JournalTrailer
{
    int64 position; /* for a shortcut, the mark that it leads to */
    int32 count;    /* 0 for a shortcut */
    bool has_nulls;
    bool is_of_return;
} JournalTrailer;

static inline Size
journal_record_size(int32 width, int64 count, bool has_nulls)
{
    return MAXALIGN(count * (width + has_nulls)) + sizeof(JournalTrailer);
}

extern void journal_grow(Store *store, Size extra);

static inline void
journal_reserve(Store *store, Size extra)
{
    if (unlikely(journal_size(&store->journal) + extra > store->journal.capacity))
        journal_grow(store, extra);
}

/* Adds a record in reserved room, and returns its start for the caller to fill. */
static pg_attribute_always_inline char *
journal_add_record(Store *store, int32 width, int64 position, int32 count)
{
    Journal *journal = &store->journal;
    bool has_nulls = store->nulls != NULL;
    Size size = journal_record_size(width, count, has_nulls);
    char *record = journal->bytes + journal_size(journal);

    Assert(journal_size(journal) + size <= journal->capacity);
    journal->end += (int64)size;
    ((JournalTrailer *)(record + size))[-1] = (JournalTrailer){position, count, has_nulls, false};
    return record;
}

/* These record what the buffer holds now, in reserved room. */
extern void journal_save(Store *store, Span span);

static pg_attribute_always_inline void
journal_save_one(Store *store, int32 width, int64 position)
{
    int64 offset = position - store->buffer.begin;
    const char *slot = store->slots + offset * width;
    const bool *nulls = store->nulls;
    char *record = journal_add_record(store, width, position, 1);

    slot_copy(record, slot, width);
    if (nulls != NULL)
        *(bool *)(record + width) = nulls[offset];
}

/* Takes the store back to a mark, and drops the later records. Cannot fail. */
extern void journal_undo(Store *store, int64 mark);

/* The way back to a mark, in bytes of records. */
typedef struct Distance
{
    Size size;     /* at least what a return adds to the journal */
    Size repeated; /* the part that earlier returns wrote, as against edits */
} Distance;

/* Stops counting once the size is over most. */
extern Distance journal_distance(const Store *store, int64 mark, Size most);

/* Makes a return, in room that is reserved for its distance. Cannot fail. */
extern void journal_return(Store *store, int64 mark);

/* Forgets the records before a mark, unless moving the others would cost more than that frees. */
extern void journal_drop_start(Journal *journal, int64 mark);

/* Takes back to a mark a copy of part of the store, which has the same positions. */
extern void journal_undo_in_copy(const Store *store, int64 mark, Store *copy);

/* The slot that stood at a position at a mark, in the journal or still in the buffer. */
extern const char *journal_peek(const Store *store, int64 mark, int64 position, bool *isnull);

/* The positions that were overwritten since a mark, for a store whose positions fit an int. */
extern List *journal_positions(const Store *store, int64 mark);

#endif
