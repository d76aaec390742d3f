/*
 * The dot product of float4 values, where widening them is most of the work.
 */
#include "postgres.h"

#include "kernels/arithmetic_variant.h"
#include "kernels/values.h"

#ifdef KERNEL_HAVE_X86

#include <immintrin.h>

#define VECTOR_LANES ((ptrdiff_t)8)
#define VECTORS (FLOAT_SUM_LANES / VECTOR_LANES)

/* The float8 product of two float4 values is exact, so fusing it with the sum changes no bit. */
TARGET_AVX512 void
kernel_add_float4_products_avx512(const void *left_buffer, const void *right_buffer, int32 count,
                                  float8 *lanes)
{
    const float4 *left = left_buffer;
    const float4 *right = right_buffer;
    __m512d sums[VECTORS];

    UNROLL_FULLY
    for (int i = 0; i < VECTORS; i++)
        sums[i] = _mm512_loadu_pd(lanes + i * VECTOR_LANES);
    for (; count >= FLOAT_SUM_LANES; count -= FLOAT_SUM_LANES)
    {
        UNROLL_FULLY
        for (int i = 0; i < VECTORS; i++, left += VECTOR_LANES, right += VECTOR_LANES)
            sums[i] = _mm512_fmadd_pd(_mm512_cvtps_pd(_mm256_loadu_ps(left)),
                                      _mm512_cvtps_pd(_mm256_loadu_ps(right)), sums[i]);
    }
    UNROLL_FULLY
    for (int i = 0; i < VECTORS; i++)
        _mm512_storeu_pd(lanes + i * VECTOR_LANES, sums[i]);
    for (int i = 0; i < count; i++)
        lanes[i] += (float8)left[i] * right[i];
}

#endif
