/*
 * The leaves of the quicksort, for vectors of 4 or 8 lanes: a sorting network over 4, 8 or 16
 * vectors.
 *
 * The vectors are the rows of a matrix that is sorted column after column, because most
 * comparisons are then between whole rows and need no shuffle. Each column is sorted, neighbouring
 * columns are joined by bitonic merges, and the matrix is transposed on its way out.
 *
 * Distances within a vector are in bytes, so that one shuffle serves both types. The including file
 * defines the type Vector, VECTOR_BYTES, VECTOR_INLINE, and these:
 *
 *   load_vector
 *   store_piece       stores piece number index, of the given size
 *   order_lanes       leaves the lesser of each pair of lanes in low, and the greater in high
 *
 * and these, which work on each group of 2 * half bytes:
 *
 *   reverse_groups    reverses its lanes
 *   join_halves       takes its first half from one vector, and its second half from another
 *   transpose_halves  trades the second half of upper for the first half of lower
 */
#include "kernels/network.h"

#define LEAF_BYTES (NETWORK_INPUTS_MAX * VECTOR_BYTES)

StaticAssertDecl(LEAF_BYTES <= SORT_LEAF_BYTES_MAX, "a leaf must fit the sort's buffers");

VECTOR_INLINE void
sort_columns(KernelType type, Vector *rows, int row_count)
{
    int length = network_length(row_count);

    UNROLL_FULLY
    for (int i = 0; i < length; i++)
        order_lanes(type, &rows[network_pairs[i][0]], &rows[network_pairs[i][1]]);
}

/* Within each of two rows, orders the lanes that lie a distance apart. */
VECTOR_INLINE void
order_within_rows(KernelType type, Vector *upper, Vector *lower, int distance)
{
    transpose_halves(upper, lower, distance);
    order_lanes(type, upper, lower);
    transpose_halves(upper, lower, distance);
}

/*
 * In each group of 2 * half bytes, merges the sorted columns of one half with those of the other.
 */
VECTOR_INLINE void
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
VECTOR_INLINE void
transpose_rows(Vector *rows, int row_count, int distance, int half)
{
    UNROLL_FULLY
    for (int i = 0; i < row_count; i++)
        if (i & distance)
            transpose_halves(&rows[i - distance], &rows[i], half);
}

/*
 * Transposes each square of the matrix, after which a row of a square is a piece of one column.
 * With fewer rows than lanes, the squares stand side by side.
 */
VECTOR_INLINE void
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
        UNROLL_FULLY
        for (int square = 0; square < VECTOR_BYTES / width / side; square++)
        {
            int column = square * side + i % side;

            store_piece(value_address(type, values, column * row_count + i / side * side), rows[i],
                        square, side * width);
        }
    }
}

VECTOR_INLINE void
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
    if (VECTOR_BYTES > 32)
        merge_columns(type, rows, row_count, 32);
    store_columns(type, target, rows, row_count);
}

VECTOR_INLINE void
sort_rows(KernelType type, const void *source, void *target, int32 count)
{
    int row_count = count * type_width(type) / VECTOR_BYTES;

    if (row_count == 4)
        sort_matrix(type, source, target, 4);
    else if (row_count == 8)
        sort_matrix(type, source, target, 8);
    else
        sort_matrix(type, source, target, 16);
}
