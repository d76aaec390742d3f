#include "postgres.h"

#include "base/copies.h"
#include "expanded/journal.h"
#include "expanded/membership.h"
#include "expanded/rows.h"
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

        array->packed = pack_array(&view);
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
    if (old->rows != NULL)
        rows_take_payloads(copy, totals->count);
    else if (element_is_varlena(&old->type))
        arena_take_payloads(&copy->arena, copy->context, &copy->type, (Datum *)copy->slots,
                            totals->count, totals->payload);
    return copy;
}

void
version_move_to_own_store(Exparray *array)
{
    Store *copy = copy_elements(array);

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

/* A return takes about this many times as long for a byte of records as a copy does for a byte. */
#define RETURN_COST 4

/* A return may repeat this many bytes for nothing: a search looks at a neighbour and back. */
#define TOLERATED_REPEATS 256

/* "b := a; b[i] := x" would otherwise leave a behind, and the journal could never be cut short. */
#define MOST_TAKEN_ALONG 8

static inline Size
cost_of_copy(const Exparray *array)
{
    return (Size)array->window.totals.count * array->store->type.width + TOLERATED_WASTE;
}

/* After a return to a version's mark, makes that version current, and a few with the same mark. */
static void
join_the_newest(Exparray *array, bool is_free)
{
    Store *store = array->store;
    int64 mark = array->mark;
    dlist_node *node = &array->in_store;

    for (int i = 0; i < MOST_TAKEN_ALONG && dlist_has_prev(&store->versions, node) &&
                    dlist_container(Exparray, in_store, node->prev)->mark == mark;
         i++)
        node = node->prev;
    for (int i = 0; i <= MOST_TAKEN_ALONG; i++)
    {
        Exparray *sibling = dlist_container(Exparray, in_store, node);

        if (sibling->mark != mark)
            break;
        node = node->next;
        sibling->mark = store->journal.end;
        if (is_free)
            sibling->peeked = 0;
        dlist_move_tail(&store->versions, &sibling->in_store);
    }
}

/*
 * Each edit pays for being undone once. Versions that take turns undo the same edits again and
 * again, so one of them leaves when that has cost as much as a copy. Returns false if it should.
 */
static bool
return_to(Exparray *array)
{
    Store *store = array->store;
    Journal *journal = &store->journal;
    Size most = cost_of_copy(array) / RETURN_COST;
    Distance distance;
    bool is_free;

    journal_drop_start(journal, oldest_version(store)->mark);
    if (version_store_is_wasteful(array))
        return false;
    distance = journal_distance(store, array->mark, most);
    if (distance.size > most)
        return false;
    is_free = distance.repeated <= TOLERATED_REPEATS;
    journal->repeated += is_free ? 0 : distance.repeated;
    if (journal->repeated > most)
    {
        journal->repeated = 0;
        return false;
    }

    journal_reserve(store, distance.size);
    journal_return(store, array->mark);
    join_the_newest(array, is_free);
    return true;
}

void
version_take_over(Exparray *array)
{
    if (array->is_held || !has_newer_versions(array) || store_is_frozen(array->store) ||
        !return_to(array))
        version_catch_up(array);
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
    if (!has_newer_versions(array))
        return false;
    array->peeked += array->store->journal.end - array->mark;
    return array->peeked <= (int64)cost_of_copy(array);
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
static inline void
ready_to_share(Exparray *array)
{
    if (unlikely(!version_is_current(array)))
    {
        if (version_can_stay_old(array))
            return;
        version_catch_up(array);
    }
    if (unlikely(version_store_is_wasteful(array)) && !store_is_frozen(array->store))
        version_move_to_own_store(array);
}

Exparray *
version_share(Exparray *source)
{
    ready_to_share(source);
    if (source->keys != NULL)
        ready_to_share(source->keys);
    return version_fork(source);
}

static inline void
limit_journal(Exparray *array, int parts)
{
    for (Exparray *part = array; part != NULL; part = part->keys)
        if (unlikely(journal_size(&part->store->journal) > cost_of_copy(part) / parts))
            version_move_to_own_store(part);
}

/* The fork keeps the old store and its journal, so the usual limit would triple the memory. */
#define PARTS_BESIDE_FORK 4

void
version_limit_beside_fork(Exparray *array)
{
    limit_journal(array, PARTS_BESIDE_FORK);
}

/*
 * Edits that took the journal past its limit would copy the store. If they were then undone, the
 * next would do the same. So the copy is made early, where it is not undone.
 */
Exparray *
version_fork_for_rollback(Exparray *source)
{
    version_ready_for_edit(source);
    limit_journal(source, 2 * PARTS_BESIDE_FORK);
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

/* For a current version. Its slots may hold open rows. */
static inline View
view_of_window(const Exparray *array)
{
    const Window *window = &array->window;
    const Store *store = array->store;

    return (View){
        .type = store->type,
        .totals = window->totals,
        .lower = window->lower,
        .slots = store_slot(store, window->start),
        .nulls = window->totals.null_count > 0 ? store_null(store, window->start) : NULL,
        .store = store,
    };
}

/* It closes the rows outside the window too, since the look-up index reads every version's slots.
 */
View
version_view(Exparray *array)
{
    if (!version_is_current(array))
        version_catch_up(array);
    if (unlikely(array->store->rows != NULL))
        rows_close(array->store, array->store->buffer);
    return view_of_window(array);
}

View
version_view_range(Exparray *array, int32 first, int32 count)
{
    int64 start = array->window.start + first;
    View whole;

    if (!version_is_current(array))
        version_catch_up(array);
    if (unlikely(array->store->rows != NULL))
        rows_close(array->store, (Span){start, start + count});
    whole = view_of_window(array);
    return view_range(&whole, first, count);
}
