/*
 * The steps of the quicksort in plain C. No branch depends on the values.
 */
#include "postgres.h"

#include "kernels/network.h"
#include "kernels/variant.h"

KERNEL_INLINE void
run_network(KernelType type, const void *source, void *target, int count)
{
    int64 inputs[NETWORK_INPUTS_MAX];
    int length = network_length(count);

    UNROLL_FULLY
    for (int i = 0; i < count; i++)
        inputs[i] = get_bits(type, source, i);
    UNROLL_FULLY
    for (int i = 0; i < length; i++)
    {
        int64 first = inputs[network_pairs[i][0]];
        int64 second = inputs[network_pairs[i][1]];

        inputs[network_pairs[i][0]] = Min(first, second);
        inputs[network_pairs[i][1]] = Max(first, second);
    }
    UNROLL_FULLY
    for (int i = 0; i < count; i++)
        set_bits(type, target, i, inputs[i]);
}

static void
sort_leaf(KernelType type, const void *source, void *target, int32 count)
{
    if (count == 4)
        SPECIALIZE_SORT(run_network, type, source, target, 4);
    else if (count == 8)
        SPECIALIZE_SORT(run_network, type, source, target, 8);
    else
        SPECIALIZE_SORT(run_network, type, source, target, 16);
}

/* Every value is swapped to the boundary, which then moves past it or does not. */
KERNEL_INLINE int32
partition_by_swaps(KernelType type, void *values, int32 count, int64 pivot)
{
    int64 boundary = 0;

    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int32 end = start + begin_chunk(start, count);

        for (int32 i = start; i < end; i++)
        {
            int64 value = get_bits(type, values, i);

            set_bits(type, values, i, get_bits(type, values, boundary));
            set_bits(type, values, boundary, value);
            boundary += value <= pivot;
        }
    }
    return (int32)boundary;
}

static int32
partition(KernelType type, void *values, int32 count, int64 pivot)
{
    return SPECIALIZE_SORT(partition_by_swaps, type, values, count, pivot);
}

const SortSteps kernel_sort_steps_portable = {
    .leaf_length_int32 = NETWORK_INPUTS_MAX,
    .leaf_length_int64 = NETWORK_INPUTS_MAX,
    .sort_leaf = sort_leaf,
    .partition = partition,
};
