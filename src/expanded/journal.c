#include "postgres.h"

#include "expanded/journal.h"
#include "expanded/rows.h"

typedef struct Record
{
    Span span;
    const char *slots;
    const bool *nulls;
} Record;

static inline JournalTrailer *
trailer_before(const Journal *journal, int64 mark)
{
    return (JournalTrailer *)(journal->bytes + (mark - journal->base)) - 1;
}

/* Reads the record that ends at *cursor, and moves the cursor on towards a mark. */
static inline Record
read_backwards(const Store *store, int64 *cursor, int64 mark)
{
    const JournalTrailer *trailer = trailer_before(&store->journal, *cursor);
    Size size = journal_record_size(store->type.width, trailer->count, trailer->has_nulls);
    Record record = {{trailer->position, trailer->position + trailer->count},
                     (const char *)(trailer + 1) - size,
                     NULL};

    if (trailer->has_nulls)
        record.nulls = (const bool *)(record.slots + (Size)trailer->count * store->type.width);
    if (trailer->count == 0 && trailer->position >= mark)
        *cursor = trailer->position;
    else
        *cursor -= (int64)size;
    return record;
}

void
journal_grow(Store *store, Size extra)
{
    Journal *journal = &store->journal;
    Size capacity = Max(journal_size(journal) + extra, journal->capacity + journal->capacity / 2);

    journal->bytes = reallocate_in(store->context, journal->bytes, capacity);
    journal->capacity = capacity;
    touch_interruptibly(journal->bytes + journal_size(journal), extra);
}

void
journal_save(Store *store, Span span)
{
    int32 count = (int32)span_length(span);
    Size slot_bytes = (Size)count * store->type.width;
    char *record = journal_add_record(store, store->type.width, span.begin, count);

    memcpy(record, store_slot(store, span.begin), slot_bytes);
    if (store->nulls != NULL)
        memcpy(record + slot_bytes, store_null(store, span.begin), count);
}

void
journal_undo(Store *store, int64 mark)
{
    while (store->journal.end > mark)
    {
        Record record = read_backwards(store, &store->journal.end, mark);

        store_write(store, record.span, record.slots, record.nulls);
    }
    if (unlikely(store->rows != NULL))
        rows_after_undo(store);
}

Distance
journal_distance(const Store *store, int64 mark, Size most)
{
    Distance distance = {.size = journal_record_size(store->type.width, 0, false)};

    for (int64 cursor = store->journal.end; cursor > mark && distance.size <= most;)
    {
        bool is_of_return = trailer_before(&store->journal, cursor)->is_of_return;
        Record record = read_backwards(store, &cursor, mark);
        Size size =
            journal_record_size(store->type.width, span_length(record.span), store->nulls != NULL);

        CHECK_FOR_INTERRUPTS();
        distance.size += size;
        distance.repeated += is_of_return ? size : 0;
    }
    return distance;
}

void
journal_return(Store *store, int64 mark)
{
    Journal *journal = &store->journal;

    for (int64 cursor = journal->end; cursor > mark;)
    {
        Record record = read_backwards(store, &cursor, mark);

        if (span_length(record.span) == 0)
            continue;
        journal_save(store, record.span);
        trailer_before(journal, journal->end)->is_of_return = true;
        store_write(store, record.span, record.slots, record.nulls);
    }
    journal_add_record(store, store->type.width, mark, 0);
    trailer_before(journal, journal->end)->is_of_return = true;
}

void
journal_drop_start(Journal *journal, int64 mark)
{
    int64 dropped = mark - journal->base;

    if (dropped < journal->end - mark)
        return;
    memcpy(journal->bytes, journal->bytes + dropped, journal->end - mark);
    journal->base = mark;
}

void
journal_undo_in_copy(const Store *store, int64 mark, Store *copy)
{
    for (int64 cursor = store->journal.end; cursor > mark;)
    {
        Record record = read_backwards(store, &cursor, mark);
        Span overlap = span_intersection(record.span, copy->buffer);
        int64 skipped = overlap.begin - record.span.begin;

        CHECK_FOR_INTERRUPTS();
        if (span_length(overlap) > 0)
            store_write(copy, overlap, record.slots + skipped * store->type.width,
                        record.nulls != NULL ? record.nulls + skipped : NULL);
    }
}

const char *
journal_peek(const Store *store, int64 mark, int64 position, bool *isnull)
{
    const char *slot = store_slot(store, position);

    *isnull = store->nulls != NULL && *store_null(store, position);
    for (int64 cursor = store->journal.end; cursor > mark;)
    {
        Record record = read_backwards(store, &cursor, mark);

        if (span_contains(record.span, position))
        {
            int64 index = position - record.span.begin;

            slot = record.slots + index * store->type.width;
            *isnull = record.nulls != NULL && record.nulls[index];
        }
    }
    return slot;
}

List *
journal_positions(const Store *store, int64 mark)
{
    List *positions = NIL;

    for (int64 cursor = store->journal.end; cursor > mark;)
    {
        Record record = read_backwards(store, &cursor, mark);

        CHECK_FOR_INTERRUPTS();
        for (int64 position = record.span.begin; position < record.span.end; position++)
            positions = lappend_int(positions, (int)position);
    }
    return positions;
}
