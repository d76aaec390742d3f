/* Sorts strings a few bytes at a time, and then by their collation if they have one. */
#include "postgres.h"

#include "port/pg_bswap.h"

#include "elements/sort_runs.h"

/* A key has this many bytes, and then how many are left, up to one more than these. */
#define BYTES_IN_KEY 7

/* Past this, each string that is a prefix of the next would take a level of recursion. */
#define MOST_KEYS_OF_STRING 16

static inline int64
key_of_bytes(Bytes bytes, Size done)
{
    Size left = bytes.length - done;
    uint64 word = 0;

    if (left > BYTES_IN_KEY)
        memcpy(&word, bytes.start + done, sizeof(word));
    else
        copy_few_bytes(&word, bytes.start + done, left);
    return (int64)((pg_ntoh64(word) & ~(uint64)0xFF) | Min(left, BYTES_IN_KEY + 1)) ^ PG_INT64_MIN;
}

/* All of the run are known to share their first done bytes. */
static Size
shared_length(Column column, Run run, Size done)
{
    Bytes first = bytes_of_field(column.field, value_at(column, run, 0));
    Size shared = first.length;

    for (int32 i = 1; i < run.count && shared > done; i++)
    {
        Bytes other = bytes_of_field(column.field, value_at(column, run, i));
        Size same = done;

        CHECK_FOR_INTERRUPTS();
        shared = Min(shared, other.length);
        if (memcmp(first.start + done, other.start + done, shared - done) == 0)
            continue;
        while (first.start[same] == other.start[same])
            same++;
        shared = same;
    }
    return shared;
}

static void
sort_bytes(Sorting *sorting, Column column, Run run, Size done, int level)
{
    Run tied;

    if (run.count <= SHORT_RUN || level == MOST_KEYS_OF_STRING)
    {
        (run.count <= SHORT_RUN ? sort_by_insertion : sort_without_support)(sorting, column, run);
        return;
    }
    done = shared_length(column, run, done);
    for (int32 i = 0; i < run.count; i++)
    {
        prepare_to_read(column, run, i);
        sorting->keys[i] =
            key_of_bytes(bytes_of_field(column.field, value_at(column, run, i)), done);
    }
    sort_by_filled_keys(sorting, run);
    for_each_tied (tied, run)
        if (bytes_of_field(column.field, value_at(column, tied, 0)).length > done + BYTES_IN_KEY)
            sort_bytes(sorting, column, tied, done + BYTES_IN_KEY, level + 1);
}

/*
 * A collation is slow, and gives no keys that can be trusted. Byte order is quick, brings equal
 * strings together, and is often the collation's order too, as for codes, digits and words in one
 * case. One pass tells whether it is.
 */
void
sort_strings(Sorting *sorting, Column column, Run run)
{
    Field in_byte_order = *column.field;

    for (int32 i = 0; i < run.count; i++)
    {
        Datum *value = &column.values[run.order[i]];

        prepare_to_read(column, run, i);
        if (!has_bytes_at_hand(column.field, *value))
            *value = PointerGetDatum(PG_DETOAST_DATUM(*value));
    }
    in_byte_order.kind = FIELD_BYTES;
    in_byte_order.has_lead = true;
    sort_bytes(sorting, (Column){&in_byte_order, column.values, column.depth, true}, run, 0, 0);
    if (column.field->kind == FIELD_COLLATED)
        put_groups_in_order(sorting, column, run);
}
