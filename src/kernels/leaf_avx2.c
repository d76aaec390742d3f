/*
 * The leaves of the quicksort with AVX2.
 */
#include "postgres.h"

#include "kernels/variant.h"

#ifdef KERNEL_HAVE_X86

#include "kernels/avx2.h"

VECTOR_INLINE void
order_lanes(KernelType type, Vector *low, Vector *high)
{
    Vector first = *low;
    Vector second = *high;

    if (type == KERNEL_INT64)
    {
        /* AVX2 has no 64-bit minimum, and its variable blends are slow on many CPUs. */
        Vector change =
            _mm256_and_si256(_mm256_cmpgt_epi64(first, second), _mm256_xor_si256(first, second));

        *low = _mm256_xor_si256(first, change);
        *high = _mm256_xor_si256(second, change);
    }
    else
    {
        *low = _mm256_min_epi32(first, second);
        *high = _mm256_max_epi32(first, second);
    }
}

/* Swaps the halves of each group of 2 * half bytes. */
VECTOR_INLINE Vector
swap_halves(Vector vector, int half)
{
    if (half == 4)
        return _mm256_shuffle_epi32(vector, _MM_SHUFFLE(2, 3, 0, 1));
    if (half == 8)
        return _mm256_shuffle_epi32(vector, _MM_SHUFFLE(1, 0, 3, 2));
    return _mm256_permute2x128_si256(vector, vector, 1);
}

VECTOR_INLINE Vector
reverse_groups(KernelType type, Vector vector, int half)
{
    if (half == type_width(type))
        return swap_halves(vector, half);
    if (type == KERNEL_INT64)
        return _mm256_permute4x64_epi64(vector, _MM_SHUFFLE(0, 1, 2, 3));
    vector = _mm256_shuffle_epi32(vector, _MM_SHUFFLE(0, 1, 2, 3));
    return half == 8 ? vector : swap_halves(vector, half);
}

VECTOR_INLINE Vector
join_halves(Vector first, Vector second, int half)
{
    if (half == 4)
        return _mm256_blend_epi32(first, second, 0xAA);
    if (half == 8)
        return _mm256_blend_epi32(first, second, 0xCC);
    return _mm256_blend_epi32(first, second, 0xF0);
}

VECTOR_INLINE void
transpose_halves(Vector *upper, Vector *lower, int half)
{
    Vector first = *upper;
    Vector second = *lower;

    if (half == 4)
    {
        *upper = join_halves(first, swap_halves(second, 4), 4);
        *lower = join_halves(swap_halves(first, 4), second, 4);
    }
    else if (half == 8)
    {
        *upper = _mm256_unpacklo_epi64(first, second);
        *lower = _mm256_unpackhi_epi64(first, second);
    }
    else
    {
        *upper = _mm256_permute2x128_si256(first, second, 0x20);
        *lower = _mm256_permute2x128_si256(first, second, 0x31);
    }
}

VECTOR_INLINE void
store_piece(void *address, Vector vector, int index, int size)
{
    if (size == VECTOR_BYTES)
        store_vector(address, vector);
    else
        _mm_storeu_si128(address, index == 0 ? _mm256_castsi256_si128(vector)
                                             : _mm256_extracti128_si256(vector, 1));
}

#include "kernels/leaf_template.h"

StaticAssertDecl(LEAF_BYTES == AVX2_LEAF_BYTES, "the partition counts on this length");

static TARGET_AVX2 void
sort_leaf(KernelType type, const void *source, void *target, int32 count)
{
    SPECIALIZE_SORT(sort_rows, type, source, target, count);
}

const SortSteps kernel_sort_steps_avx2 = {
    .leaf_length_int32 = AVX2_LEAF_BYTES / sizeof(int32),
    .leaf_length_int64 = AVX2_LEAF_BYTES / sizeof(int64),
    .sort_leaf = sort_leaf,
    .partition = kernel_partition_avx2,
};

#endif
