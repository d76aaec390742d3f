/* The least and the greatest element. Of equal ones the last wins, as in min() and max(). */
#include "postgres.h"

#include "call/call_site.h"
#include "elements/comparer.h"

static Datum
extreme(FunctionCallInfo fcinfo, bool is_max)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    View all = arg_view(fcinfo, 0);
    View view = view_without_nulls(&all);
    KernelKey number;
    Datum best;

    if (view.totals.count == 0)
        PG_RETURN_NULL();
    if (comparer.kernel != KERNEL_NONE)
    {
        (is_max ? kernel_max : kernel_min)(comparer.kernel, view.slots, view.totals.count, &number);
        best = slot_load(&view.type, number.slot);
    }
    else
    {
        best = view_value(&view, 0);
        for (int32 i = 1; i < view.totals.count; i++)
        {
            int order = compare_values(&comparer, view_value(&view, i), best);

            if (is_max ? order >= 0 : order <= 0)
                best = view_value(&view, i);
        }
    }
    return datumCopy(best, view.type.by_value, view.type.length);
}

SQL_FUNCTION(exparray_min)
{
    return extreme(fcinfo, false);
}

SQL_FUNCTION(exparray_max)
{
    return extreme(fcinfo, true);
}
