/*
 * The birth and death of versions.
 *
 * Relies on the server: deleting a context deletes its children first, and then runs its reset
 * callbacks.
 */
#include "postgres.h"

#include "utils/memdebug.h"

#include "expanded/membership.h"

#define CONTEXT_NAME "exparray"

/*
 * An edit of a row makes a fork and frees the row that it replaces, and most of that time would go
 * on their memory contexts. So the last array and the last map to be freed leave their headers and
 * contexts here, under TopMemoryContext, for the next fork. A spare has no store.
 */
static Exparray *spares[2];

static inline void
let_go_of_stores(Exparray *array)
{
    lease_forget(&array->lease);
    if (unlikely(array->pinned != NULL))
        version_unpin(array);

    /* A store that it owned is gone already. */
    if (!array->owns_store)
        leave_store(array);
}

/* The reset callback of a version's context. Runs during abort too, so it cannot fail. */
static void
release(void *version)
{
    let_go_of_stores(version);
}

static inline MemoryContext
new_context(void)
{
    return small_context_create(CurrentMemoryContext, CONTEXT_NAME);
}

static inline void
start_version(Exparray *array, Store *store, const Window *window)
{
    array->window = *window;
    array->pinned = NULL;
    array->is_packed = false;
    array->packed = NULL;
    array->keys = NULL;
    array->front_size = 0;
    array->has_lent = false;
    array->is_held = false;
    array->lease.is_open = false;
    join_store(array, store);
}

/* The caller starts it before anything else can fail. */
static inline Exparray *
new_header(MemoryContext context)
{
    Exparray *array = allocate_in(context, sizeof(Exparray));

    EOH_init_header(&array->header, &version_methods, context);
    array->on_reset = (MemoryContextCallback){.func = release, .arg = array};
    MemoryContextRegisterResetCallback(context, &array->on_reset);
    return array;
}

static inline Exparray *
new_version(MemoryContext context, Store *store, const Window *window)
{
    Exparray *array = new_header(context);

    start_version(array, store, window);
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

/* Cannot fail. */
static pg_attribute_always_inline Exparray *
start_fork(Exparray *fork, Exparray *source)
{
    Store *store = source->store;

    if (!store_is_shared(store) && unlikely(!version_is_current(source)))
        version_catch_up(source);
    if (!store_is_shared(store))
        store->visible = window_span(&source->window);
    disown_store(source);
    start_version(fork, store, &source->window);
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
    Exparray *fork = spares[source->keys != NULL];
    Exparray *keys = NULL;

    if (fork != NULL)
    {
        fault_point();
        VALGRIND_MAKE_MEM_DEFINED(fork, sizeof(Exparray));
        spares[source->keys != NULL] = NULL;
        fork->header.eoh_context->name = CONTEXT_NAME;
        MemoryContextSetParent(fork->header.eoh_context, CurrentMemoryContext);
        keys = fork->keys;
    }
    else
        fork = new_header(new_context());
    start_fork(fork, source);
    if (source->keys != NULL)
        make_map(fork, start_fork(keys != NULL ? keys : new_header(fork->header.eoh_context),
                                  source->keys));
    return fork;
}

void
version_free(Exparray *array)
{
    MemoryContext context = array->header.eoh_context;
    Exparray **spare = &spares[array->keys != NULL];

    /* A store that it owns is a child of its context. */
    if (*spare != NULL || context->firstchild != NULL)
    {
        MemoryContextDelete(context);
        return;
    }
    context->name = "spare exparray";
    MemoryContextSetParent(context, TopMemoryContext);
    let_go_of_stores(array);
    if (array->keys != NULL)
        let_go_of_stores(array->keys);
    *spare = array;
    VALGRIND_MAKE_MEM_NOACCESS(array, sizeof(Exparray));
}
