/* The k greatest or least elements, without a sort of them all. */
#include "postgres.h"

#include "call/call_site.h"
#include "elements/matches.h"
#include "elements/sort.h"

/* The parts start short, while the bar to pass is still low. */
#define SHORTEST_PART 32
#define LONGEST_PART 4096

/* Sorts the candidates, and drops all but the first k. */
static void
keep_best(Builder *candidates, const Comparer *comparer, bool descending, int32 k)
{
    View view = builder_view(candidates);
    Builder sorted = sort_elements(comparer, &view, (Direction){.descending = descending});

    view = builder_view(&sorted);
    candidates->count = 0;
    builder_add_range(candidates, &view, 0, k);
    builder_discard(&sorted);
}

static Datum
best_elements(FunctionCallInfo fcinfo, bool descending)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    View all = arg_view(fcinfo, 0);
    View view = view_without_nulls(&all);
    int32 count = view.totals.count;
    int32 k = Min(PG_GETARG_INT32(1), count);
    Builder candidates;

    if (k < 0)
        ereport(ERROR,
                (errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("k must not be negative")));
    candidates = builder_start(&view.type, Min(count, 2 * k + Max(k, LONGEST_PART)));
    for (int32 first = 0; first < count && k > 0;)
    {
        int32 length = Max(k, Max(SHORTEST_PART, Min(first, LONGEST_PART)));
        View part = view_range(&view, first, Min(length, count - first));

        if (first == 0)
            builder_add_range(&candidates, &part, 0, part.totals.count);
        else
            add_matches(&candidates, &comparer, &part,
                        descending ? COMPARISON_GREATER : COMPARISON_LESS,
                        slot_load(&view.type, store_slot(candidates.store, k - 1)));
        if (first == 0 || candidates.count >= 2 * k || first + part.totals.count == count)
            keep_best(&candidates, &comparer, descending, k);
        first += part.totals.count;
    }
    return built_result(fcinfo, &candidates, 1);
}

SQL_FUNCTION(exparray_top)
{
    return best_elements(fcinfo, true);
}

SQL_FUNCTION(exparray_bottom)
{
    return best_elements(fcinfo, false);
}
