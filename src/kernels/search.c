/*
 * Linear and binary search.
 */
#include "postgres.h"

#include "kernels/values.h"
#include "kernels/variant.h"

int32
kernel_find(KernelType type, const void *values, int32 count, const void *key)
{
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int32 length = begin_chunk(start, count);
        int32 found = kernel_scan_loops[type].find(value_address(type, values, start), length, key);

        if (found < length)
            return start + found;
    }
    return count;
}

int32
kernel_mismatch(KernelType type, const void *left, const void *right, int32 count)
{
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int32 length = begin_chunk(start, count);
        int32 found = kernel_scan_loops[type].mismatch(value_address(type, left, start),
                                                       value_address(type, right, start), length);

        if (found < length)
            return start + found;
    }
    return count;
}

/* No branch depends on the values, so both candidates for the next probe are fetched ahead. */
KERNEL_INLINE int32
bisect(KernelType type, const void *values, int32 count, const void *key)
{
    int64 wanted = get_rank(type, key, 0);
    int32 start = 0;

    while (count > 1)
    {
        int32 half = count / 2;

        count -= half;
        prefetch_value(type, values, start + count / 2);
        prefetch_value(type, values, start + half + count / 2);
        start += half & -(get_rank(type, values, start + half) < wanted);
    }
    return start + (count > 0 && get_rank(type, values, start) < wanted);
}

int32
kernel_bisect(KernelType type, const void *values, int32 count, const void *key)
{
    return SPECIALIZE(bisect, type, values, count, key);
}
