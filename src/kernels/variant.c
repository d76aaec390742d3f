/*
 * The choice between the portable loops and the vector ones.
 */
#include "postgres.h"

#include "kernels/arithmetic_variant.h"
#include "kernels/frames.h"
#include "kernels/variant.h"

const ScanLoops *kernel_scan_loops = kernel_scan_loops_portable;
const SortSteps *kernel_sort_steps = &kernel_sort_steps_portable;
const FlagSteps *kernel_flag_steps = NULL;
const FrameLoops *kernel_frame_loops = &kernel_frame_loops_portable;

KernelVariant
kernel_best_variant(void)
{
#ifdef KERNEL_HAVE_X86
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
        __builtin_cpu_supports("popcnt"))
    {
        /* VBMI2 is not used. It marks the CPUs that do not slow their clocks much for AVX-512. */
        bool has_avx512 =
            __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vbmi2");

        return has_avx512 ? KERNEL_AVX512 : KERNEL_AVX2;
    }
#endif
    return KERNEL_PORTABLE;
}

/* A variant that the CPU lacks gives the portable one. */
void
kernel_use_variant(KernelVariant variant)
{
    kernel_use_arithmetic(variant <= kernel_best_variant() ? variant : KERNEL_PORTABLE);
    kernel_scan_loops = kernel_scan_loops_portable;
    kernel_sort_steps = &kernel_sort_steps_portable;
    kernel_frame_loops = &kernel_frame_loops_portable;
    kernel_flag_steps = NULL;
#ifdef KERNEL_HAVE_X86
    if (variant != KERNEL_PORTABLE && variant <= kernel_best_variant())
    {
        kernel_prepare_partition_avx2();
        kernel_scan_loops = kernel_scan_loops_avx2;
        kernel_frame_loops = &kernel_frame_loops_avx2;
        kernel_flag_steps = kernel_flag_steps_avx2();
        kernel_sort_steps =
            variant == KERNEL_AVX512 ? &kernel_sort_steps_avx512 : &kernel_sort_steps_avx2;
    }
#endif
}
