/*
 * The choice between the portable arithmetic loops and the vector ones.
 */
#include "postgres.h"

#include "kernels/arithmetic_variant.h"

ArithmeticLoops kernel_arithmetic_loops[KERNEL_TYPE_COUNT];

void
kernel_use_arithmetic(KernelVariant variant)
{
    ArithmeticLoops *loops = kernel_arithmetic_loops;

    memcpy(loops, kernel_arithmetic_loops_portable, sizeof(kernel_arithmetic_loops));
#ifdef KERNEL_HAVE_X86
    if (variant >= KERNEL_AVX2)
    {
        memcpy(loops, kernel_arithmetic_loops_avx2, sizeof(kernel_arithmetic_loops));
        kernel_use_filters_avx2(loops);
    }
    if (variant >= KERNEL_AVX512)
        loops[KERNEL_FLOAT32].dot = kernel_dot_float4_avx512;
#endif
}
