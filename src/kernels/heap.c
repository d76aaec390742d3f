/*
 * Binary min-heaps. The children of index i are 2i + 1 and 2i + 2.
 */
#include "postgres.h"

#include "kernels/values.h"

/* A sift near the root can miss the cache on every level, so checks come more often than usual. */
#define SIFTS_PER_INTERRUPT_CHECK 256

/* The parent must have a child. The choice is arithmetic because a branch would be a coin toss. */
KERNEL_INLINE int32
lesser_child(KernelType type, const void *values, int32 count, int32 parent)
{
    int32 left = 2 * parent + 1;

    if (unlikely(left + 1 == count))
        return left;
    return left + (get_rank(type, values, left + 1) < get_rank(type, values, left));
}

KERNEL_INLINE void
sift_down(KernelType type, void *values, int32 count, int32 hole)
{
    int64 bits = get_bits(type, values, hole);
    int64 rank = rank_of_bits(type, bits);

    while (hole < count / 2)
    {
        int32 child = lesser_child(type, values, count, hole);

        if (get_rank(type, values, child) >= rank)
            break;
        set_bits(type, values, hole, get_bits(type, values, child));
        hole = child;
    }
    set_bits(type, values, hole, bits);
}

KERNEL_INLINE void
heapify(KernelType type, void *values, int32 count)
{
    for (int32 parent = count / 2 - 1; parent >= 0; parent--)
    {
        if (parent % SIFTS_PER_INTERRUPT_CHECK == 0)
            CHECK_FOR_INTERRUPTS();
        sift_down(type, values, count, parent);
    }
}

KERNEL_INLINE int
rise(KernelType type, const void *values, int32 count, const void *key, int32 *path)
{
    int64 rank = get_rank(type, key, 0);
    int32 hole = count;
    int length = 0;

    path[length++] = hole;
    while (hole > 0 && get_rank(type, values, (hole - 1) / 2) > rank)
    {
        hole = (hole - 1) / 2;
        path[length++] = hole;
    }
    return length;
}

KERNEL_INLINE int
sink(KernelType type, const void *values, int32 count, const void *key, int32 *path)
{
    int64 rank = get_rank(type, key, 0);
    int32 hole = 0;
    int length = 0;

    path[length++] = hole;
    while (hole < count / 2)
    {
        /* Each load waits for the previous choice, so fetch all that lies three levels down. */
        prefetch_value(type, values, Min(8 * hole + 7, count - 1));
        prefetch_value(type, values, Min(8 * hole + 14, count - 1));
        hole = lesser_child(type, values, count, hole);
        if (get_rank(type, values, hole) >= rank)
            break;
        path[length++] = hole;
    }
    return length;
}

void
kernel_heapify(KernelType type, void *values, int32 count)
{
    SPECIALIZE(heapify, type, values, count);
}

int
kernel_heap_rise(KernelType type, const void *values, int32 count, const void *key, int32 *path)
{
    return SPECIALIZE(rise, type, values, count, key, path);
}

int
kernel_heap_sink(KernelType type, const void *values, int32 count, const void *key, int32 *path)
{
    return SPECIALIZE(sink, type, values, count, key, path);
}
