/*
 * Checks that the long loops look for interrupts, and carry on correctly if none throws.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "harness.h"

#define VALUES_PER_CHECK_MAX 16384

/* Whether enough checks were made since the last call, for one pass over count values. */
static bool
checked_often(int32 count)
{
    bool often = interrupt_checks >= count / VALUES_PER_CHECK_MAX;

    interrupt_checks = 0;
    return often;
}

static bool
scans_are_interruptible(const Input *input)
{
    KernelType type = input->type;
    int32 count = input->count;
    int64 result;
    bool ok;

    kernel_max(type, input->values, count, &result);
    ok = checked_often(count);
    ok &= checked_often(kernel_find(type, input->values, count, &result));
    ok &= checked_often(kernel_mismatch(type, input->values, input->values, count));
    if (type == KERNEL_FLOAT32)
        kernel_sum_float4(input->values, count);
    else if (type == KERNEL_FLOAT64)
        kernel_sum_float8(input->values, count);
    else
        kernel_sum_integers(type, input->values, count);
    return checked_often(count) && ok;
}

bool
check_interrupts(const Input *input)
{
    int32 *order = palloc(input->count * sizeof(int32));
    Input sorted = copy_input(input);
    bool ok = true;

    kernel_sort(sorted.type, sorted.values, sorted.count);
    InterruptPending = true;
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        Input copy = copy_input(input);

        interrupt_checks = 0;
        ok &= scans_are_interruptible(input);
        kernel_argsort(copy.type, copy.values, copy.count, false, order);
        ok &= checked_often(copy.count);
        kernel_sort(copy.type, copy.values, copy.count);
        ok &= checked_often(copy.count) && same_bytes(&copy, &sorted);
        free_input(&copy);
    }
    InterruptPending = false;
    free_input(&sorted);
    pfree(order);
    return ok;
}
