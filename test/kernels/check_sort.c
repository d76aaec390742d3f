/*
 * Checks of kernel_sort() and kernel_argsort().
 */
#include "postgres.h"

#include "kernels/variant.h"

#include "harness.h"

/* A sum of hashes does not depend on the order, and changes if any value is lost or altered. */
static uint64
fingerprint(const Input *input)
{
    uint64 sum = 0;

    for (int32 i = 0; i < input->count; i++)
    {
        uint64 hash = (uint64)bits_at(input, i);

        for (int round = 0; round < 3; round++)
            hash = (hash ^ hash >> 31) * UINT64CONST(0x9E3779B97F4A7C15) + 1;
        sum += hash;
    }
    return sum;
}

static bool
is_sorted_copy(const Input *sorted, const Input *input)
{
    for (int32 i = 1; i < sorted->count; i++)
    {
        int order = compare_at(sorted, i - 1, sorted, i);

        if (order > 0 || (order == 0 && bits_at(sorted, i - 1) == 0 && bits_at(sorted, i) != 0))
            return false;
    }
    return fingerprint(sorted) == fingerprint(input);
}

/* The expected bytes come from another order of the same values, on which they must not depend. */
bool
check_sort(const Input *input)
{
    Input expected = copy_input(input);
    bool ok;

    for (int32 i = 0; i < input->count; i++)
        put_bits(&expected, i, bits_at(input, input->count - 1 - i));
    kernel_sort(input->type, expected.values, input->count);
    ok = is_sorted_copy(&expected, input);

    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        Input sorted = copy_input(input);

        kernel_sort(input->type, sorted.values, input->count);
        ok &= same_bytes(&sorted, &expected);
        free_input(&sorted);
    }
    free_input(&expected);
    return ok;
}

/* Indexes in range that rise strictly by value and then by index can only be the one answer. */
static bool
is_stable_order(const Input *input, const int32 *order, bool descending)
{
    for (int32 i = 0; i < input->count; i++)
    {
        if (order[i] < 0 || order[i] >= input->count)
            return false;
        if (i > 0)
        {
            int step = compare_at(input, order[i], input, order[i - 1]) * (descending ? -1 : 1);

            if (step < 0 || (step == 0 && order[i] <= order[i - 1]))
                return false;
        }
    }
    return true;
}

bool
check_argsort(const Input *input)
{
    bool descending = random_bits() % 2;
    bool ok = true;

    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        int32 *order = palloc(input->count * sizeof(int32));

        kernel_argsort(input->type, input->values, input->count, descending, order);
        ok &= is_stable_order(input, order, descending);
        pfree(order);
    }
    return ok;
}

static const SortSteps *real_steps;
static int64 values_partitioned;

/* Samples are sorted outside the buffer. Making each all equal to its least gives poor pivots. */
static const Input *sabotaged;

static void
sort_leaf_or_spoil_sample(KernelType type, const void *source, void *target, int32 count)
{
    Input leaf = {type, count, 0, target};
    uintptr_t position = (uintptr_t)target - (uintptr_t)sabotaged->values;

    real_steps->sort_leaf(type, source, target, count);
    if (position >= sabotaged->count * width_of(type))
        for (int32 i = 1; i < count; i++)
            put_bits(&leaf, i, bits_at(&leaf, 0));
}

static int32
partition_and_count(KernelType type, void *values, int32 count, int64 pivot)
{
    values_partitioned += count;
    return real_steps->partition(type, values, count, pivot);
}

/* Each bit of a value allows a lopsided split and a halving, and the other splits are few. */
bool
check_sort_with_worst_pivots(const Input *input)
{
    int64 passes_allowed = (int64)width_of(input->type) * 8 * 2 + 32;
    bool ok = true;

    /* int16 is sorted in another buffer, which would be taken for a sample. */
    if (input->type == KERNEL_INT16)
        return true;
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        Input sorted = copy_input(input);
        SortSteps steps = *kernel_sort_steps;

        steps.sort_leaf = sort_leaf_or_spoil_sample;
        steps.partition = partition_and_count;
        real_steps = kernel_sort_steps;
        kernel_sort_steps = &steps;
        sabotaged = &sorted;
        values_partitioned = 0;
        kernel_sort(input->type, sorted.values, input->count);
        kernel_sort_steps = real_steps;
        sabotaged = NULL;

        ok &= is_sorted_copy(&sorted, input) && values_partitioned <= passes_allowed * input->count;
        free_input(&sorted);
    }
    return ok;
}
