#include "postgres.h"

#include "core/builder.h"

Builder
builder_start(const ElementType *type, int32 capacity)
{
    limit_check_count(capacity);
    limit_check_size(type, &(Totals){.count = capacity});
    return (Builder){.store = store_create(type, (Span){0, capacity})};
}

void
builder_add_nulls(Builder *builder, int32 count)
{
    if (count == 0)
        return;
    if (builder->store->nulls == NULL)
    {
        element_check_null(&builder->store->type);
        store_add_nulls(builder->store);
    }
    store_write_nulls(builder->store, (Span){builder->count, builder->count + count});
    builder->count += count;
}

void
builder_add_range(Builder *builder, const View *view, int32 first, int32 count)
{
    if (view->totals.null_count > 0)
    {
        store_add_nulls(builder->store);
        copy_interruptibly(store_null(builder->store, builder->count), view->nulls + first, count);
    }
    copy_interruptibly(builder_add_slots(builder, count), view_slot(view, first),
                       (Size)count * view->type.width);
}

static Exparray *
finish_with_totals(Store *store, const Totals *totals, int32 lower)
{
    Window window = {.totals = *totals, .lower = totals->count > 0 ? lower : 1};

    limit_check_size(&store->type, totals);
    limit_check_bounds(window.lower, totals->count);
    if (totals->payload > 0)
        arena_take_payloads(&store->arena, store->context, &store->type, (Datum *)store->slots,
                            totals->count, totals->payload);
    return version_create(store, &window);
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
    Exparray *array = finish_with_totals(builder->store, &view.totals, lower);

    /* A filter may have used little of its capacity. */
    version_ready_for_edit(array);
    return array;
}

Exparray *
build_empty(const ElementType *type)
{
    return finish_with_totals(store_create(type, (Span){0, 0}), &(Totals){0}, 1);
}

Exparray *
build_copy(const View *view, int32 lower)
{
    Builder builder = builder_start(&view->type, view->totals.count);

    builder_add_range(&builder, view, 0, view->totals.count);
    return finish_with_totals(builder.store, &view->totals, lower);
}

Exparray *
build_gathered(const View *view, const int32 *indexes, int32 count, int32 lower)
{
    Builder builder = builder_start(&view->type, count);

    for (int32 i = 0; i < count; i++)
        builder_add_element(&builder, view, indexes[i]);
    return builder_finish(&builder, lower);
}
