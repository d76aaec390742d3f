/* The first of each element, in the array's order. NULL counts as one value. */
#include "postgres.h"

#include "call/call_site.h"
#include "elements/number_set.h"
#include "elements/set.h"
#include "elements/sort.h"
#include "kernels/flags.h"

#define PART_LENGTH 1024

/* Of the elements from first up to end, none of which is NULL. */
static void
add_new_numbers(Builder *builder, NumberSet *seen, const View *dense, int32 first, int32 end)
{
    for (; first < end; first += PART_LENGTH)
    {
        const char *part = view_slot(dense, first);
        int32 length = Min(end - first, PART_LENGTH);
        bool is_known[PART_LENGTH];
        int32 new_count = length - number_set_add(seen, part, length, is_known);

        kernel_drop_flagged(dense->type.width, part, is_known, length,
                            builder_add_slots(builder, new_count), new_count);
    }
}

static void
add_numbers(Builder *builder, KernelType type, const View *view)
{
    View dense = view_without_nulls(view);
    NumberSet seen = number_set_create(type, &dense);
    int32 first_null = 0;

    if (view->totals.null_count > 0)
    {
        first_null =
            (int32)((const bool *)memchr(view->nulls, true, view->totals.count) - view->nulls);
        add_new_numbers(builder, &seen, &dense, 0, first_null);
        builder_keep_nulls(builder, 1);
    }
    add_new_numbers(builder, &seen, &dense, first_null, dense.totals.count);
    number_set_free(&seen);
}

static void
add_by_hashing(Builder *builder, const Comparer *comparer, const View *view)
{
    ElementSet seen = set_create(comparer, view->totals.count);
    bool has_seen_null = false;
    int32 known = 0;
    Reader reader;

    reader_open_view(&reader, *view);
    for (int32 first = 0; first < reader.count; first += SET_BATCH)
    {
        int32 numbers[SET_BATCH];
        int32 count = set_add(&seen, &reader, first, numbers);

        for (int32 i = 0; i < count; i++)
        {
            if (numbers[i] == known || (numbers[i] == NO_MEMBER && !has_seen_null))
                builder_add_element(builder, view, first + i);
            known += numbers[i] == known;
            has_seen_null |= numbers[i] == NO_MEMBER;
        }
    }
    set_free(&seen);
}

/* The sort is stable, so the first of each run is the first in the array. */
static void
add_by_sorting(Builder *builder, const Comparer *comparer, const View *view)
{
    int32 count = view->totals.count;
    int32 *order = allocate(count * sizeof(int32));
    bool *is_first = allocate(count);

    sort_indexes(comparer, view, (Direction){0}, order);
    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        is_first[order[i]] = i == 0 || compare_nullable(comparer, view_element(view, order[i - 1]),
                                                        view_element(view, order[i])) != 0;
    }
    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        if (is_first[i])
            builder_add_element(builder, view, i);
    }
}

SQL_FUNCTION(exparray_unique)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_EQUALITY);
    View view = arg_view(fcinfo, 0);
    Builder builder = builder_start(&view.type, view.totals.count);

    if (comparer.kernel != KERNEL_NONE)
        add_numbers(&builder, comparer.kernel, &view);
    else if (can_hash(&comparer))
        add_by_hashing(&builder, &comparer, &view);
    else
    {
        require_operator(comparer.element, NEEDS_ORDER);
        add_by_sorting(&builder, &comparer, &view);
    }
    return built_result(fcinfo, &builder, view.lower);
}
