/*
 * An expanded exparray is a version: a window on a store, and a mark in that store's journal. Its
 * elements are those that the window would show if the journal were undone to the mark. A version
 * whose mark is the journal's end is current, and reads the buffer directly.
 *
 * A store with one version may be a child of that version's context, which then owns it. A shared
 * store cannot, as children are deleted before their parent: it hangs under TopMemoryContext, and
 * the last version to go deletes it.
 *
 * An expanded map is the version of its values, which has a second version for its keys in the same
 * context. So whatever decides who owns, forks or frees a value serves both kinds. See map.h.
 */
#ifndef EXPARRAY_VERSION_H
#define EXPARRAY_VERSION_H

#include "nodes/pg_list.h"
#include "utils/datum.h"

#include "exparray/exparray.h"

#include "expanded/lease.h"
#include "expanded/store.h"
#include "flat/map.h"

typedef struct Window
{
    int64 start; /* the position of the first element */
    Totals totals;
    int32 lower;
} Window;

struct Exparray
{
    ExpandedObjectHeader header;
    Store *store;
    Window window;
    int64 mark;
    dlist_node in_store;
    int64 peeked;  /* journal bytes searched on this version's behalf */
    Store *pinned; /* a former store, kept for the pointers lent from it */
    bool has_lent; /* someone may hold a pointer into the arena */
    bool owns_store;
    bool is_held;    /* a cursor may read it at any time, so it never ends another's views */
    bool is_packed;  /* it is to be made flat and packed; an edit clears this */
    void *packed;    /* those bytes, once they have been measured */
    Exparray *keys;  /* NULL unless it is a map */
    Size front_size; /* for the limits: at least what a flat map has before its values; or 0 */
    Lease lease;
    MemoryContextCallback on_reset;
};

static inline bool
is_expanded(Datum datum)
{
    return VARATT_IS_EXTERNAL_EXPANDED(DatumGetPointer(datum));
}

/* DatumGetEOHP, inline. */
static inline Exparray *
expanded_array(Datum datum)
{
    varatt_expanded pointer;

    memcpy(&pointer, VARDATA_EXTERNAL(DatumGetPointer(datum)), sizeof(pointer));
    return (Exparray *)pointer.eohptr;
}

static inline Span
window_span(const Window *window)
{
    return (Span){window->start, window->start + window->totals.count};
}

static inline bool
version_is_current(const Exparray *array)
{
    return array->mark == array->store->journal.end;
}

extern const ExpandedObjectMethods version_methods;

/* maps/sorted.c defines these, since a map is sorted as it is made flat. */
extern const ExpandedObjectMethods map_methods;

/* The first version of a new store, under CurrentMemoryContext. */
extern Exparray *version_create(Store *store, const Window *window);

/* The same for a map. It takes over the two stores. */
extern Exparray *version_create_map(Store *keys, const Window *key_window, Store *values,
                                    const Window *value_window);

/* A second version with the same elements, as old as the first, under CurrentMemoryContext. */
extern Exparray *version_fork(Exparray *source);

/* As deleting its context, but quicker if a fork is made next. Nobody else may point to it. */
extern void version_free(Exparray *array);

/* The same as version_fork, after dropping any waste. An old version stays old while that is the
 * cheaper way. */
extern Exparray *version_share(Exparray *source);

/* A fork that is kept while the source is edited, and takes its place if those edits are undone. */
extern Exparray *version_fork_for_rollback(Exparray *source);

/* For the source, before each of those edits. It moves to a store of its own sooner than others. */
extern void version_limit_beside_fork(Exparray *array);

/* Nobody can observe what the next four do, so they may be used through read-only pointers. */
extern void version_catch_up(Exparray *array);
extern void version_move_to_own_store(Exparray *array);
extern Datum version_get_old(Exparray *array, int32 index, bool *isnull);
extern View version_view(Exparray *array);

/*
 * As version_catch_up, but where newer versions live, this one takes their place in the buffer if
 * that is cheaper than a copy. No value changes, and lent elements last. But as after an edit, the
 * other versions are no longer current, and their views have ended.
 */
extern void version_take_over(Exparray *array);

/*
 * Whether an old version can be read once more without catching up. Each call counts as such a
 * read, and the answer is yes until the reads have cost about as much as a copy would.
 */
extern bool version_can_stay_old(Exparray *array);

/* For an old version with no NULLs. The index counts from 0. The result lasts as a view does. */
extern Datum version_peek(const Exparray *array, int32 index);

/* The positions at which the buffer may differ from an old version of a map's keys. */
extern List *version_overwritten(const Exparray *keys);

/* A current version of the same store, or NULL if they have all been freed. */
extern Exparray *version_current_sibling(const Exparray *array);

/* Makes the elements at some positions flat. That cannot be observed either; see rows.h. */
extern void rows_close(Store *store, Span span);

/* As version_view, for count elements from index first. The rows outside those stay open. */
extern View version_view_range(Exparray *array, int32 first, int32 count);

extern void version_unmark_packed(Exparray *array);

/* In format 1, whatever its mark. */
static inline Size
version_flat_size(const Exparray *array)
{
    const Exparray *keys = array->keys;

    return (keys != NULL ? flat_map_front_size(&keys->store->type, &keys->window.totals) : 0) +
           flat_size(&array->store->type, &array->window.totals);
}

/* NULL for a flat value, and for another type's expanded one. */
static inline Exparray *
version_at(Datum varlena)
{
    const ExpandedObjectMethods *methods =
        is_expanded(varlena) ? expanded_array(varlena)->header.eoh_methods : NULL;

    return methods == &version_methods || methods == &map_methods ? expanded_array(varlena) : NULL;
}

/* For the holder of the read-write pointer: takes back a store that nobody else uses now. */
extern void version_claim_store(Exparray *array);
extern void version_unpin(Exparray *array);

/* Waste up to this many bytes is not worth a copy. */
#define TOLERATED_WASTE 4096

/* Whether spare slots, dead payloads or the journal have outgrown the elements. */
static inline bool
version_store_is_wasteful(const Exparray *array)
{
    const Store *store = array->store;
    const Totals *totals = &array->window.totals;
    Size allowed = (Size)totals->count * store->type.width + TOLERATED_WASTE;

    return journal_size(&store->journal) > allowed ||
           store->arena.used + store->rows_size > 2 * totals->payload + allowed ||
           span_length(store->buffer) > 4 * (int64)totals->count + 256;
}

extern void version_ready_keys(Exparray *keys);

/*
 * Makes a version fit to be edited. The only version of a frozen store can stay: the caller that
 * the store is frozen for would be using a second one.
 */
static inline void
version_ready_for_edit(Exparray *array)
{
    if (unlikely(!version_is_current(array)))
        version_take_over(array);
    if (unlikely(version_store_is_wasteful(array)) ||
        (store_is_frozen(array->store) && store_is_shared(array->store)))
        version_move_to_own_store(array);
    if (unlikely(array->keys != NULL))
        version_ready_keys(array->keys);
}

/*
 * A fork that is fit to be edited. Waste is dropped before the fork, so that editing one read-only
 * value again and again does not copy it each time. But a version of a frozen store must not move.
 */
static inline Exparray *
version_fork_to_edit(Exparray *array)
{
    Exparray *fork;

    if (store_is_frozen(array->store) ||
        (array->keys != NULL && store_is_frozen(array->keys->store)))
    {
        fork = version_fork(array);
        version_ready_for_edit(fork);
        return fork;
    }
    version_ready_for_edit(array);
    return version_fork(array);
}

/* A copy of an element in the current context. That of an open row is a fork. */
static inline Datum
element_apart(const ElementType *type, Datum value)
{
    if (element_is_varlena(type) && is_expanded(value))
        return EOHPGetRODatum(&version_fork(expanded_array(value))->header);
    return datumCopy(value, type->by_value, type->length);
}

/*
 * The element in a slot, for use after the slot has changed. A payload is lent, not copied: the
 * version keeps its arena alive in return. It does that for one former store, and copies after.
 */
static inline Datum
version_hand_out(Exparray *array, const char *slot)
{
    const ElementType *type = &array->store->type;
    Datum value = slot_load(type, slot);

    if (type->by_value)
        return value;
    if (element_is_varlena(type) && array->pinned == NULL)
    {
        array->has_lent = true;
        return value;
    }
    return element_apart(type, value);
}

/* For a version's only user, once that has copied all that the version lent. */
static inline void
version_recall_lent(Exparray *array)
{
    array->has_lent = false;
    if (unlikely(array->pinned != NULL))
        version_unpin(array);
    if (array->keys != NULL)
        version_recall_lent(array->keys);
}

/* index counts from 0, and is in range. An element that is an array or a map may be expanded. */
static inline Datum
version_get(Exparray *array, int32 index, bool *isnull)
{
    const Store *store = array->store;
    int64 position = array->window.start + index;

    if (unlikely(!version_is_current(array)))
        return version_get_old(array, index, isnull);
    *isnull = store->nulls != NULL && *store_null(store, position);
    return *isnull ? (Datum)0 : version_hand_out(array, store_slot(store, position));
}

#endif
