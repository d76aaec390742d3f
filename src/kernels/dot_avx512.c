/*
 * The dot product of float4 values, where widening them is most of the work. The lanes never leave
 * the registers, which counts for vectors as short as embeddings are.
 */
#include "postgres.h"

#include <math.h>

#include "kernels/arithmetic_variant.h"
#include "kernels/values.h"

#ifdef KERNEL_HAVE_X86

#include <immintrin.h>

#define VECTOR_INLINE KERNEL_INLINE TARGET_AVX512
#define VECTOR_LANES 8
#define VECTORS (FLOAT_SUM_LANES / VECTOR_LANES)

StaticAssertDecl(VECTORS == 4, "fold takes four vectors");

VECTOR_INLINE __m512d
load_widened(const float4 *values)
{
    return _mm512_cvtps_pd(_mm256_loadu_ps(values));
}

/* Reads only the values in the mask. */
VECTOR_INLINE __m512d
load_some_widened(const float4 *values, __mmask8 mask)
{
    return _mm512_cvtps_pd(_mm512_castps512_ps256(_mm512_maskz_loadu_ps(mask, values)));
}

VECTOR_INLINE float8
fold(const __m512d *sums)
{
    __m512d eight = _mm512_add_pd(_mm512_add_pd(sums[0], sums[2]), _mm512_add_pd(sums[1], sums[3]));
    __m256d four = _mm256_add_pd(_mm512_castpd512_pd256(eight), _mm512_extractf64x4_pd(eight, 1));
    __m128d two = _mm_add_pd(_mm256_castpd256_pd128(four), _mm256_extractf128_pd(four, 1));
    float8 sum = _mm_cvtsd_f64(two) + _mm_cvtsd_f64(_mm_unpackhi_pd(two, two));

    return isnan(sum) ? NAN : sum;
}

/* The float8 product of two float4 values is exact, so fusing it with the sum changes no bit. */
TARGET_AVX512 float8
kernel_dot_float4_avx512(const void *left_buffer, const void *right_buffer, int32 count)
{
    const float4 *left = left_buffer;
    const float4 *right = right_buffer;
    int32 whole = count - count % FLOAT_SUM_LANES;
    int64 done = 0;
    __m512d sums[VECTORS];

    UNROLL_FULLY
    for (int i = 0; i < VECTORS; i++)
        sums[i] = _mm512_set1_pd(-0.0);
    while (done < whole)
        for (int64 end = done + begin_chunk((int32)done, whole); done < end;)
        {
            UNROLL_FULLY
            for (int i = 0; i < VECTORS; i++, done += VECTOR_LANES)
                sums[i] =
                    _mm512_fmadd_pd(load_widened(left + done), load_widened(right + done), sums[i]);
        }
    UNROLL_FULLY
    for (int i = 0; i < VECTORS; i++, done += VECTOR_LANES)
        if (done < count)
        {
            __mmask8 mask = (__mmask8)((1U << Min(count - done, VECTOR_LANES)) - 1);

            sums[i] = _mm512_mask3_fmadd_pd(load_some_widened(left + done, mask),
                                            load_some_widened(right + done, mask), sums[i], mask);
        }
    return fold(sums);
}

#endif
