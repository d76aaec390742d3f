#include "postgres.h"

#include "utils/sortsupport.h"

#include "elements/numeric_order.h"
#include "elements/sort.h"

typedef struct SortItem
{
    Datum key; /* the value, or its abbreviation */
    int32 index;
} SortItem;

typedef struct Sorter
{
    SortSupportData support;
    const View *view;
} Sorter;

static inline int
compare_items(const SortItem *left, const SortItem *right, Sorter *sorter)
{
    int order = ApplySortComparator(left->key, false, right->key, false, &sorter->support);

    if (order == 0 && sorter->support.abbrev_converter != NULL)
        order = ApplySortAbbrevFullComparator(view_value(sorter->view, left->index), false,
                                              view_value(sorter->view, right->index), false,
                                              &sorter->support);
    return order != 0 ? order : THREE_WAY(left->index, right->index);
}

#define ST_SORT sort_items
#define ST_ELEMENT_TYPE SortItem
#define ST_COMPARE(left, right, sorter) compare_items(left, right, sorter)
#define ST_COMPARE_ARG_TYPE Sorter
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DECLARE
#define ST_DEFINE
#include "lib/sort_template.h"

/* Returns false if the type finds that its abbreviations tell too few values apart. */
static bool
make_keys(Sorter *sorter, Datum *keys)
{
    SortSupport support = &sorter->support;
    int64 next_check = 16;

    for (int32 i = 0; i < sorter->view->totals.count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        keys[i] = view_value(sorter->view, i);
        if (support->abbrev_converter == NULL)
            continue;
        if (i == next_check)
        {
            if (support->abbrev_abort(i, support))
                return false;
            next_check *= 2;
        }
        keys[i] = support->abbrev_converter(keys[i], support);
    }
    return true;
}

/* Sorts part of order by comparing. */
static void
sort_run(Sorter *sorter, const Datum *keys, int32 *order, int32 count)
{
    SortItem *items = allocate(count * sizeof(SortItem));

    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        items[i] = (SortItem){keys[order[i]], order[i]};
    }
    sort_items(items, count, sorter);
    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        order[i] = items[i].index;
    }
    pfree(items);
}

/* Keys that are plain unsigned numbers go to a kernel, which leaves only the ties to compare. */
static void
sort_by_unsigned_keys(Sorter *sorter, Datum *keys, int32 *order)
{
    int32 count = sorter->view->totals.count;

    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        keys[i] ^= (Datum)PG_INT64_MIN;
    }
    kernel_argsort(KERNEL_INT64, keys, count, sorter->support.ssup_reverse, order);
    for (int32 first = 0, end = 1; end <= count; end++)
    {
        check_interrupts_at(end);
        if (end < count && keys[order[end]] == keys[order[first]])
            continue;
        if (end - first > 1)
            sort_run(sorter, keys, order + first, end - first);
        first = end;
    }
}

static int
compare_by_fields(Datum left, Datum right, SortSupport support)
{
    return compare_fields(left, right);
}

static void
sort_with_support(const Comparer *comparer, const View *dense, bool descending, int32 *order)
{
    const TypeCacheEntry *operators =
        lookup_type_cache(dense->type.oid, TYPECACHE_LT_OPR | TYPECACHE_GT_OPR);
    Sorter sorter = {
        .support = {.ssup_cxt = CurrentMemoryContext,
                    .ssup_collation = comparer->collation,
                    .abbreviate = true},
        .view = dense,
    };
    SortSupport support = &sorter.support;
    Datum *keys = allocate(dense->totals.count * sizeof(Datum));
    Callout callout;

    callout_begin(&callout);
    PrepareSortSupportFromOrderingOp(descending ? operators->gt_opr : operators->lt_opr, support);
    if (comparer->element->is_by_fields)
        support->comparator = compare_by_fields;
    while (!make_keys(&sorter, keys))
    {
        support->comparator = support->abbrev_full_comparator;
        support->abbrev_converter = NULL;
    }

    if (sizeof(Datum) == sizeof(int64) && support->abbrev_converter != NULL &&
        support->comparator == ssup_datum_unsigned_cmp)
        sort_by_unsigned_keys(&sorter, keys, order);
    else
    {
        for (int32 i = 0; i < dense->totals.count; i++)
        {
            check_interrupts_at(i);
            order[i] = i;
        }
        sort_run(&sorter, keys, order, dense->totals.count);
    }
    callout_end(&callout);
    pfree(keys);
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
    else if (dense.type.is_numeric)
        sort_numerics(&dense, direction.descending, value_order);
    else
        sort_with_support(comparer, &dense, direction.descending, value_order);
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
