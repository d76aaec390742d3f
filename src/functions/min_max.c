/* The least and the greatest element, and their subscripts. */
#include "postgres.h"

#include "call/call_site.h"
#include "elements/comparer.h"
#include "elements/numeric_order.h"
#include "values/pieces.h"

/* Of equal ones the later wins, as in min() and max(). */
static inline Datum
better(const Comparer *comparer, Datum earlier, Datum later, bool is_max)
{
    int order = compare_values(comparer, later, earlier);

    return (is_max ? order >= 0 : order <= 0) ? later : earlier;
}

/* The index of the first or the last of them. The view has an element that is not NULL. */
static int32
extreme_by_pivot(View view, const Comparer *comparer, bool is_max, bool is_last)
{
    int direction = is_max ? 1 : -1;
    int32 best = 0;
    Pivot pivot;

    while (view_is_null(&view, best))
        check_interrupts_at(best++);
    pivot = pivot_of(comparer, view_value(&view, best));
    for (int32 i = best + 1; i < view.totals.count; i++)
    {
        check_interrupts_at(i);
        if (!view_is_null(&view, i) &&
            unlikely(direction * compare_with_pivot(view_value(&view, i), &pivot) + is_last > 0))
        {
            best = i;
            move_pivot(&pivot, view_value(&view, i));
        }
    }
    return best;
}

/* The view has an element that is not NULL. */
static Datum
extreme_in(const View *view, const Comparer *comparer, bool is_max)
{
    KernelKey number;

    if (comparer->kernel != KERNEL_NONE)
    {
        kernel_extreme(comparer->kernel, view->slots, view_nulls(view), view->totals.count, is_max,
                       &number);
        Assert(view->type.by_value);
        return slot_load(&view->type, number.slot);
    }
    if (view->type.is_numeric)
        return view_value(view, extreme_numeric(view, is_max, true));
    return view_value(view, extreme_by_pivot(*view, comparer, is_max, true));
}

/* An element that is passed by reference outlasts its piece, which is then the only one. */
static NullableDatum
extreme_of_pieces(Pieces *pieces, const Comparer *comparer, bool is_max)
{
    Datum best;

    if (!pieces_next_with_zeros(pieces))
        return (NullableDatum){.isnull = true};
    best = extreme_in(&pieces->view, comparer, is_max);
    while (pieces_next_with_zeros(pieces))
        best = better(comparer, best, extreme_in(&pieces->view, comparer, is_max), is_max);
    return (NullableDatum){.value = best};
}

static Datum
extreme(FunctionCallInfo fcinfo, bool is_max)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    const ElementType *type = arg_type(fcinfo, 0);
    Pieces pieces;
    NullableDatum best;
    Summary summary;

    if (comparer.kernel != KERNEL_NONE && fetch_summary(PG_GETARG_DATUM(0), type, &summary))
        return is_max ? summary.greatest : summary.least;
    pieces_open(&pieces, PG_GETARG_DATUM(0), type);
    best = extreme_of_pieces(&pieces, &comparer, is_max);
    if (best.isnull)
        PG_RETURN_NULL();
    return datumCopy(best.value, type->by_value, type->length);
}

SQL_FUNCTION(exparray_min)
{
    return extreme(fcinfo, false);
}

SQL_FUNCTION(exparray_max)
{
    return extreme(fcinfo, true);
}

static Datum
first_extreme_subscript(FunctionCallInfo fcinfo, bool is_max)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    View view = arg_view(fcinfo, 0);

    if (view.totals.null_count == view.totals.count)
        PG_RETURN_NULL();
    if (comparer.kernel != KERNEL_NONE)
        PG_RETURN_INT32(view.lower + kernel_first_extreme(comparer.kernel, view.slots,
                                                          view_nulls(&view), view.totals.count,
                                                          is_max));
    if (view.type.is_numeric)
        PG_RETURN_INT32(view.lower + extreme_numeric(&view, is_max, false));
    PG_RETURN_INT32(view.lower + extreme_by_pivot(view, &comparer, is_max, false));
}

SQL_FUNCTION(exparray_argmin)
{
    return first_extreme_subscript(fcinfo, false);
}

SQL_FUNCTION(exparray_argmax)
{
    return first_extreme_subscript(fcinfo, true);
}
