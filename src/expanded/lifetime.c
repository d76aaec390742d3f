/*
 * The birth and death of versions.
 *
 * Relies on the server: deleting a context deletes its children first, and then runs its reset
 * callbacks.
 */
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

static inline MemoryContext
new_context(void)
{
    return small_context_create(CurrentMemoryContext, "exparray");
}

static inline Exparray *
new_version(MemoryContext context, Store *store, const Window *window)
{
    Exparray *array = allocate_in(context, sizeof(Exparray));

    EOH_init_header(&array->header, &version_methods, context);
    array->window = *window;
    array->pinned = NULL;
    array->is_packed = false;
    array->packed = NULL;
    array->keys = NULL;
    array->front_size = 0;
    array->has_lent = false;
    array->is_held = false;
    array->lease.is_open = false;
    array->on_reset = (MemoryContextCallback){.func = release, .arg = array};
    MemoryContextRegisterResetCallback(context, &array->on_reset);
    join_store(array, store);
    return array;
}

Exparray *
version_create(Store *store, const Window *window)
{
    Exparray *array = new_version(new_context(), store, window);

    version_claim_store(array);
    return array;
}

static void
make_map(Exparray *values, Exparray *keys)
{
    values->header.eoh_methods = &map_methods;
    values->keys = keys;
    values->front_size = flat_map_front_size(&keys->store->type, &keys->window.totals);
}

Exparray *
version_create_map(Store *keys, const Window *key_window, Store *values, const Window *value_window)
{
    Exparray *map = version_create(values, value_window);

    make_map(map, new_version(map->header.eoh_context, keys, key_window));
    version_claim_store(map->keys);
    return map;
}

static inline Exparray *
fork_in(MemoryContext context, Exparray *source)
{
    Store *store = source->store;
    Exparray *fork;

    if (!store_is_shared(store) && unlikely(!version_is_current(source)))
        version_catch_up(source);
    if (!store_is_shared(store))
        store->visible = window_span(&source->window);
    disown_store(source);
    fork = new_version(context, store, &source->window);
    fork->is_packed = source->is_packed;
    if (unlikely(!version_is_current(source)))
    {
        fork->mark = source->mark;
        dlist_delete(&fork->in_store);
        dlist_insert_after(&source->in_store, &fork->in_store);
    }
    return fork;
}

Exparray *
version_fork(Exparray *source)
{
    Exparray *fork = fork_in(new_context(), source);

    if (source->keys != NULL)
        make_map(fork, fork_in(fork->header.eoh_context, source->keys));
    return fork;
}
