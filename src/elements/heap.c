#include "postgres.h"

#include "elements/heap.h"
#include "kernels/values.h"

/* A sift near the root can miss the cache on every level, so checks come more often than usual. */
#define SIFTS_PER_INTERRUPT_CHECK 256

/* Where this is a constant, each function compiles to the code of one kind of element. */
typedef struct Variant
{
    KernelType kernel;
    bool has_nulls;
    bool has_payloads;
} Variant;

typedef struct Heap
{
    const Comparer *comparer;
    const View *view;
    int32 count;
} Heap;

#define VARIANT_OF_KERNEL(kernel, function, has_nulls, ...)                                        \
    ((has_nulls) ? function((Variant){kernel, true, false}, __VA_ARGS__)                           \
                 : function((Variant){kernel, false, false}, __VA_ARGS__))

#define IN_VARIANT(function, heap, has_nulls, ...)                                                 \
    ((heap)->comparer->kernel != KERNEL_NONE                                                       \
         ? SPECIALIZE(VARIANT_OF_KERNEL, (heap)->comparer->kernel, function, has_nulls, heap,      \
                      __VA_ARGS__)                                                                 \
     : element_is_varlena(&(heap)->view->type) && !(heap)->view->type.is_numeric && !(has_nulls)   \
         ? function((Variant){KERNEL_NONE, false, true}, heap, __VA_ARGS__)                        \
         : function((Variant){KERNEL_NONE, true, false}, heap, __VA_ARGS__))

/* For a kernel, the value is a rank. */
KERNEL_INLINE NullableDatum
key_at(Variant variant, const Heap *heap, int32 index)
{
    const View *view = heap->view;

    return (NullableDatum){variant.kernel != KERNEL_NONE
                               ? (Datum)get_rank(variant.kernel, view->slots, index)
                           : variant.has_payloads ? ((const Datum *)view->slots)[index]
                                                  : view_value(view, index),
                           variant.has_nulls && view_is_null(view, index)};
}

/* A number takes no branch here, which would be a coin toss. The slot of a NULL is zero. */
KERNEL_INLINE bool
is_less(Variant variant, const Heap *heap, NullableDatum left, NullableDatum right)
{
    if (variant.kernel != KERNEL_NONE)
        return (!left.isnull) & (right.isnull | ((int64)left.value < (int64)right.value));
    if (variant.has_payloads)
    {
        CHECK_FOR_INTERRUPTS();
        return compare_by_leads(&heap->comparer->element->field, left.value, right.value) < 0;
    }
    return compare_nullable(heap->comparer, left, right) < 0;
}

/* Each load waits for the previous choice, so this asks for what lies further down. */
KERNEL_INLINE void
prefetch_below(Variant variant, const Heap *heap, int32 parent)
{
    const char *slots = heap->view->slots;
    KernelType slot = variant.has_payloads ? KERNEL_INT64 : variant.kernel;
    int32 last = heap->count - 1;
    Size header = variant.has_payloads && heap->comparer->element->field.kind == FIELD_COMPOSITE
                      ? SizeofHeapTupleHeader
                      : 0;

    if (slot == KERNEL_NONE)
        return;
    prefetch_value(slot, slots, Min(8 * parent + 7, last));
    prefetch_value(slot, slots, Min(8 * parent + 14, last));
    if (variant.has_payloads && 4 * parent + 6 <= last)
        for (int32 i = 4 * parent + 3; i <= 4 * parent + 6; i++)
            __builtin_prefetch(DatumGetPointer(((const Datum *)slots)[i] + header));
}

KERNEL_INLINE int
rise(Variant variant, const Heap *heap, NullableDatum key, int32 *path)
{
    int32 hole = heap->count;
    int length = 0;

    if (variant.kernel != KERNEL_NONE)
    {
        KernelKey number = kernel_key(&heap->view->type, key.value);

        key.value = (Datum)get_rank(variant.kernel, &number, 0);
    }
    key.isnull &= variant.has_nulls;
    path[length++] = hole;
    while (hole > 0 && is_less(variant, heap, key, key_at(variant, heap, (hole - 1) / 2)))
    {
        hole = (hole - 1) / 2;
        path[length++] = hole;
    }
    return length;
}

KERNEL_INLINE void
swap(Variant variant, const View *view, int32 one, int32 other)
{
    char *slots = unconstify(char *, view->slots);
    Size width = variant.kernel != KERNEL_NONE ? type_width(variant.kernel) : view->type.width;

    slot_swap(slots + one * width, slots + other * width, (int32)width);
    if (variant.has_nulls && view->nulls != NULL)
        slot_swap((char *)&view->nulls[one], (char *)&view->nulls[other], 1);
}

/* The element at index from sinks from the hole. With no path, it is moved as it goes. */
KERNEL_INLINE int
sink(Variant variant, const Heap *heap, int32 from, int32 hole, int32 *path)
{
    NullableDatum key = key_at(variant, heap, from);
    int length = 0;

    if (path != NULL)
        path[length++] = hole;
    while (hole < heap->count / 2)
    {
        int32 child = 2 * hole + 1;

        if (path != NULL)
            prefetch_below(variant, heap, hole);
        if (likely(child + 1 < heap->count))
            child += is_less(variant, heap, key_at(variant, heap, child + 1),
                             key_at(variant, heap, child));
        if (!is_less(variant, heap, key_at(variant, heap, child), key))
            break;
        if (path != NULL)
            path[length++] = child;
        else
        {
            swap(variant, heap->view, hole, child);

            /* The key may point into its slot. */
            if (variant.kernel == KERNEL_NONE)
                key = key_at(variant, heap, child);
        }
        hole = child;
    }
    return length;
}

KERNEL_INLINE void
make(Variant variant, const Heap *heap, int32 last_parent)
{
    for (int32 parent = last_parent; parent >= 0; parent--)
    {
        if (parent % SIFTS_PER_INTERRUPT_CHECK == 0)
            CHECK_FOR_INTERRUPTS();
        sink(variant, heap, parent, parent, NULL);
    }
}

int
heap_rise(const Comparer *comparer, const View *view, NullableDatum key, int32 *path)
{
    Heap heap = {comparer, view, view->totals.count};

    return IN_VARIANT(rise, &heap, view->totals.null_count > 0 || key.isnull, key, path);
}

int
heap_sink_last(const Comparer *comparer, const View *view, int32 *path)
{
    Heap heap = {comparer, view, view->totals.count - 1};

    return IN_VARIANT(sink, &heap, view->totals.null_count > 0, heap.count, 0, path);
}

void
heap_make(const Comparer *comparer, const View *view)
{
    View own = *view;
    Heap heap = {comparer, &own, view->totals.count};

    IN_VARIANT(make, &heap, view->totals.null_count > 0, heap.count / 2 - 1);
}
