#include "postgres.h"

#include "expanded/journal.h"

typedef struct Record
{
    Span span;
    const char *slots;
    const bool *nulls;
} Record;

/* Reads the record that ends at *mark, and moves the mark to its start. */
static Record
read_backwards(const Store *store, int64 *mark)
{
    const char *end = store->journal.bytes + (*mark - store->journal.base);
    const JournalTrailer *trailer = (const JournalTrailer *)end - 1;
    Size size = journal_record_size(store->type.width, trailer->count, trailer->has_nulls);
    Record record = {{trailer->position, trailer->position + trailer->count}, end - size, NULL};

    if (trailer->has_nulls)
        record.nulls = (const bool *)(record.slots + (Size)trailer->count * store->type.width);
    *mark -= (int64)size;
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
        Record record = read_backwards(store, &store->journal.end);

        store_write(store, record.span, record.slots, record.nulls);
    }
}

void
journal_undo_in_copy(const Store *store, int64 mark, Store *copy)
{
    for (int64 cursor = store->journal.end; cursor > mark;)
    {
        Record record = read_backwards(store, &cursor);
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
        Record record = read_backwards(store, &cursor);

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
        Record record = read_backwards(store, &cursor);

        CHECK_FOR_INTERRUPTS();
        for (int64 position = record.span.begin; position < record.span.end; position++)
            positions = lappend_int(positions, (int)position);
    }
    return positions;
}
