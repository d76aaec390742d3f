/* Steps that edits of one element and of many have in common. */
#ifndef EXPARRAY_EDIT_STEPS_H
#define EXPARRAY_EDIT_STEPS_H

#include "expanded/rows.h"

/* type has the layout of the store's elements; a constant makes for shorter code. */
static pg_attribute_always_inline Totals
totals_at(const Store *store, const ElementType *type, int64 position)
{
    Totals totals = {.count = 1};

    if (store->nulls != NULL && *store_null(store, position))
        totals.null_count = 1;
    else if (element_is_varlena(type))
        totals.payload = payload_in_slot(type, *(Datum *)store_slot(store, position));
    return totals;
}

/*
 * A payload stays in the arena once the version that added it is gone, and the store's other
 * versions may be rows that are never edited again. Leaving costs less than adding such a payload.
 */
static inline bool
would_burden_others(const Exparray *array, Size payload)
{
    const Totals *own = &array->window.totals;

    return payload > TOLERATED_WASTE && store_is_shared(array->store) &&
           payload > own->payload + (Size)own->count * sizeof(Datum);
}

/* Called once the buffer and the version's window show the edit. */
static pg_attribute_always_inline void
edit_finish(Exparray *array)
{
    Store *store = array->store;

    if (store_is_shared(store))
    {
        store->visible = span_union(store->visible, window_span(&array->window));
        array->mark = store->journal.end;
        if (unlikely(store->versions.head.prev != &array->in_store))
            dlist_move_tail(&store->versions, &array->in_store);
    }

    /* An edit in place ends the life of what was read from this version. */
    array->has_lent = false;
    if (unlikely(array->pinned != NULL))
        version_unpin(array);
    if (unlikely(store->rows != NULL))
        rows_after_edit(array);
    if (unlikely(array->is_packed))
        version_unmark_packed(array);
}

/* Cannot fail. */
static inline void
edit_shrink(Exparray *array, int64 start, const Totals *removed, int32 lower)
{
    Window *window = &array->window;

    window->start = start;
    totals_subtract(&window->totals, removed);
    window->lower = window->totals.count > 0 ? lower : 1;
    edit_finish(array);
}

#endif
