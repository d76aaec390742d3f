/* Edits that move single elements along a path: swaps, and the steps of a heap. */
#include "postgres.h"

#include "expanded/edit.h"
#include "expanded/edit_steps.h"
#include "expanded/journal.h"

static inline void
reserve_rotation(Exparray *array, int length)
{
    Store *store = array->store;

    if (store_is_shared(store))
        journal_reserve(store, length * journal_record_size(store->type.width, 1, true));
}

/* Cannot fail after reserve_rotation. */
static void
rotate(Exparray *array, const int32 *path, int length)
{
    Store *store = array->store;
    int64 start = array->window.start;

    Assert(version_is_current(array));
    if (length < 2)
        return;
    if (store_is_shared(store))
        for (int i = 0; i < length; i++)
            journal_save_one(store, store->type.width, start + path[i]);
    for (int i = 0; i < length; i++)
        store_note_write(store, (Span){start + path[i], start + path[i] + 1});
    if (unlikely(store->rows != NULL))
        rows_before_shuffle(store, window_span(&array->window));
    for (int i = 1; i < length; i++)
    {
        int64 left = start + path[i - 1];
        int64 right = start + path[i];

        slot_swap(store_slot(store, left), store_slot(store, right), store->type.width);
        if (store->nulls != NULL)
            slot_swap((char *)store_null(store, left), (char *)store_null(store, right), 1);
    }
    edit_finish(array);
}

void
edit_rotate(Exparray *array, const int32 *path, int length)
{
    reserve_rotation(array, length);
    rotate(array, path, length);
}

void
edit_append_and_rotate(Exparray *array, Datum value, bool isnull, const int32 *path, int length)
{
    /* The append may need a record too. If it moves to another store, that one is not shared. */
    reserve_rotation(array, length + 1);
    edit_insert_one(array, array->window.totals.count, value, isnull);
    rotate(array, path, length);
}

void
edit_rotate_and_drop_last(Exparray *array, const int32 *path, int length)
{
    Totals removed;

    edit_rotate(array, path, length);
    removed = totals_at(array->store, &array->store->type, window_span(&array->window).end - 1);
    edit_shrink(array, array->window.start, &removed, array->window.lower);
}
