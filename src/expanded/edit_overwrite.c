#include "postgres.h"

#include "expanded/edit_overwrite.h"
#include "expanded/edit_steps.h"

bool
edit_overwrite(Exparray *array, const bool *nulls, SlotWriter write, void *argument)
{
    Store *store = array->store;
    int64 start = array->window.start;
    Totals totals = array->window.totals;

    Assert(version_is_current(array) && !store_is_shared(store) && store->type.by_value);
    if (nulls != NULL)
    {
        totals = totals_measure(&store->type, NULL, nulls, totals.count);
        store_add_nulls(store);
    }
    if (!write(store_slot(store, start), argument))
        return false;
    store_note_write(store, window_span(&array->window));
    if (nulls != NULL)
        memmove(store_null(store, start), nulls, totals.count);
    array->window.totals = totals;
    edit_finish(array);
    return true;
}
