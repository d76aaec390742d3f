/* What the AVX2 quicksort and filter share: vectors of KERNEL_INT32 or KERNEL_INT64. */
#ifndef EXPARRAY_KERNELS_AVX2_H
#define EXPARRAY_KERNELS_AVX2_H

#include <immintrin.h>

#include "kernels/values.h"
#include "kernels/variant.h"

#define VECTOR_INLINE KERNEL_INLINE TARGET_AVX2

typedef __m256i Vector;

#define VECTOR_BYTES ((int)sizeof(Vector))

/* For each mask of 4 or 8 lanes, the order of 32-bit words that puts those lanes last. */
extern const Vector *kernel_shuffles_avx2(int lanes);

VECTOR_INLINE Vector
load_vector(const void *address)
{
    return _mm256_loadu_si256(address);
}

VECTOR_INLINE void
store_vector(void *address, Vector vector)
{
    _mm256_storeu_si256(address, vector);
}

#endif
