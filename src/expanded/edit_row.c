#include "postgres.h"

#include "expanded/edit.h"
#include "expanded/edit_row.h"
#include "expanded/edit_steps.h"
#include "expanded/journal.h"
#include "flat/limits.h"

/* A snapshot that is older than a row does not keep the edits after the first from being in place.
 */
static inline bool
is_private(const Exparray *array, const Row *row)
{
    const Store *store = array->store;

    if (store->pins > 0 || row->flat != NULL)
        return false;
    return !store_is_shared(store) ||
           (store->versions.head.prev == &array->in_store &&
            dlist_container(Exparray, in_store, array->in_store.prev)->mark < row->born);
}

Exparray *
private_open_row(const Exparray *array, Datum slot)
{
    Exparray *version = open_row(slot)->version;

    if (!is_private(array, open_row(slot)))
        return NULL;
    version_ready_for_edit(version);
    return version;
}

static inline int64
position_of(const Exparray *array, int32 subscript)
{
    return array->window.start + ((int64)subscript - array->window.lower);
}

static pg_attribute_always_inline void
finish_at(Exparray *array, int32 subscript)
{
    int64 position = position_of(array, subscript);

    store_note_write(array->store, (Span){position, position + 1});
    edit_finish(array);
}

void
edit_note_row_written(Exparray *array, int32 subscript)
{
    if (unlikely(array->store->rows != NULL) && is_open_row(row_at(array, subscript)))
    {
        Row *row = open_row(row_at(array, subscript));
        Size payload = payload_of_row(array->store, row->version);

        if (payload != row->payload)
        {
            array->window.totals.payload += payload - row->payload;
            rows_resize(array->store, row, payload);
        }
    }
    finish_at(array, subscript);
}

bool
edit_overwrite_in_open_row(Exparray *array, int32 subscript, Datum slot, int32 inner_subscript,
                           Datum value)
{
    Exparray *row = open_row(slot)->version;
    Store *store = row->store;
    int64 position = position_of(row, inner_subscript);

    if (!span_contains(window_span(&row->window), position) || store->nulls != NULL ||
        store_is_shared(store) || !version_is_current(row) || row->is_packed ||
        !is_private(array, open_row(slot)))
        return false;
    store_note_write(store, (Span){position, position + 1});
    slot_store(&store->type, store_slot(store, position), value);
    finish_at(array, subscript);
    return true;
}

/* The one kind of view whose slot holds no flat payload. edit_write and edit_insert take it. */
static inline View
view_of_row(const Store *store, const Datum *slot)
{
    return (View){.type = store->type,
                  .totals = {.count = 1, .payload = payload_of_row(store, expanded_array(*slot))},
                  .slots = (const char *)slot};
}

static pg_noinline void
replace_shared_row(Store *store, int64 position, Row *old, Exparray *row)
{
    Datum slot;

    rows_reserve(store);
    if (store_is_shared(store))
    {
        journal_reserve(store, journal_record_size(sizeof(Datum), 1, true));
        journal_save_one(store, sizeof(Datum), position);
    }
    old->is_outlived = old->first_store == row->store;
    slot = rows_adopt(store, row);
    rows_before_write(store, (Span){position, position + 1}, &slot);
    *(Datum *)store_slot(store, position) = slot;
}

static inline void
replace_open_row(Exparray *array, int32 subscript, Row *old, Exparray *row)
{
    Store *store = array->store;
    Size payload = payload_of_row(store, row);
    Totals totals = array->window.totals;

    totals.payload += payload - old->payload;
    if (unlikely(limit_is_near(&store->type, &totals, array->front_size)))
        limit_check_size_after(array->front_size, &store->type, &totals);
    if (is_private(array, old))
        rows_replace_version(store, old, row, payload);
    else
        replace_shared_row(store, position_of(array, subscript), old, row);
    array->window.totals.payload = totals.payload;
    finish_at(array, subscript);
}

/* old is flat, or 0. */
static pg_noinline void
open_slot(Exparray *array, int32 subscript, Datum old, Exparray *row)
{
    Datum slot = ExparrayGetDatum(row);
    View item = view_of_row(array->store, &slot);

    edit_write(array, subscript, &item);
    if (old != (Datum)0 && store_is_private(array->store))
        rows_drop_twin(array->store, old);
}

void
edit_set_row(Exparray *array, int32 subscript, Exparray *row)
{
    Datum old = row_at(array, subscript);

    Assert(version_is_current(array));
    if (is_open_row(old))
        replace_open_row(array, subscript, open_row(old), row);
    else
        open_slot(array, subscript, old, row);
}

void
edit_insert_row(Exparray *array, int32 index, Exparray *row)
{
    Datum slot = ExparrayGetDatum(row);
    View item = view_of_row(array->store, &slot);

    edit_insert(array, index, &item, array->window.lower);
}
