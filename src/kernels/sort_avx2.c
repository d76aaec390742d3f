/*
 * The leaves of the quicksort with AVX2: a sorting network over 4, 8 or 16 vectors.
 *
 * The vectors are the rows of a matrix that is sorted column after column, because most
 * comparisons are then between whole rows and need no shuffle. Each column is sorted, neighbouring
 * columns are joined by bitonic merges, and the matrix is transposed on its way out.
 *
 * Distances within a vector are in bytes, so that one shuffle serves both types.
 */
#include "postgres.h"

#include "kernels/variant.h"

#ifdef KERNEL_HAVE_AVX2

#include "kernels/avx2.h"

StaticAssertDecl(AVX2_LEAF_BYTES <= SORT_LEAF_BYTES_MAX, "a leaf must fit the sort's buffers");

/* Leaves the lesser of each pair of lanes in low, and the greater in high. */
AVX2_INLINE void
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
AVX2_INLINE Vector
swap_halves(Vector vector, int half)
{
    if (half == 4)
        return _mm256_shuffle_epi32(vector, _MM_SHUFFLE(2, 3, 0, 1));
    if (half == 8)
        return _mm256_shuffle_epi32(vector, _MM_SHUFFLE(1, 0, 3, 2));
    return _mm256_permute2x128_si256(vector, vector, 1);
}

/* Reverses the lanes of each group of 2 * half bytes. */
AVX2_INLINE Vector
reverse_groups(KernelType type, Vector vector, int half)
{
    if (half == type_width(type))
        return swap_halves(vector, half);
    if (type == KERNEL_INT64)
        return _mm256_permute4x64_epi64(vector, _MM_SHUFFLE(0, 1, 2, 3));
    vector = _mm256_shuffle_epi32(vector, _MM_SHUFFLE(0, 1, 2, 3));
    return half == 8 ? vector : swap_halves(vector, half);
}

/* Takes the first half of each group from one vector, and the second half from another. */
AVX2_INLINE Vector
join_halves(Vector first, Vector second, int half)
{
    if (half == 4)
        return _mm256_blend_epi32(first, second, 0xAA);
    if (half == 8)
        return _mm256_blend_epi32(first, second, 0xCC);
    return _mm256_blend_epi32(first, second, 0xF0);
}

/* In each group, trades the second half of upper for the first half of lower. */
AVX2_INLINE void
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

AVX2_INLINE void
sort_columns(KernelType type, Vector *rows, int row_count)
{
    int length = network_length(row_count);

    UNROLL_FULLY
    for (int i = 0; i < length; i++)
        order_lanes(type, &rows[network_pairs[i][0]], &rows[network_pairs[i][1]]);
}

/* Within each of two rows, orders the lanes that lie a distance apart. */
AVX2_INLINE void
order_within_rows(KernelType type, Vector *upper, Vector *lower, int distance)
{
    transpose_halves(upper, lower, distance);
    order_lanes(type, upper, lower);
    transpose_halves(upper, lower, distance);
}

/* In each group of 2 * half bytes, merges the sorted columns of one half with those of the other.
 */
AVX2_INLINE void
merge_columns(KernelType type, Vector *rows, int row_count, int half)
{
    UNROLL_FULLY
    for (int i = 0; i < row_count / 2; i++)
    {
        Vector *upper = &rows[i];
        Vector *lower = &rows[row_count - 1 - i];
        Vector low = *upper;
        Vector high = reverse_groups(type, *lower, half);

        order_lanes(type, &low, &high);
        *upper = join_halves(low, high, half);
        *lower = reverse_groups(type, join_halves(high, low, half), half);
        if (half / 2 >= type_width(type))
            order_within_rows(type, upper, lower, half / 2);
        if (half / 4 >= type_width(type))
            order_within_rows(type, upper, lower, half / 4);
    }

    UNROLL_FULLY
    for (int level = 3; level >= 0; level--)
    {
        UNROLL_FULLY
        for (int i = 0; i < row_count; i++)
            if (i & (1 << level))
                order_lanes(type, &rows[i - (1 << level)], &rows[i]);
    }
}

/* Does one level of a transposition, between the rows that lie a distance apart. */
AVX2_INLINE void
transpose_rows(Vector *rows, int row_count, int distance, int half)
{
    UNROLL_FULLY
    for (int i = 0; i < row_count; i++)
        if (i & distance)
            transpose_halves(&rows[i - distance], &rows[i], half);
}

/*
 * Transposes each square of the matrix, after which a row is a piece of one column. Four rows of
 * int32 make two squares side by side, so each half of a row is such a piece.
 */
AVX2_INLINE void
store_columns(KernelType type, void *values, Vector *rows, int row_count)
{
    int width = type_width(type);
    int side = Min(VECTOR_BYTES / width, row_count);

    transpose_rows(rows, row_count, 1, width);
    transpose_rows(rows, row_count, 2, 2 * width);
    if (side == 8)
        transpose_rows(rows, row_count, 4, 4 * width);

    UNROLL_FULLY
    for (int i = 0; i < row_count; i++)
    {
        char *piece = value_address(type, values, i % side * row_count + i / side * side);

        if (side * width == VECTOR_BYTES)
            store_vector(piece, rows[i]);
        else
            _mm256_storeu2_m128i(value_address(type, piece, (int64)side * side), (void *)piece,
                                 rows[i]);
    }
}

AVX2_INLINE void
sort_matrix(KernelType type, const char *source, void *target, int row_count)
{
    Vector rows[NETWORK_INPUTS_MAX];

    UNROLL_FULLY
    for (ptrdiff_t i = 0; i < row_count; i++)
        rows[i] = load_vector(source + i * VECTOR_BYTES);
    sort_columns(type, rows, row_count);
    if (type == KERNEL_INT32)
        merge_columns(type, rows, row_count, 4);
    merge_columns(type, rows, row_count, 8);
    merge_columns(type, rows, row_count, 16);
    store_columns(type, target, rows, row_count);
}

static TARGET_AVX2 void
sort_leaf(KernelType type, const void *source, void *target, int32 count)
{
    int row_count = count * type_width(type) / VECTOR_BYTES;

    if (row_count == 4)
        SPECIALIZE_SORT(sort_matrix, type, source, target, 4);
    else if (row_count == 8)
        SPECIALIZE_SORT(sort_matrix, type, source, target, 8);
    else
        SPECIALIZE_SORT(sort_matrix, type, source, target, 16);
}

const SortSteps kernel_sort_steps_avx2 = {
    .leaf_length_int32 = AVX2_LEAF_BYTES / sizeof(int32),
    .leaf_length_int64 = AVX2_LEAF_BYTES / sizeof(int64),
    .sort_leaf = sort_leaf,
    .partition = kernel_partition_avx2,
};

#endif
