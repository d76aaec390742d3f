/* Edits that bring in one element. They are what loops are made of, so they have a short way. */
#include "postgres.h"

#include "expanded/edit.h"
#include "expanded/edit_row.h"
#include "expanded/edit_steps.h"
#include "expanded/journal.h"

/* A view of one element, which is not toasted. */
static View
view_of_one(const ElementType *type, Datum value, bool isnull)
{
    static const bool null_flag = true;
    char *slot = allocate(type->width);
    View view = {.type = *type, .slots = slot, .nulls = isnull ? &null_flag : NULL};

    if (isnull)
        memset(slot, 0, type->width);
    else
        slot_store(type, slot, value);
    view.totals = totals_measure(type, slot, view.nulls, 1);
    return view;
}

static pg_noinline void
set_slowly(Exparray *array, int32 subscript, Datum value, bool isnull)
{
    View item = view_of_one(&array->store->type, value, isnull);

    edit_write(array, subscript, &item);
    pfree(unconstify(char *, item.slots));
}

static pg_noinline void
insert_slowly(Exparray *array, int32 index, Datum value, bool isnull)
{
    View item = view_of_one(&array->store->type, value, isnull);

    if (isnull)
        element_check_null(&item.type);
    edit_insert(array, index, &item, array->window.lower);
    pfree(unconstify(char *, item.slots));
}

/*
 * Puts a value over an element or, if is_new, next to an end. Returns false, having done nothing,
 * if that needs a larger buffer or might pass a limit.
 */
static pg_attribute_always_inline bool
put_as(const ElementType *type, Exparray *array, int64 position, Datum value, bool is_new)
{
    Store *store = array->store;
    Window *window = &array->window;
    bool is_varlena = element_is_varlena(type);
    Size payload = is_varlena ? element_payload_size(type, value) : 0;
    Totals replaced = is_new ? (Totals){0} : totals_at(store, type, position);
    int64 offset = position - store->buffer.begin;

    if (is_new && unlikely(!span_contains(store->buffer, position) ||
                           (int64)window->lower + window->totals.count == PG_INT32_MAX))
        return false;
    if ((is_new || is_varlena) &&
        unlikely(limit_is_near(type, &window->totals, array->front_size + payload)))
        return false;
    if (is_varlena && unlikely(would_burden_others(array, payload)))
        return false;
    if (is_varlena)
    {
        arena_reserve(&store->arena, store->context, payload);
        value = arena_put(&store->arena, type, value);
    }
    if (store_is_shared(store) && span_contains(store->visible, position))
    {
        journal_reserve(store, journal_record_size(type->width, 1, true));
        journal_save_one(store, type->width, position);
    }

    store_note_write(store, (Span){position, position + 1});
    if (is_varlena && unlikely(store->rows != NULL))
        rows_before_write(store, (Span){position, position + 1}, NULL);
    slot_store(type, store->slots + offset * type->width, value);
    if (store->nulls != NULL)
    {
        store->nulls[offset] = false;
        window->totals.null_count -= replaced.null_count;
    }
    if (is_varlena)
        window->totals.payload += payload - replaced.payload;
    if (is_new)
    {
        window->totals.count++;
        window->start = Min(window->start, position);
    }
    edit_finish(array);
    return true;
}

/* Compiles put_as once for each common layout, and once for the rest. */
static pg_attribute_always_inline bool
put(Exparray *array, int64 position, Datum value, bool is_new)
{
    static const ElementType word = {
        .width = sizeof(Datum), .length = sizeof(Datum), .by_value = true};
    static const ElementType int4 = {.width = 4, .length = 4, .by_value = true};
    static const ElementType text = {.width = sizeof(Datum), .length = -1, .alignment = 4};
    const ElementType *type = &array->store->type;

    if (type->by_value && type->length == word.length)
        return put_as(&word, array, position, value, is_new);
    if (type->by_value && type->length == int4.length)
        return put_as(&int4, array, position, value, is_new);
    if (element_is_varlena(type) && type->alignment == text.alignment)
        return put_as(&text, array, position, value, is_new);
    return put_as(type, array, position, value, is_new);
}

/* The value's version, if it is an expanded array or map; or NULL. */
static pg_attribute_always_inline Exparray *
as_row(const Exparray *array, Datum value)
{
    return element_is_varlena(&array->store->type) ? version_at(value) : NULL;
}

void
edit_set(Exparray *array, int32 subscript, Datum value, bool isnull)
{
    int64 index = (int64)subscript - array->window.lower;
    int32 count = array->window.totals.count;
    ShortCopy room;

    Assert(version_is_current(array));
    if (index == count)
    {
        edit_insert_one(array, count, value, isnull);
        return;
    }
    if (likely(!isnull))
    {
        Exparray *row = as_row(array, value);

        if (unlikely(row != NULL) && is_worth_opening(array, subscript, row))
        {
            edit_set_row(array, subscript, version_share(row));
            return;
        }
        value = element_unpack(&array->store->type, value, &room);
        if (likely(index >= 0 && index < count) &&
            put(array, array->window.start + index, value, false))
            return;
    }
    set_slowly(array, subscript, value, isnull);
}

void
edit_insert_one(Exparray *array, int32 index, Datum value, bool isnull)
{
    Span old = window_span(&array->window);
    bool at_back = index == span_length(old);
    ShortCopy room;

    Assert(version_is_current(array));
    if (likely(!isnull))
    {
        Exparray *row = as_row(array, value);

        if (unlikely(row != NULL) && is_worth_adding_open(row))
        {
            edit_insert_row(array, index, version_share(row));
            return;
        }
        value = element_unpack(&array->store->type, value, &room);
        if ((at_back || index == 0) && put(array, at_back ? old.end : old.begin - 1, value, true))
            return;
    }
    insert_slowly(array, index, value, isnull);
}
