/*
 * Partitioning in place with AVX2.
 *
 * Each vector is shuffled so that its values above the pivot come last, and is then stored whole
 * at both ends of the gap between the two sides. Each end advances by its share; the rest is
 * overwritten later. Setting aside a block from each end of the buffer opens that gap.
 */
#include "postgres.h"

#include "kernels/variant.h"

#ifdef KERNEL_HAVE_X86

#include "kernels/avx2.h"

#define BLOCK_VECTORS 8
#define BLOCK_BYTES ((ptrdiff_t)BLOCK_VECTORS * VECTOR_BYTES)
#define WORDS_PER_VECTOR 8

StaticAssertDecl(2 * BLOCK_BYTES <= AVX2_LEAF_BYTES, "a part must have two blocks to set aside");

/* For each mask of the lanes above the pivot, the order of 32-bit words that puts them last. */
static Vector shuffles_int32[1 << 8];
static Vector shuffles_int64[1 << 4];

/* The sides end at left and start at right. */
typedef struct Gap
{
    char *left;
    char *right;
} Gap;

static void
fill_shuffles(Vector *shuffles, int lanes)
{
    for (int mask = 0; mask < 1 << lanes; mask++)
    {
        int32 *next = (int32 *)&shuffles[mask];

        for (int above = 0; above <= 1; above++)
            for (int word = 0; word < WORDS_PER_VECTOR; word++)
                if ((mask >> (word * lanes / WORDS_PER_VECTOR) & 1) == above)
                    *next++ = word;
    }
}

void
kernel_prepare_partition_avx2(void)
{
    static bool prepared = false;

    if (prepared)
        return;
    fill_shuffles(shuffles_int32, 8);
    fill_shuffles(shuffles_int64, 4);
    prepared = true;
}

const Vector *
kernel_shuffles_avx2(int lanes)
{
    return lanes == WORDS_PER_VECTOR ? shuffles_int32 : shuffles_int64;
}

VECTOR_INLINE uint32
lanes_above(KernelType type, Vector vector, Vector pivots)
{
    if (type == KERNEL_INT64)
        return _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(vector, pivots)));
    return _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(vector, pivots)));
}

/* Takes the first size bytes of the vector. Each end of the gap needs room for all of it. */
VECTOR_INLINE void
distribute(KernelType type, Gap *gap, Vector vector, ptrdiff_t size, Vector pivots)
{
    uint64 above = lanes_above(type, vector, pivots);
    ptrdiff_t size_above;

    if (size < VECTOR_BYTES)
        above &= (1U << (size / type_width(type))) - 1;
    size_above = _mm_popcnt_u64(above) * type_width(type);
    vector = _mm256_permutevar8x32_epi32(vector, type == KERNEL_INT64 ? shuffles_int64[above]
                                                                      : shuffles_int32[above]);
    store_vector(gap->left, vector);
    store_vector(gap->right - VECTOR_BYTES, vector);
    gap->left += size - size_above;
    gap->right -= size_above;
}

VECTOR_INLINE void
load_block(Vector *block, const char *source)
{
    UNROLL_FULLY
    for (ptrdiff_t i = 0; i < BLOCK_VECTORS; i++)
        block[i] = load_vector(source + i * VECTOR_BYTES);
}

VECTOR_INLINE void
distribute_block(KernelType type, Gap *gap, const Vector *block, Vector pivots)
{
    UNROLL_FULLY
    for (int i = 0; i < BLOCK_VECTORS; i++)
        distribute(type, gap, block[i], VECTOR_BYTES, pivots);
}

VECTOR_INLINE int32
partition(KernelType type, char *values, int32 count, int64 pivot)
{
    Vector pivots =
        type == KERNEL_INT64 ? _mm256_set1_epi64x(pivot) : _mm256_set1_epi32((int32)pivot);
    Gap gap = {values, value_address(type, values, count)};
    char *unread = gap.left + BLOCK_BYTES;
    char *unread_end = gap.right - BLOCK_BYTES;
    Vector first[BLOCK_VECTORS];
    Vector last[BLOCK_VECTORS];
    Vector rest[BLOCK_VECTORS];
    ptrdiff_t rest_size;

    load_block(first, gap.left);
    load_block(last, unread_end);

    while (unread_end - unread >= BLOCK_BYTES)
    {
        Vector block[BLOCK_VECTORS];

        CHECK_FOR_INTERRUPTS();

        /* Two blocks are free in all. Reading next to the lesser room leaves one on each side. */
        if (unread - gap.left < BLOCK_BYTES)
        {
            load_block(block, unread);
            unread += BLOCK_BYTES;
        }
        else
        {
            unread_end -= BLOCK_BYTES;
            load_block(block, unread_end);
        }
        distribute_block(type, &gap, block, pivots);
    }

    /*
     * With the rest set aside too, all of the gap is free. The partial vector goes first, so that
     * the two stores of any later one either coincide or do not overlap.
     */
    load_block(rest, unread);
    rest_size = unread_end - unread;
    distribute(type, &gap, rest[rest_size / VECTOR_BYTES], rest_size % VECTOR_BYTES, pivots);
    for (int i = 0; i < rest_size / VECTOR_BYTES; i++)
        distribute(type, &gap, rest[i], VECTOR_BYTES, pivots);
    distribute_block(type, &gap, first, pivots);
    distribute_block(type, &gap, last, pivots);
    return (int32)((gap.left - values) / type_width(type));
}

TARGET_AVX2 int32
kernel_partition_avx2(KernelType type, void *values, int32 count, int64 pivot)
{
    return SPECIALIZE_SORT(partition, type, values, count, pivot);
}

#endif
