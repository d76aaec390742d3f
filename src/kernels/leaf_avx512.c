/*
 * The leaves of the quicksort with AVX-512, for KERNEL_INT64: it has the 64-bit minimum that AVX2
 * lacks. Partitions and scans wait on memory, and measure slower with vectors this wide.
 */
#include "postgres.h"

#include "kernels/values.h"
#include "kernels/variant.h"

#ifdef KERNEL_HAVE_X86

#include <immintrin.h>

typedef __m512i Vector;

#define VECTOR_BYTES ((int)sizeof(Vector))
#define VECTOR_INLINE KERNEL_INLINE TARGET_AVX512

VECTOR_INLINE Vector
load_vector(const void *address)
{
    return _mm512_loadu_si512(address);
}

VECTOR_INLINE void
store_piece(void *address, Vector vector, int index, int size)
{
    if (size == VECTOR_BYTES)
        _mm512_storeu_si512(address, vector);
    else
        _mm256_storeu_si256(address, index == 0 ? _mm512_castsi512_si256(vector)
                                                : _mm512_extracti64x4_epi64(vector, 1));
}

VECTOR_INLINE void
order_lanes(KernelType type, Vector *low, Vector *high)
{
    Vector first = *low;

    *low = _mm512_min_epi64(first, *high);
    *high = _mm512_max_epi64(first, *high);
}

/* The shuffle that flips some bits in the byte offset of each lane. */
VECTOR_INLINE Vector
flipping(int bits)
{
    return _mm512_xor_si512(_mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0), _mm512_set1_epi64(bits / 8));
}

VECTOR_INLINE Vector
reverse_groups(KernelType type, Vector vector, int half)
{
    return _mm512_permutexvar_epi64(flipping(2 * half - type_width(type)), vector);
}

VECTOR_INLINE __mmask8
second_halves(int half)
{
    if (half == 8)
        return 0xAA;
    return half == 16 ? 0xCC : 0xF0;
}

VECTOR_INLINE Vector
join_halves(Vector first, Vector second, int half)
{
    return _mm512_mask_blend_epi64(second_halves(half), first, second);
}

VECTOR_INLINE void
transpose_halves(Vector *upper, Vector *lower, int half)
{
    Vector first = *upper;
    Vector second = *lower;

    *upper = _mm512_mask_permutexvar_epi64(first, second_halves(half), flipping(half), second);
    *lower = _mm512_mask_permutexvar_epi64(second, ~second_halves(half), flipping(half), first);
}

#include "kernels/leaf_template.h"

static TARGET_AVX512 void
sort_leaf(KernelType type, const void *source, void *target, int32 count)
{
    if (type == KERNEL_INT64)
        sort_rows(KERNEL_INT64, source, target, count);
    else
        kernel_sort_steps_avx2.sort_leaf(type, source, target, count);
}

const SortSteps kernel_sort_steps_avx512 = {
    .leaf_length_int32 = AVX2_LEAF_BYTES / sizeof(int32),
    .leaf_length_int64 = LEAF_BYTES / sizeof(int64),
    .sort_leaf = sort_leaf,
    .partition = kernel_partition_avx2,
};

#endif
