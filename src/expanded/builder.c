#include "postgres.h"

#include "expanded/builder.h"

/* A short array is likely to gain an element or two. */
#define SPARE_SLOTS 4

Builder
builder_start(const ElementType *type, int32 capacity)
{
    if (capacity >= 0 && (Size)capacity * type->width <= SHORT_VALUE_SIZE)
        return (Builder){.store = store_create_in(CurrentMemoryContext, type, (Span){0, capacity}),
                         .is_scratch = true};
    limit_check_count(capacity);
    limit_check_size(type, &(Totals){.count = capacity});
    return (Builder){.store = store_create(type, (Span){0, capacity})};
}

static inline void
write_nulls(Builder *builder, Span span)
{
    if (unlikely(!builder->has_checked_null))
    {
        element_check_null(&builder->store->type);
        store_add_nulls(builder->store);
        builder->has_checked_null = true;
    }
    store_write_nulls(builder->store, span);
}

void
builder_keep_nulls(Builder *builder, int32 count)
{
    if (count == 0)
        return;
    store_add_nulls(builder->store);
    store_write_nulls(builder->store, (Span){builder->count, builder->count + count});
    builder->count += count;
}

void
builder_add_nulls(Builder *builder, int32 count)
{
    if (count == 0)
        return;
    write_nulls(builder, (Span){builder->count, builder->count + count});
    builder->count += count;
}

void
builder_set_null(Builder *builder, int32 index)
{
    write_nulls(builder, (Span){index, index + 1});
}

void
builder_flag_next(Builder *builder, const bool *nulls, int32 count)
{
    if (nulls == NULL)
        return;
    store_add_nulls(builder->store);
    copy_interruptibly(store_null(builder->store, builder->count), nulls, count);
}

void
builder_add_picked(Builder *builder, const View *view, const int32 *indexes, int32 count)
{
    if (view->totals.null_count > 0)
    {
        store_add_nulls(builder->store);
        kernel_gather(sizeof(bool), view->nulls, indexes, count,
                      store_null(builder->store, builder->count));
    }
    kernel_gather(view->type.width, view->slots, indexes, count, builder_add_slots(builder, count));
}

void
builder_add_range(Builder *builder, const View *view, int32 first, int32 count)
{
    builder_flag_next(builder, view->totals.null_count > 0 ? view->nulls + first : NULL, count);
    copy_interruptibly(builder_add_slots(builder, count), view_slot(view, first),
                       (Size)count * view->type.width);
}

static inline Window
checked_window(const View *view, int32 lower)
{
    Window window = {.totals = view->totals, .lower = view->totals.count > 0 ? lower : 1};

    limit_check_size(&view->type, &view->totals);
    limit_check_bounds(window.lower, view->totals.count);
    return window;
}

static Window
take_payloads(Store *store, const View *view, int32 lower)
{
    const Totals *totals = &view->totals;
    Window window = checked_window(view, lower);

    if (totals->payload > 0 && view->is_contiguous)
        arena_take_contiguous(&store->arena, store->context, (Datum *)store->slots, totals->count,
                              totals->payload);
    else if (totals->payload > 0)
        arena_take_payloads(&store->arena, store->context, &store->type, (Datum *)store->slots,
                            totals->count, totals->payload);
    return window;
}

View
builder_view(const Builder *builder)
{
    const Store *store = builder->store;

    return (View){
        .type = store->type,
        .totals = totals_measure(&store->type, store->slots, store->nulls, builder->count),
        .lower = 1,
        .slots = store->slots,
        .nulls = store->nulls,
    };
}

Exparray *
builder_finish(Builder *builder, int32 lower)
{
    View view = builder_view(builder);
    Window window;
    Exparray *array;

    if (builder->is_scratch)
        return build_copy(&view, lower);
    window = builder->owns_payloads ? checked_window(&view, lower)
                                    : take_payloads(builder->store, &view, lower);
    array = version_create(builder->store, &window);

    /* A filter may have used little of its capacity. */
    version_ready_for_edit(array);
    return array;
}

Exparray *
build_empty(const ElementType *type)
{
    return version_create(store_create(type, (Span){0, SPARE_SLOTS}), &(Window){.lower = 1});
}

static inline Builder
start_with_spare_slots(const ElementType *type, int32 count)
{
    return (Builder){.store = store_create(type, (Span){0, (int64)count + SPARE_SLOTS})};
}

Exparray *
build_copy(const View *view, int32 lower)
{
    Builder builder = start_with_spare_slots(&view->type, view->totals.count);
    Window window;

    builder_add_range(&builder, view, 0, view->totals.count);
    window = take_payloads(builder.store, view, lower);
    return version_create(builder.store, &window);
}

static pg_attribute_always_inline Window
fill_from_flat(Store *store, const FlatReader *flat, int32 first, int32 count, int32 lower)
{
    const ElementType *type = flat->type;
    View view;

    if (count == 0)
        return (Window){.lower = 1};
    if (!flat->has_nulls && !element_is_varlena(type))
    {
        limit_check_bounds(lower, count);
        copy_interruptibly(store->slots, flat_slots(flat, first, count), (Size)count * type->width);
        return (Window){.totals.count = count, .lower = lower};
    }
    view = flat_view_into(flat, first, count, (Datum *)store->slots);
    if (view.slots != store->slots)
        copy_interruptibly(store->slots, view.slots, (Size)count * view.type.width);
    if (view.totals.null_count > 0)
    {
        store_add_nulls(store);
        copy_interruptibly(store->nulls, view.nulls, count);
    }
    if (view.nulls != NULL)
        pfree(unconstify(bool *, view.nulls));
    return take_payloads(store, &view, lower);
}

Exparray *
build_from_flat(const FlatReader *flat, int32 first, int32 count, int32 lower)
{
    Store *store = start_with_spare_slots(flat->type, count).store;
    Window window = fill_from_flat(store, flat, first, count, lower);

    return version_create(store, &window);
}

Exparray *
build_empty_map(const MapType *type)
{
    Store *keys = start_with_spare_slots(&type->key, 0).store;
    Store *values = start_with_spare_slots(&type->value, 0).store;

    return version_create_map(keys, &(Window){.lower = 1}, values, &(Window){.lower = 1});
}

Exparray *
build_from_flat_map(const FlatMap *flat)
{
    int32 count = flat->keys.reader.count;
    Store *keys = start_with_spare_slots(flat->keys.reader.type, count).store;
    Window key_window = fill_from_flat(keys, &flat->keys.reader, 0, count, 1);
    Store *values = start_with_spare_slots(flat->values.reader.type, count).store;
    Window value_window = fill_from_flat(values, &flat->values.reader, 0, count, 1);

    return version_create_map(keys, &key_window, values, &value_window);
}
