#include "postgres.h"

#include "elements/key_sort.h"
#include "elements/sort.h"

static int32
sort_values(const Comparer *comparer, const View *dense, bool descending, bool is_distinct,
            int32 *order)
{
    int32 count = dense->totals.count;
    Datum *values = allocate(count * sizeof(Datum));

    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        values[i] = view_value(dense, i);
    }
    count = sort_by_keys(&comparer->element->field, values, count, descending, is_distinct, order);
    pfree(values);
    return count;
}

int32
sort_distinct(const Comparer *comparer, const View *dense, int32 *order)
{
    return sort_values(comparer, dense, false, true, order);
}

/* Turns indexes among the values into indexes in the view, and lists those of the NULLs. */
static void
restore_null_indexes(const View *view, int32 *value_order, int32 *null_order)
{
    int32 value_count = view->totals.count - view->totals.null_count;
    int32 *value_indexes = allocate(value_count * sizeof(int32));
    int32 *next_value = value_indexes;

    for (int32 i = 0; i < view->totals.count; i++)
    {
        check_interrupts_at(i);
        *(view->nulls[i] ? null_order++ : next_value++) = i;
    }
    for (int32 i = 0; i < value_count; i++)
    {
        check_interrupts_at(i);
        value_order[i] = value_indexes[value_order[i]];
    }
    pfree(value_indexes);
}

void
sort_indexes(const Comparer *comparer, const View *view, Direction direction, int32 *order)
{
    View dense = view_without_nulls(view);
    int32 *value_order = order + (direction.nulls_first ? view->totals.null_count : 0);

    if (comparer->kernel != KERNEL_NONE)
        kernel_argsort(comparer->kernel, dense.slots, dense.totals.count, direction.descending,
                       value_order);
    else
        sort_values(comparer, &dense, direction.descending, false, value_order);
    if (view->totals.null_count > 0)
        restore_null_indexes(view, value_order,
                             order + (direction.nulls_first ? 0 : dense.totals.count));
}

static void
add_sorted_numbers(Builder *builder, KernelType kernel, const View *view, bool descending)
{
    View dense = view_without_nulls(view);
    int32 count = dense.totals.count;
    Size width = view->type.width;
    char *slots = builder_add_slots(builder, count);

    copy_interruptibly(slots, dense.slots, count * width);
    kernel_sort(kernel, slots, count);
    if (descending)
        for (int32 i = 0; i < count / 2; i++)
        {
            check_interrupts_at(i);
            slot_swap(slots + i * width, slots + (count - 1 - i) * width, (int32)width);
        }
}

Builder
sort_elements(const Comparer *comparer, const View *view, Direction direction)
{
    Builder builder = builder_start(&view->type, view->totals.count);
    int32 *order;

    if (comparer->kernel != KERNEL_NONE)
    {
        builder_keep_nulls(&builder, direction.nulls_first ? view->totals.null_count : 0);
        add_sorted_numbers(&builder, comparer->kernel, view, direction.descending);
        builder_keep_nulls(&builder, direction.nulls_first ? 0 : view->totals.null_count);
        return builder;
    }

    order = allocate(view->totals.count * sizeof(int32));
    sort_indexes(comparer, view, direction, order);
    for (int32 i = 0; i < view->totals.count; i++)
        builder_add_element(&builder, view, order[i]);
    pfree(order);
    return builder;
}
