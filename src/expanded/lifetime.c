/* The birth and death of versions. */
#include "postgres.h"

#include "expanded/membership.h"

/* The reset callback of a version's context. Runs during abort too, so it cannot fail. */
static void
release(void *version)
{
    Exparray *array = version;

    lease_forget(&array->lease);
    if (unlikely(array->pinned != NULL))
        version_unpin(array);

    /* A store that it owned is gone already. */
    if (!array->owns_store)
        leave_store(array);
}

static inline Exparray *
new_version(Store *store, const Window *window)
{
    MemoryContext context = small_context_create(CurrentMemoryContext, "exparray");
    Exparray *array = allocate_in(context, sizeof(Exparray));

    EOH_init_header(&array->header, &version_methods, context);
    array->window = *window;
    array->pinned = NULL;
    array->rows = NULL;
    array->has_lent = false;
    array->lease.is_open = false;
    array->on_reset = (MemoryContextCallback){.func = release, .arg = array};
    MemoryContextRegisterResetCallback(context, &array->on_reset);
    join_store(array, store);
    return array;
}

Exparray *
version_create(Store *store, const Window *window)
{
    Exparray *array = new_version(store, window);

    version_claim_store(array);
    return array;
}

Exparray *
version_fork(Exparray *source)
{
    Store *store = source->store;

    Assert(version_is_current(source));
    version_close_rows(source);
    if (!store_is_shared(store))
        store->visible = window_span(&source->window);
    disown_store(source);
    return new_version(store, &source->window);
}

Exparray *
version_fork_old(Exparray *source)
{
    Exparray *fork = new_version(source->store, &source->window);

    Assert(!source->owns_store);
    fork->mark = source->mark;
    dlist_delete(&fork->in_store);
    dlist_insert_after(&source->in_store, &fork->in_store);
    return fork;
}
