/* A binary min-heap in an array. */
#include "postgres.h"

#include "call/call_site.h"
#include "elements/heap.h"
#include "expanded/builder.h"
#include "expanded/edit.h"

SQL_FUNCTION(exparray_heapify)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    View source = arg_view(fcinfo, 0);
    Exparray *array = build_copy(&source, source.lower);
    View heap = version_view(array);

    heap_make(&comparer, &heap);
    return as_result(fcinfo, array);
}

SQL_FUNCTION(exparray_heap_push)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    NullableDatum key = arg_element(fcinfo, 1, arg_type(fcinfo, 0));
    Exparray *array = arg_writable(fcinfo, 0);
    View heap = version_view(array);
    int32 path[LONGEST_HEAP_PATH];

    edit_append_and_rotate(array, key.value, key.isnull, path,
                           heap_rise(&comparer, &heap, key, path));
    return as_result(fcinfo, array);
}

SQL_FUNCTION(exparray_heap_pop)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    Exparray *array = arg_writable(fcinfo, 0);
    View heap = version_view(array);
    int32 last = heap.totals.count - 1;
    int32 path[1 + LONGEST_HEAP_PATH];

    if (last < 0)
        ereport(ERROR,
                (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg("cannot pop an empty heap")));

    /* The top goes to the last place, and the last element sinks from the top. */
    path[0] = last;
    edit_rotate_and_drop_last(array, path,
                              1 + (last > 0 ? heap_sink_last(&comparer, &heap, path + 1) : 0));
    return as_result(fcinfo, array);
}
