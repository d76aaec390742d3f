/* Sorting, and searching in an array that is sorted. */
#include "postgres.h"

#include "catalog/pg_type.h"

#include "call/call_site.h"
#include "elements/sort.h"
#include "expanded/edit.h"

static Direction
arg_direction(FunctionCallInfo fcinfo)
{
    bool descending = PG_NARGS() > 1 && DatumGetBool(arg_required(fcinfo, 1, "sort direction"));

    /* A default cannot refer to another argument, so NULL stands for it. */
    return (Direction){descending,
                       PG_NARGS() < 3 || PG_ARGISNULL(2) ? descending : PG_GETARG_BOOL(2)};
}

SQL_FUNCTION(exparray_sort)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    View view;
    Builder sorted;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    view = arg_view(fcinfo, 0);
    sorted = sort_elements(&comparer, &view, arg_direction(fcinfo));
    return built_result(fcinfo, &sorted, view.lower);
}

SQL_FUNCTION(exparray_argsort)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    ElementType int4 = element_type_lookup(INT4OID);
    View view;
    Builder builder;
    int32 *order;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    view = arg_view(fcinfo, 0);
    builder = builder_start(&int4, view.totals.count);
    order = (int32 *)builder_add_slots(&builder, view.totals.count);
    sort_indexes(&comparer, &view, arg_direction(fcinfo), order);
    for (int32 i = 0; i < view.totals.count; i++)
    {
        check_interrupts_at(i);
        order[i] += view.lower;
    }
    return built_result(fcinfo, &builder, 1);
}

typedef struct Bisection
{
    Comparer comparer;
    Datum array;
    const ElementType *type;
    Bounds bounds;
    NullableDatum sought;
} Bisection;

static Bisection
arg_bisection(FunctionCallInfo fcinfo, Datum array)
{
    const ElementType *type = arg_type(fcinfo, 0);

    return (Bisection){arg_comparer(fcinfo, NEEDS_ORDER), array, type, fetch_bounds(array, type),
                       arg_element(fcinfo, 1, type)};
}

/* Element by element, so that a stored value is read by slices. */
static int
compare_at(const Bisection *search, int32 index)
{
    NullableDatum element;

    element.value =
        fetch_element(search->array, search->type, search->bounds.lower + index, &element.isnull);
    return compare_nullable(&search->comparer, element, search->sought);
}

/* Each step would wait for a slot and then for its payload, so both next ones are asked for. */
static int32
bisect_by_leads(const Bisection *search)
{
    View view = fetch_view(search->array, search->type);
    Pivot pivot = pivot_of(&search->comparer, search->sought.value);
    int32 low = 0;

    for (int32 high = view.totals.count; low < high;)
    {
        int32 middle = low + (high - low) / 2;

        prefetch_fields(view_value(&view, low + (middle - low) / 2));
        prefetch_fields(view_value(&view, middle + (high - middle) / 2));
        if (!view_is_null(&view, middle) &&
            compare_with_pivot(view_value(&view, middle), &pivot) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The first index whose element is not less than the one sought, or the count. */
static int32
bisect(const Bisection *search)
{
    int32 low = 0;
    int32 high = search->bounds.count;

    /* A view of an old version would copy it. */
    bool has_slots = !search->sought.isnull && is_expanded(search->array) &&
                     version_is_current(expanded_array(search->array));

    if (search->comparer.kernel != KERNEL_NONE && has_slots)
    {
        View view = fetch_view(search->array, search->type);
        KernelKey key = kernel_key(search->type, search->sought.value);

        return kernel_bisect(search->comparer.kernel, view.slots, high - view.totals.null_count,
                             &key);
    }
    if (has_slots && search->comparer.element->field.has_lead)
        return bisect_by_leads(search);
    while (low < high)
    {
        int32 middle = low + (high - low) / 2;

        if (compare_at(search, middle) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

SQL_READING_FUNCTION(exparray_bisect, 0)
{
    Bisection search;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    search = arg_bisection(fcinfo, arg_for_small_read(fcinfo, 0));
    PG_RETURN_INT32(search.bounds.lower + bisect(&search));
}

SQL_READING_FUNCTION(exparray_bsearch, 0)
{
    Bisection search;
    int32 index;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    search = arg_bisection(fcinfo, arg_for_small_read(fcinfo, 0));
    index = bisect(&search);
    if (index == search.bounds.count || compare_at(&search, index) != 0)
        PG_RETURN_NULL();
    PG_RETURN_INT32(search.bounds.lower + index);
}

SQL_FUNCTION(exparray_insert_sorted)
{
    Exparray *array = arg_writable(fcinfo, 0);
    Bisection search = arg_bisection(fcinfo, ExparrayGetDatum(array));

    edit_insert_one(array, bisect(&search), search.sought.value, search.sought.isnull);
    return as_result(fcinfo, array);
}
