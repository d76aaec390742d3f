#include "postgres.h"

#include "base/copies.h"
#include "expanded/journal.h"
#include "expanded/membership.h"
#include "flat/writer.h"
#include "packed/writer.h"

/*
 * A sort or a hash table may call the two methods below in a bump context, in which pfree, repalloc
 * and GetMemoryChunkContext fail. So they allocate only in the version, its store or a context of
 * their own.
 *
 * The server measures a value twice for each row that it stores, so the packed bytes are kept.
 */
static const void *
packed_bytes(Exparray *array)
{
    if (array->packed == NULL)
    {
        View view = version_view(array);
        MemoryContext scratch = small_context_create(CurrentMemoryContext, "exparray packed");
        MemoryContext caller = MemoryContextSwitchTo(scratch);

        array->packed = pack_view(&view);
        MemoryContextSwitchTo(caller);
        MemoryContextSetParent(scratch, array->header.eoh_context);
    }
    return array->packed;
}

void
version_unmark_packed(Exparray *array)
{
    if (array->packed != NULL)
        MemoryContextDelete(GetMemoryChunkContext(array->packed));
    array->packed = NULL;
    array->is_packed = false;
}

static Size
get_flat_size(ExpandedObjectHeader *header)
{
    Exparray *array = (Exparray *)header;

    return array->is_packed ? VARSIZE(packed_bytes(array)) : version_flat_size(array);
}

static void
flatten_into(ExpandedObjectHeader *header, void *result, Size allocated_size)
{
    Exparray *array = (Exparray *)header;
    View view;

    note_copy(version_flat_size(array), "It was made flat, for the server or as an element.");
    if (array->is_packed)
    {
        copy_interruptibly(result, packed_bytes(array), allocated_size);
        return;
    }
    view = version_view(array);
    flat_write(&view, view.lower, result, allocated_size);
}

const ExpandedObjectMethods version_methods = {get_flat_size, flatten_into};

void
version_unpin(Exparray *array)
{
    Store *store = array->pinned;

    array->pinned = NULL;
    store->pins--;
    delete_if_unused(store);
}

void
version_claim_store(Exparray *array)
{
    Store *store = array->store;

    if (store_is_shared(store) || store->pins > 0)
        return;
    MemoryContextSetParent(store->context, array->header.eoh_context);
    array->owns_store = true;
}

/* A new store with this version's elements alone, at the same positions. */
static Store *
copy_elements(const Exparray *array)
{
    const Store *old = array->store;
    const Totals *totals = &array->window.totals;
    int64 start = array->window.start;
    Store *copy = store_create(&old->type, window_span(&array->window));

    copy_interruptibly(copy->slots, store_slot(old, start), (Size)totals->count * old->type.width);
    if (totals->null_count > 0)
    {
        store_add_nulls(copy);
        copy_interruptibly(copy->nulls, store_null(old, start), totals->count);
    }
    journal_undo_in_copy(old, array->mark, copy);
    if (element_is_varlena(&old->type))
        arena_take_payloads(&copy->arena, copy->context, &copy->type, (Datum *)copy->slots,
                            totals->count, totals->payload);
    return copy;
}

void
version_move_to_own_store(Exparray *array)
{
    Store *copy;

    version_close_rows(array);
    copy = copy_elements(array);
    disown_store(array);
    if (array->has_lent)
    {
        array->pinned = array->store;
        array->pinned->pins++;
        array->has_lent = false;
    }
    leave_store(array);
    join_store(array, copy);
    version_claim_store(array);
}

static inline bool
has_newer_versions(const Exparray *array)
{
    return newest_version(array->store)->mark > array->mark;
}

void
version_catch_up(Exparray *array)
{
    if (has_newer_versions(array))
    {
        note_copy(version_flat_size(array), "It shared its elements with a value that was edited.");
        version_move_to_own_store(array);
    }
    else
        journal_undo(array->store, array->mark);
}

void
version_ready_keys(Exparray *keys)
{
    version_ready_for_edit(keys);
    if (unlikely(!keys->owns_store))
        version_claim_store(keys);
}

bool
version_can_stay_old(Exparray *array)
{
    const Store *store = array->store;
    Size allowed = (Size)array->window.totals.count * store->type.width + TOLERATED_WASTE;

    if (!has_newer_versions(array))
        return false;
    array->peeked += store->journal.end - array->mark;
    return array->peeked <= (int64)allowed;
}

Datum
version_peek(const Exparray *array, int32 index)
{
    const Store *store = array->store;

    return slot_load(&store->type,
                     journal_peek(store, array->mark, array->window.start + index, &(bool){false}));
}

List *
version_overwritten(const Exparray *keys)
{
    return journal_positions(keys->store, keys->mark);
}

Exparray *
version_current_sibling(const Exparray *array)
{
    Exparray *newest = newest_version(array->store);

    return version_is_current(newest) ? newest : NULL;
}

/* In "a := saved", the newer version is about to be freed, and the journal can then be undone. */
Exparray *
version_share(Exparray *source)
{
    if (version_is_current(source) || !version_can_stay_old(source))
        version_ready_for_edit(source);
    return version_fork(source);
}

/* Looking an element up in the journal spares a copy in "a := exparray_shift(a) || a[1]". */
Datum
version_get_old(Exparray *array, int32 index, bool *isnull)
{
    if (version_can_stay_old(array))
    {
        const char *slot =
            journal_peek(array->store, array->mark, array->window.start + index, isnull);

        return *isnull ? (Datum)0 : version_hand_out(array, slot);
    }
    version_catch_up(array);
    return version_get(array, index, isnull);
}

View
version_view(Exparray *array)
{
    const Window *window = &array->window;
    const Store *store;

    if (!version_is_current(array))
        version_catch_up(array);
    version_close_rows(array);
    store = array->store;
    return (View){
        .type = store->type,
        .totals = window->totals,
        .lower = window->lower,
        .slots = store_slot(store, window->start),
        .nulls = window->totals.null_count > 0 ? store_null(store, window->start) : NULL,
        .store = store,
    };
}
