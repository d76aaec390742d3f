/*
 * The choice between the portable loops and the vector ones.
 */
#include "postgres.h"

#include "kernels/variant.h"

const ScanLoops *kernel_scan_loops = kernel_scan_loops_portable;
const SortSteps *kernel_sort_steps = &kernel_sort_steps_portable;

KernelVariant
kernel_best_variant(void)
{
    return KERNEL_PORTABLE;
}

void
kernel_use_variant(KernelVariant variant)
{
}
