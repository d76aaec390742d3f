/* DISTINCT, UNION, INTERSECT and EXCEPT, by sorting and merging. NULLs are equal, and come last. */
#include "postgres.h"

#include "call/call_site.h"
#include "elements/sort.h"

/* Where a value was found. An operation is the set of places whose values it keeps. */
typedef enum Place
{
    LEFT_ONLY = 1,
    BOTH = 2,
    RIGHT_ONLY = 4,
} Place;

/* The next index whose element differs from the one at index. */
static inline int32
skip_equal(const Comparer *comparer, const View *sorted, int32 index)
{
    NullableDatum element = view_element(sorted, index);

    do
        check_interrupts_at(index++);
    while (index < sorted->totals.count &&
           compare_nullable(comparer, view_element(sorted, index), element) == 0);
    return index;
}

static Builder
merge(const Comparer *comparer, const View *left, const View *right, int kept)
{
    int32 left_count = left->totals.count;
    int32 right_count = right->totals.count;
    Builder builder =
        builder_start(&left->type, left_count + ((kept & RIGHT_ONLY) != 0 ? right_count : 0));

    for (int32 i = 0, j = 0; i < left_count || j < right_count;)
    {
        int order = i == left_count ? 1 : -1;

        if (i < left_count && j < right_count)
            order = compare_nullable(comparer, view_element(left, i), view_element(right, j));
        if (order <= 0 && (kept & (order < 0 ? LEFT_ONLY : BOTH)) != 0)
            builder_add_element(&builder, left, i);
        if (order > 0 && (kept & RIGHT_ONLY) != 0)
            builder_add_element(&builder, right, j);
        if (order <= 0)
            i = skip_equal(comparer, left, i);
        if (order >= 0)
            j = skip_equal(comparer, right, j);
    }
    return builder;
}

static Datum
set_operation(FunctionCallInfo fcinfo, int kept)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    View sides[2] = {0};
    Builder merged;

    for (int argno = 0; argno < PG_NARGS(); argno++)
    {
        View view = arg_view(fcinfo, argno);

        sides[argno] = ascending_view(&comparer, &view);
    }
    merged = merge(&comparer, &sides[0], &sides[1], kept);
    return built_result(fcinfo, &merged, 1);
}

SQL_FUNCTION(exparray_distinct)
{
    return set_operation(fcinfo, LEFT_ONLY);
}

SQL_FUNCTION(exparray_union)
{
    return set_operation(fcinfo, LEFT_ONLY | BOTH | RIGHT_ONLY);
}

SQL_FUNCTION(exparray_intersect)
{
    return set_operation(fcinfo, BOTH);
}

SQL_FUNCTION(exparray_except)
{
    return set_operation(fcinfo, LEFT_ONLY);
}
