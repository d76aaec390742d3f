#include "postgres.h"

#include "index/key_order.h"
#include "maps/order.h"

/* A tree in use. */
typedef struct Walk
{
    const Comparer *comparer;
    Exparray *keys;
    int32 count;
    KeyOrder *order;
} Walk;

static int32
count_less(const OrderProbe *probe, const char *slots, int32 count, bool *is_equal)
{
    return count_lesser_keys(probe->comparer, slots, count, probe->sought, is_equal);
}

static inline bool
seek(const Walk *walk, Datum key)
{
    return order_seek(walk->order, &(OrderProbe){count_less, walk->comparer, key});
}

/* A payload never moves within its store, so equal slots are the same key. */
static inline bool
is_at_live_entry(const Walk *walk)
{
    int32 position = *order_position(walk->order);
    const char *slot = store_slot(walk->keys->store, position);
    const char *copy = order_slot(walk->order);

    if (position >= walk->count)
        return false;
    if (walk->order->width == sizeof(int64))
        return memcmp(slot, copy, sizeof(int64)) == 0;
    return memcmp(slot, copy, walk->order->width) == 0;
}

static bool
enter_span(const void *search, Span span)
{
    const Walk *walk = search;

    for (int32 position = (int32)span.begin; position < span.end; position++)
    {
        const char *slot = store_slot(walk->keys->store, position);

        CHECK_FOR_INTERRUPTS();
        if (seek(walk, key_in_buffer(walk->keys, position)))
        {
            slot_copy(order_slot(walk->order), slot, walk->order->width);
            *order_position(walk->order) = position;
        }
        else
            order_insert(walk->order, slot, position);
    }
    return true;
}

static int32 *
positions_by_sorting(const Walk *walk)
{
    View view = version_view(walk->keys);

    return sort_keys(walk->comparer, &view);
}

/* Keys have no entry each if they have come to be equal, as when a composite loses a field. */
static int32 *
positions_in_tree(const Walk *walk)
{
    int32 *positions = allocate((Size)walk->count * sizeof(int32));
    int32 listed = 0;

    order_seek_start(walk->order);
    for (int64 turn = 0; listed < walk->count && order_settle(walk->order); turn++)
    {
        check_interrupts_at(turn);
        if (is_at_live_entry(walk))
            positions[listed++] = *order_position(walk->order);
        order_pass_entry(walk->order);
    }
    return listed == walk->count ? positions : positions_by_sorting(walk);
}

/* The new tree is under CurrentMemoryContext. */
static void
build(Walk *walk, uint64 identity)
{
    Store *store = walk->keys->store;
    KeyOrder *order = order_create(store->type.width, walk->count, identity);
    MemoryContext scratch = small_context_create(CurrentMemoryContext, "exparray sort");
    MemoryContext caller = MemoryContextSwitchTo(scratch);
    const int32 *positions =
        walk->order != NULL ? positions_in_tree(walk) : positions_by_sorting(walk);

    MemoryContextSwitchTo(caller);
    for (int32 i = 0; i < walk->count; i++)
    {
        check_interrupts_at(i);
        order_seek_end(order);
        order_insert(order, store_slot(store, positions[i]), positions[i]);
    }
    order->aid.covered.end = walk->count;
    MemoryContextDelete(scratch);
    walk->order = order;
}

/*
 * The tree serves one window at a time. Versions of different lengths that take turns would remove
 * and enter the same keys again and again, so the shorter one leaves once that has cost a copy.
 */
static void
leave_longer_versions(Exparray *keys)
{
    KeyOrder *order = (KeyOrder *)keys->store->order;
    int32 count = keys->window.totals.count;

    if (order == NULL || order->aid.covered.end <= count || !store_is_shared(keys->store) ||
        store_is_frozen(keys->store))
        return;
    order->uncovered += order->aid.covered.end - count;
    if (order->uncovered > count + SHORTEST_INDEXED)
    {
        order->uncovered = 0;
        version_move_to_own_store(keys);
    }
}

/* Brings the store's tree up to date, if it has one that is worth it. Then call finish. */
static Walk
start(const Comparer *comparer, Exparray *keys)
{
    Walk walk = {.comparer = comparer, .keys = keys, .count = keys->window.totals.count};
    Store *store;

    if (unlikely(!version_is_current(keys)))
        version_catch_up(keys);
    leave_longer_versions(keys);
    store = keys->store;
    (void)can_hash(comparer);
    if (store->order != NULL && (store->order->identity != comparer_identity(comparer) ||
                                 store->order->covered.end < walk.count / 2 - SHORTEST_INDEXED))
        aid_drop(&store->order);
    walk.order = (KeyOrder *)store->order;
    if (walk.order == NULL)
        return walk;
    if (runs_functions(comparer))
        aid_detach(&store->order);
    aid_catch_up(&walk.order->aid, (Span){0, walk.count}, (Span){0, walk.count}, enter_span, &walk);
    return walk;
}

static Walk
start_with_tree(const Comparer *comparer, Exparray *keys)
{
    Walk walk = start(comparer, keys);
    const KeyOrder *old = walk.order;

    if (likely(old != NULL && !order_is_sparse(old, walk.count)))
        return walk;
    build(&walk, comparer_identity(comparer));
    if (old != NULL && &old->aid != keys->store->order)
        MemoryContextDelete(old->aid.context);
    return walk;
}

static void
finish(const Walk *walk)
{
    Store *store = walk->keys->store;

    if (walk->order != NULL)
        aid_attach(&store->order, &walk->order->aid, store->context);
}

/* A loop that goes from each key to the next starts where its last turn ended. */
static bool
move_past(const Walk *walk, NullableDatum after, Way way)
{
    KeyOrder *order = walk->order;
    const ElementType *type = &walk->keys->store->type;
    bool is_at_key = false;

    if (!after.isnull)
        is_at_key =
            (order->is_at_last_result &&
             compare_keys(walk->comparer, slot_load(type, order_slot(order)), after.value) == 0) ||
            seek(walk, after.value);
    else if (way == FORWARD)
        order_seek_start(order);
    else
        order_seek_end(order);
    order->is_at_last_result = false;
    if (way == BACKWARD)
        return order_step_back(order);
    if (is_at_key)
        order_pass_entry(order);
    return order_settle(order);
}

static int32
next_position(const Comparer *comparer, Exparray *keys, NullableDatum after, Way way)
{
    Walk walk = start_with_tree(comparer, keys);
    bool has_entry = move_past(&walk, after, way);
    int32 found;

    while (has_entry && !is_at_live_entry(&walk))
    {
        has_entry = !order_remove(walk.order) ? move_past(&walk, after, way)
                    : way == FORWARD          ? order_settle(walk.order)
                                              : order_step_back(walk.order);
        CHECK_FOR_INTERRUPTS();
    }
    walk.order->is_at_last_result = has_entry;
    found = has_entry ? *order_position(walk.order) : NO_ENTRY;
    finish(&walk);
    return found;
}

/* To where a walk through a range goes on, after the entries that it has picked. */
static void
seek_rest_of_range(const Walk *walk, NullableDatum low, const Picks *picks)
{
    if (picks->count > 0)
    {
        if (seek(walk, key_in_buffer(walk->keys, picks->indexes[picks->count - 1])))
            order_pass_entry(walk->order);
    }
    else if (low.isnull)
        order_seek_start(walk->order);
    else
        seek(walk, low.value);
}

static inline bool
is_past(const Walk *walk, NullableDatum high)
{
    return !high.isnull &&
           compare_keys(walk->comparer,
                        slot_load(&walk->keys->store->type, order_slot(walk->order)),
                        high.value) > 0;
}

Picks
range_in_order(const Comparer *comparer, Exparray *keys, KeyRange range, int32 most)
{
    int32 capacity = 32;
    Picks picks = {allocate(capacity * sizeof(int32)), 0};
    Walk walk;

    if (unlikely(!version_is_current(keys)))
        version_take_over(keys);
    walk = start_with_tree(comparer, keys);
    seek_rest_of_range(&walk, range.low, &picks);
    while (picks.count < Min(most, walk.count) && order_settle(walk.order) &&
           !is_past(&walk, range.high))
    {
        CHECK_FOR_INTERRUPTS();
        if (!is_at_live_entry(&walk))
        {
            if (!order_remove(walk.order))
                seek_rest_of_range(&walk, range.low, &picks);
            continue;
        }
        if (picks.count == capacity)
        {
            capacity = Min(2 * capacity, walk.count);
            picks.indexes = repalloc(picks.indexes, capacity * sizeof(int32));
        }
        picks.indexes[picks.count++] = *order_position(walk.order);
        order_pass_entry(walk.order);
    }
    finish(&walk);
    return picks;
}

static inline NullableDatum
key_or_null(const Exparray *keys, int32 position)
{
    if (position == NO_ENTRY)
        return (NullableDatum){.isnull = true};
    return (NullableDatum){.value = key_in_buffer(keys, position)};
}

/* Going over more differences than this takes longer than a copy is likely to. */
#define MOST_DIFFERENCES 64

/* The positions at which an old version may differ from a current one; NIL if they are too many. */
static List *
differences_from(const Exparray *old, const Exparray *current)
{
    int32 shorter = Min(old->window.totals.count, current->window.totals.count);
    int32 longer = Max(old->window.totals.count, current->window.totals.count);
    List *positions;

    if (longer - shorter > MOST_DIFFERENCES)
        return NIL;
    positions = version_overwritten(old);
    for (int32 position = shorter; position < longer; position++)
        positions = lappend_int(positions, position);
    return list_length(positions) <= MOST_DIFFERENCES ? positions : NIL;
}

static inline bool
comes_before(const Comparer *comparer, Datum one, Datum other, Way way)
{
    int order = compare_keys(comparer, one, other);

    return way == FORWARD ? order < 0 : order > 0;
}

/*
 * An old version has the keys of the newest, except where the two differ. That spares a sort in
 * "m := expmap_put(expmap_delete(m, k), expmap_last_key(m) + 1, v)". It declines by returning
 * false.
 */
static bool
next_in_old_version(const Comparer *comparer, Exparray *keys, NullableDatum after, Way way,
                    NullableDatum *found)
{
    Exparray *newest = version_current_sibling(keys);
    const List *differences;
    const ListCell *cell;
    int32 position;

    if (newest == NULL || !can_search_old_keys(comparer, keys) ||
        (differences = differences_from(keys, newest)) == NIL)
        return false;
    *found = after;
    do
    {
        position = next_position(comparer, newest, *found, way);
        *found = key_or_null(newest, position);
    } while (list_member_int(differences, position));

    foreach (cell, differences)
    {
        Datum key;

        if (lfirst_int(cell) >= keys->window.totals.count)
            continue;
        key = version_peek(keys, lfirst_int(cell));
        if ((after.isnull || comes_before(comparer, after.value, key, way)) &&
            (found->isnull || comes_before(comparer, key, found->value, way)))
            *found = (NullableDatum){.value = key};
    }
    return true;
}

NullableDatum
next_in_order(const Comparer *comparer, Exparray *keys, NullableDatum after, Way way)
{
    NullableDatum found;

    if (unlikely(!version_is_current(keys)))
    {
        if (next_in_old_version(comparer, keys, after, way, &found))
            return found;
        version_take_over(keys);
    }
    return key_or_null(keys, next_position(comparer, keys, after, way));
}

int32
find_in_order(const Comparer *comparer, Exparray *keys, Datum sought)
{
    Walk walk = start_with_tree(comparer, keys);
    int32 found =
        seek(&walk, sought) && is_at_live_entry(&walk) ? *order_position(walk.order) : NO_ENTRY;

    finish(&walk);
    return found;
}

int32 *
all_in_order(const Comparer *comparer, Exparray *keys, bool will_recur)
{
    Walk walk = will_recur || keys->store->order != NULL ? start_with_tree(comparer, keys)
                                                         : start(comparer, keys);
    int32 *positions = walk.order != NULL ? positions_in_tree(&walk) : positions_by_sorting(&walk);

    finish(&walk);
    return positions;
}
