/* Edits of a run of elements. */
#include "postgres.h"

#include "expanded/edit.h"
#include "expanded/edit_steps.h"
#include "expanded/journal.h"
#include "expanded/membership.h"

static pg_noinline Totals
totals_among_rows(const Store *store, Span span)
{
    Totals totals = {0};

    for (int64 position = span.begin; position < span.end; position++)
    {
        Totals one = totals_at(store, &store->type, position);

        check_interrupts_at(position);
        totals_add(&totals, &one);
    }
    return totals;
}

static pg_attribute_always_inline Totals
totals_in(const Exparray *array, Span span)
{
    const Store *store = array->store;

    if (span_length(span) <= 0)
        return (Totals){0};
    if (span_length(span) == 1)
        return totals_at(store, &store->type, span.begin);
    if (unlikely(store->rows != NULL))
        return totals_among_rows(store, span);
    return totals_measure(&store->type, store_slot(store, span.begin),
                          array->window.totals.null_count > 0 ? store_null(store, span.begin)
                                                              : NULL,
                          (int32)span_length(span));
}

/*
 * Filling fresh pages is slow, and the write itself must not be cancelled. Where rows may be open,
 * a write looks at what it overwrites, so the new slots are cleared too.
 */
static void
touch_new_slots(const Store *store, Span used, Span needed)
{
    Span sides[] = {{needed.begin, used.begin}, {used.end, needed.end}};

    for (Size i = 0; i < lengthof(sides); i++)
    {
        Size size = span_length(sides[i]) * store->type.width;

        if (span_length(sides[i]) <= 0)
            continue;
        touch_interruptibly(store_slot(store, sides[i].begin), size);
        if (unlikely(store->rows != NULL))
            memset(store_slot(store, sides[i].begin), 0, size);
    }
}

static void
make_room(Exparray *array, Span needed)
{
    Store *store = array->store;
    bool is_shared = store_is_shared(store);
    Span used = is_shared ? store->visible : window_span(&array->window);

    if (unlikely(store->rows != NULL))
        rows_keep_only(store, used);
    if (needed.begin < store->buffer.begin || needed.end > store->buffer.end)
    {
        /* A small version that lives long must not be left holding a large buffer. */
        if (is_shared && span_length(span_union(used, needed)) >
                             2 * (int64)oldest_version(store)->window.totals.count + 128)
        {
            version_move_to_own_store(array);
            used = window_span(&array->window);
        }
        store_grow(array->store, used, needed);
    }
    touch_new_slots(array->store, used, needed);
}

/* The last step that can fail: after it, the journal expects the span to be written. */
static pg_attribute_always_inline void
journal_before_write(Store *store, Span written)
{
    Span overwritten = span_intersection(written, store->visible);

    if (store_is_shared(store) && span_length(overwritten) > 0)
    {
        journal_reserve(store,
                        journal_record_size(store->type.width, span_length(overwritten), true));
        journal_save(store, overwritten);
    }
}

/*
 * Does all that can fail for an edit that leads to the window next, brings in the items, and writes
 * the span. Returns the items in a form that can go into the buffer as it is. A single item may
 * be an expanded row, which the store takes over.
 */
static View
prepare(Exparray *array, const Window *next, const View *items, Span written)
{
    View staged = *items;
    bool has_payloads = items->totals.payload > 0;
    bool is_row = has_payloads && items->totals.count == 1 && is_expanded(view_value(items, 0));
    Store *store;

    limit_check_size_after(array->front_size, &items->type, &next->totals);
    limit_check_bounds(next->lower, next->totals.count);

    /* Slots of this same store would move or be overwritten under us. */
    if (has_payloads || items->store == array->store)
        staged = view_copy_slots(items);
    if (!is_row && would_burden_others(array, staged.totals.payload))
        version_move_to_own_store(array);
    make_room(array, window_span(next));
    store = array->store;
    if (next->totals.null_count > 0)
        store_add_nulls(store);
    if (is_row)
        rows_reserve(store);
    else if (has_payloads)
        arena_take_payloads(&store->arena, store->context, &store->type, (Datum *)staged.slots,
                            staged.totals.count, staged.totals.payload);
    journal_before_write(store, written);
    if (is_row)
        *(Datum *)staged.slots = rows_adopt(store, expanded_array(view_value(items, 0)));
    return staged;
}

void
edit_write(Exparray *array, int32 subscript, const View *items)
{
    const Window *window = &array->window;
    bool is_empty = window->totals.count == 0;
    Span old = window_span(window);
    int64 begin = is_empty ? old.begin : old.begin + subscript - window->lower;
    Span target = {begin, begin + items->totals.count};
    Span all = span_union(old, target);
    Span padding =
        target.begin > old.end ? (Span){old.end, target.begin} : (Span){target.end, old.begin};
    int32 padded = (int32)Max(span_length(padding), 0);
    Window next = *window;
    Totals replaced;
    View staged;

    Assert(version_is_current(array) && items->totals.count > 0);
    limit_check_count(span_length(all));
    if (padded > 0 || items->totals.null_count > 0)
        element_check_null(&items->type);

    replaced = totals_in(array, span_intersection(old, target));
    totals_subtract(&next.totals, &replaced);
    totals_add(&next.totals, &items->totals);
    totals_add(&next.totals, &(Totals){.count = padded, .null_count = padded});
    next.start = all.begin;
    next.lower = is_empty ? subscript : Min(window->lower, subscript);
    staged = prepare(array, &next, items, padded > 0 ? span_union(target, padding) : target);

    store_write_nulls(array->store, padding);
    store_write(array->store, target, staged.slots, staged.nulls);
    array->window = next;
    edit_finish(array);
}

void
edit_insert(Exparray *array, int32 index, const View *items, int32 lower)
{
    Span old = window_span(&array->window);
    int64 split = old.begin + index;
    int32 count = items->totals.count;
    bool at_front = index < array->window.totals.count - index;
    Span moved = at_front ? (Span){old.begin, split} : (Span){split, old.end};
    Span target = at_front ? (Span){split - count, split} : (Span){split, split + count};
    Span written = at_front ? (Span){old.begin - count, split} : (Span){split, old.end + count};
    Window next = array->window;
    View staged;

    Assert(version_is_current(array));
    if (count == 0)
        return;
    limit_check_count(span_length(old) + count);

    next.lower = lower;
    if (at_front)
        next.start -= count;
    totals_add(&next.totals, &items->totals);
    staged = prepare(array, &next, items, written);

    store_move(array->store, moved, at_front ? -count : count);
    store_write(array->store, target, staged.slots, staged.nulls);
    array->window = next;
    edit_finish(array);
}

void
edit_delete(Exparray *array, int32 index, int32 count)
{
    Span old = window_span(&array->window);
    Span gap = {old.begin + index, old.begin + index + count};
    bool at_front = gap.begin - old.begin < old.end - gap.end;
    Span moved = at_front ? (Span){old.begin, gap.begin} : (Span){gap.end, old.end};
    int64 distance = at_front ? count : -count;
    Totals removed = totals_in(array, gap);

    Assert(version_is_current(array));
    if (count == 0)
        return;
    journal_before_write(array->store, (Span){moved.begin + distance, moved.end + distance});
    store_move(array->store, moved, distance);
    edit_shrink(array, at_front ? old.begin + count : old.begin, &removed, array->window.lower);
}

void
edit_keep(Exparray *array, int32 first, int32 count, int32 lower)
{
    Span old = window_span(&array->window);
    Span kept = {old.begin + first, old.begin + first + count};
    Totals removed = totals_in(array, (Span){old.begin, kept.begin});
    Totals removed_at_back = totals_in(array, (Span){kept.end, old.end});

    Assert(version_is_current(array));
    totals_add(&removed, &removed_at_back);
    edit_shrink(array, kept.begin, &removed, lower);
}

int32
checked_index(const Exparray *array, int32 subscript, int32 count)
{
    int32 lower = array->window.lower;
    int32 total = array->window.totals.count;
    int64 index = (int64)subscript - lower;

    if (index < 0 || count < 0 || index + count > total)
        ereport(ERROR,
                (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg("array subscript out of range"),
                 total == 0 ? errdetail("The array is empty.")
                            : errdetail("The bounds are [%d:%d].", lower, lower + (total - 1))));
    return (int32)index;
}
