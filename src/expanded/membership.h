/* How a version joins and leaves a store. None of the inline functions allocates or fails. */
#ifndef EXPARRAY_MEMBERSHIP_H
#define EXPARRAY_MEMBERSHIP_H

#include "expanded/version.h"

static inline Exparray *
oldest_version(Store *store)
{
    return dlist_head_element(Exparray, in_store, &store->versions);
}

static inline Exparray *
newest_version(Store *store)
{
    return dlist_tail_element(Exparray, in_store, &store->versions);
}

static inline void
delete_if_unused(Store *store)
{
    if (dlist_is_empty(&store->versions) && store->pins == 0)
        MemoryContextDelete(store->context);
}

static inline void
leave_store(Exparray *array)
{
    Store *store = array->store;

    dlist_delete(&array->in_store);
    if (dlist_is_empty(&store->versions))
        delete_if_unused(store);
    else if (oldest_version(store)->mark == store->journal.end)
        store->journal.base = store->journal.end;
}

static inline void
join_store(Exparray *array, Store *store)
{
    array->store = store;
    array->mark = store->journal.end;
    array->peeked = 0;
    array->owns_store = false;
    dlist_push_tail(&store->versions, &array->in_store);
}

static inline void
disown_store(Exparray *array)
{
    if (unlikely(array->owns_store))
    {
        MemoryContextSetParent(array->store->context, TopMemoryContext);
        array->owns_store = false;
    }
}

#endif
