/*
 * The birth and death of versions.
 *
 * An edit through a read-only pointer creates one memory context and deletes another, which would
 * cost more than all the rest of it. So a version's context is an ordinary AllocSet with a delete
 * method of ours. That method does the work of a reset callback, and then keeps the context, header
 * and all, for the next version.
 */
#include "postgres.h"

#include "utils/memdebug.h"

#include "core/membership.h"

/* Valgrind has to see a context die, to catch the use of a dead version. */
#ifdef USE_VALGRIND
#define MOST_SPARE 0
#else
#define MOST_SPARE 32
#endif

typedef struct Holder
{
    MemoryContextMethods methods; /* first: the context's pointer to it leads back to us */
    MemoryContextCallback end_of_guard;
    Exparray array;
} Holder;

static const MemoryContextMethods *server_methods;
static Exparray *spare[MOST_SPARE + 1];
static int spare_count;

static inline Exparray *
version_in(MemoryContext context)
{
    return &((Holder *)unconstify(MemoryContextMethods *, context->methods))->array;
}

/* Runs during abort too, so it neither allocates nor fails. */
static inline void
release(Exparray *array)
{
    if (unlikely(array->pinned != NULL))
        version_unpin(array);

    /* A store that it owned is gone already. */
    if (!array->owns_store)
        leave_store(array);
}

static void
delete_context(MemoryContext context)
{
    Exparray *array = version_in(context);

#ifdef USE_VALGRIND
    if (!VALGRIND_MEMPOOL_EXISTS(context))
        VALGRIND_CREATE_MEMPOOL(context, 0, false);
#endif

    /* It stays, without a parent, for end_guard to delete. */
    if (unlikely(version_is_guarded(array)))
        return;
    release(array);

    /* Another extension may have allocated in it. */
    if (likely(spare_count < MOST_SPARE && context->mem_allocated == ALLOCSET_SMALL_INITSIZE))
    {
        spare[spare_count++] = array;
        return;
    }
    context->methods = server_methods;
    context->isReset = false;
    server_methods->delete_context(context);
}

static void
reset_context(MemoryContext context)
{
    if (version_is_guarded(version_in(context)))
        return;
    release(version_in(context));
    context->methods = server_methods;
    server_methods->reset(context);
}

static void
end_guard(void *version)
{
    Exparray *array = version;
    bool was_owner = array->guard == GUARD_ON_FOR_OWNER;

    array->guard = GUARD_OFF;
    if (array->header.eoh_context->parent == NULL)
        MemoryContextDelete(array->header.eoh_context);
    else if (unlikely(was_owner))
        version_claim_store(array);
}

void
version_guard(Exparray *array)
{
    MemoryContext home = CurrentMemoryContext;
    MemoryContextCallback *callback =
        &((Holder *)((char *)array - offsetof(Holder, array)))->end_of_guard;

    /* An aggregate's state has another parent, and only one consumer. */
    if (array->header.eoh_context->parent != home)
    {
        array->guard = GUARD_OFF;
        return;
    }

    /* Its children would be deleted before it had a say. */
    array->guard = array->owns_store ? GUARD_ON_FOR_OWNER : GUARD_ON;
    disown_store(array);
    MemoryContextRegisterResetCallback(home, callback);
}

static pg_noinline Exparray *
allocate_with_context(void)
{
    MemoryContext context = small_context_create(CurrentMemoryContext, "exparray");
    Holder *holder = allocate_in(context, sizeof(Holder));

#ifdef USE_VALGRIND
    /* The server has Valgrind forget a deleted context's chunks, even if it is guarded. */
    VALGRIND_MEMPOOL_FREE(context, holder);
    VALGRIND_MAKE_MEM_UNDEFINED(holder, sizeof(Holder));
#endif
    holder->end_of_guard = (MemoryContextCallback){.func = end_guard, .arg = &holder->array};
    EOH_init_header(&holder->array.header, &version_methods, context);
    server_methods = context->methods;
    holder->methods = *server_methods;
    holder->methods.delete_context = delete_context;
    holder->methods.reset = reset_context;
    context->methods = &holder->methods;
    return &holder->array;
}

static inline Exparray *
allocate_version(void)
{
    Exparray *array;

    if (unlikely(spare_count == 0))
        return allocate_with_context();
    fault_point();
    array = spare[--spare_count];
    MemoryContextSetParent(array->header.eoh_context, CurrentMemoryContext);
    return array;
}

static inline Exparray *
new_version(Store *store, const Window *window)
{
    Exparray *array = allocate_version();

    array->window = *window;
    array->pinned = NULL;
    array->has_lent = false;
    array->guard = GUARD_NOT_YET;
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
    if (!store_is_shared(store))
        store->visible = window_span(&source->window);
    disown_store(source);
    return new_version(store, &source->window);
}
