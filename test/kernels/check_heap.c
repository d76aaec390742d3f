/*
 * Checks of kernel_heapify() and the heap paths.
 */
#include "postgres.h"

#include "harness.h"

typedef struct Path
{
    int length;
    int32 indexes[KERNEL_HEAP_PATH_MAX];
} Path;

static Path
naive_rise(const Input *heap, const Input *keys, int32 key)
{
    Path path = {1, {heap->count}};

    for (int32 i = heap->count; i > 0 && compare_at(heap, (i - 1) / 2, keys, key) > 0;
         i = (i - 1) / 2)
        path.indexes[path.length++] = (i - 1) / 2;
    return path;
}

static Path
naive_sink(const Input *heap, int32 start, const Input *keys, int32 key)
{
    Path path = {1, {start}};

    for (int32 child = 2 * start + 1; child < heap->count; child = 2 * child + 1)
    {
        if (child + 1 < heap->count && compare_at(heap, child + 1, heap, child) < 0)
            child++;
        if (compare_at(heap, child, keys, key) >= 0)
            break;
        path.indexes[path.length++] = child;
    }
    return path;
}

static void
naive_heapify(const Input *heap)
{
    for (int32 start = heap->count - 1; start >= 0; start--)
    {
        Path path = naive_sink(heap, start, heap, start);
        int64 bits = bits_at(heap, start);

        for (int i = 0; i + 1 < path.length; i++)
            put_bits(heap, path.indexes[i], bits_at(heap, path.indexes[i + 1]));
        put_bits(heap, path.indexes[path.length - 1], bits);
    }
}

static bool
same_path(const Path *left, Path right)
{
    return left->length == right.length &&
           memcmp(left->indexes, right.indexes, right.length * sizeof(int32)) == 0;
}

bool
check_heap(const Input *input)
{
    Input keys = make_keys(input);
    Input expected = copy_input(input);
    bool ok = true;

    naive_heapify(&expected);
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        Input heap = copy_input(input);

        kernel_heapify(heap.type, heap.values, heap.count);
        for (int32 key = 0; key < keys.count; key++)
        {
            const void *value = value_at(&keys, key);
            Path path;

            path.length = kernel_heap_rise(heap.type, heap.values, heap.count, value, path.indexes);
            ok &= same_path(&path, naive_rise(&heap, &keys, key));
            path.length = kernel_heap_sink(heap.type, heap.values, heap.count, value, path.indexes);
            ok &= same_path(&path, naive_sink(&heap, 0, &keys, key));
        }
        ok &= same_bytes(&heap, &expected);
        free_input(&heap);
    }
    free_input(&expected);
    free_input(&keys);
    return ok;
}
