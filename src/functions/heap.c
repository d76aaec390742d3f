/*
 * A binary min-heap. Push and pop first find the path along which elements will move, and only then
 * edit, so a comparison that fails leaves the heap as it was.
 */
#include "postgres.h"

#include "call/call_site.h"
#include "elements/comparer.h"
#include "expanded/builder.h"
#include "expanded/edit.h"

static inline bool
suits_kernel(const Comparer *comparer, const View *heap)
{
    return comparer->kernel != KERNEL_NONE && heap->totals.null_count == 0;
}

/* As kernel_heap_rise. */
static int
rise(const Comparer *comparer, const View *heap, NullableDatum key, int32 *path)
{
    int32 at = heap->totals.count;
    int length = 0;

    if (suits_kernel(comparer, heap) && !key.isnull)
    {
        KernelKey number = kernel_key(&heap->type, key.value);

        return kernel_heap_rise(comparer->kernel, heap->slots, at, &number, path);
    }
    path[length++] = at;
    while (at > 0 && compare_nullable(comparer, view_element(heap, (at - 1) / 2), key) > 0)
    {
        at = (at - 1) / 2;
        path[length++] = at;
    }
    return length;
}

/* As kernel_heap_sink, but from any index. */
static int
sink(const Comparer *comparer, const View *heap, int32 count, int32 at, NullableDatum key,
     int32 *path)
{
    int length = 0;

    path[length++] = at;
    for (int32 child = 2 * at + 1; child < count; child = 2 * child + 1)
    {
        if (child + 1 < count && compare_nullable(comparer, view_element(heap, child + 1),
                                                  view_element(heap, child)) < 0)
            child++;
        if (compare_nullable(comparer, view_element(heap, child), key) >= 0)
            break;
        path[length++] = child;
    }
    return length;
}

SQL_FUNCTION(exparray_heapify)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    View source = arg_view(fcinfo, 0);
    Exparray *array = build_copy(&source, source.lower);
    View heap = version_view(array);
    int32 count = heap.totals.count;

    /* Nobody else has this copy, so its slots stay where the view has them. */
    if (suits_kernel(&comparer, &heap))
        kernel_heapify(comparer.kernel, unconstify(char *, heap.slots), count);
    else
        for (int32 i = count / 2 - 1; i >= 0; i--)
        {
            int32 path[KERNEL_HEAP_PATH_MAX];

            check_interrupts_at(i);
            edit_rotate(array, path,
                        sink(&comparer, &heap, count, i, view_element(&heap, i), path));
        }
    return as_result(fcinfo, array);
}

SQL_FUNCTION(exparray_heap_push)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    NullableDatum key = arg_element(fcinfo, 1, arg_type(fcinfo, 0));
    Exparray *array = arg_writable(fcinfo, 0);
    View heap = version_view(array);
    int32 path[KERNEL_HEAP_PATH_MAX];

    edit_append_and_rotate(array, key.value, key.isnull, path, rise(&comparer, &heap, key, path));
    return as_result(fcinfo, array);
}

SQL_FUNCTION(exparray_heap_pop)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    Exparray *array = arg_writable(fcinfo, 0);
    View heap = version_view(array);
    int32 last = heap.totals.count - 1;
    int32 path[1 + KERNEL_HEAP_PATH_MAX];
    int length = 1;

    if (last < 0)
        ereport(ERROR,
                (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg("cannot pop an empty heap")));

    /* The top goes to the last place, and the last element sinks from the top. */
    path[0] = last;
    if (last > 0 && suits_kernel(&comparer, &heap))
        length +=
            kernel_heap_sink(comparer.kernel, heap.slots, last, view_slot(&heap, last), path + 1);
    else if (last > 0)
        length += sink(&comparer, &heap, last, 0, view_element(&heap, last), path + 1);
    edit_rotate_and_drop_last(array, path, length);
    return as_result(fcinfo, array);
}
