/*
 * Dropping and spreading values with AVX2, by a shuffle for each vector's flags. Values of 16 bits
 * are widened to 32 for it.
 */
#include "postgres.h"

#include "kernels/variant.h"

#ifdef KERNEL_HAVE_X86

#include "kernels/avx2.h"

#define WORDS_PER_VECTOR 8
#define FLAGS_PER_VECTOR 32

/*
 * For each mask of flagged lanes, the order of 32-bit words that moves the last values of a vector
 * into the other lanes. The words of a flagged lane are -1.
 */
static Vector spreads_of_eight[1 << 8];
static Vector spreads_of_four[1 << 4];

static void
fill_spreads(Vector *spreads, int lanes)
{
    for (int mask = 0; mask < 1 << lanes; mask++)
        for (int word = WORDS_PER_VECTOR - 1, source = word; word >= 0; word--)
            ((int32 *)&spreads[mask])[word] =
                (mask >> (word * lanes / WORDS_PER_VECTOR) & 1) != 0 ? -1 : source--;
}

VECTOR_INLINE Vector
load_lanes(Size width, const char *address)
{
    return width == 2 ? _mm256_cvtepi16_epi32(_mm_loadu_si128((const void *)address))
                      : load_vector(address);
}

VECTOR_INLINE void
store_lanes(Size width, char *address, Vector lanes)
{
    if (width == 2)
        _mm_storeu_si128((void *)address, _mm_packs_epi32(_mm256_castsi256_si128(lanes),
                                                          _mm256_extracti128_si256(lanes, 1)));
    else
        store_vector(address, lanes);
}

/* A place that is flagged in any of the buffers is dropped from all. */
VECTOR_INLINE FlagPlace
drop_vectors(Size width, int count, const Dropping *given, FlagPlace at, int32 end, int32 room)
{
    int lanes = width == 8 ? 4 : 8;
    const Vector *shuffles = kernel_shuffles_avx2(lanes);
    const Dropping buffers[2] = {given[0], given[count - 1]};
    int64 i = at.sparse;
    int64 kept = at.dense;

    for (; i + FLAGS_PER_VECTOR <= end && kept + FLAGS_PER_VECTOR <= room; i += FLAGS_PER_VECTOR)
    {
        uint32 unflagged = _mm256_movemask_epi8(
            _mm256_cmpeq_epi8(load_vector(buffers[0].flags + i) | load_vector(buffers[1].flags + i),
                              _mm256_setzero_si256()));

        UNROLL_FULLY
        for (int first = 0; first < FLAGS_PER_VECTOR; first += lanes)
        {
            uint64 all = (1U << lanes) - 1;
            uint64 mask = unflagged >> first & all;
            Vector shuffle = *(shuffles + all - mask);

            UNROLL_FULLY
            for (int which = 0; which < count; which++)
                store_lanes(
                    width, buffers[which].target + kept * width,
                    _mm256_permutevar8x32_epi32(
                        load_lanes(width, buffers[which].values + (i + first) * width), shuffle));
            kept += _mm_popcnt_u64(mask);
        }
    }
    return (FlagPlace){.sparse = (int32)i, .dense = (int32)kept};
}

VECTOR_INLINE FlagPlace
drop_from(int count, int width, const Dropping *buffers, FlagPlace at, int32 end, int32 room)
{
    return width == 8   ? drop_vectors(8, count, buffers, at, end, room)
           : width == 4 ? drop_vectors(4, count, buffers, at, end, room)
                        : drop_vectors(2, count, buffers, at, end, room);
}

static TARGET_AVX2 FlagPlace
drop(int width, const Dropping *buffers, int count, FlagPlace at, int32 end, int32 room)
{
    return count == 1 ? drop_from(1, width, buffers, at, end, room)
                      : drop_from(2, width, buffers, at, end, room);
}

VECTOR_INLINE FlagPlace
spread_vectors(Size width, const char *values, const uint8 *bitmap, BitSense sense, FlagPlace at,
               int32 start, char *target)
{
    int lanes = width == 8 ? 4 : 8;
    const Vector *spreads = lanes == 4 ? spreads_of_four : spreads_of_eight;
    int64 i = at.sparse;
    int64 left = at.dense;

    while (i > start && left >= 8)
    {
        uint32 flagged;

        i -= 8;
        flagged = bitmap[i >> 3] ^ sense;
        UNROLL_FULLY
        for (int first = 8 - lanes; first >= 0; first -= lanes)
        {
            uint64 mask = flagged >> first & ((1U << lanes) - 1);
            Vector moved = _mm256_permutevar8x32_epi32(
                load_lanes(width, values + (left - lanes) * width), spreads[mask]);

            store_lanes(width, target + (i + first) * width,
                        _mm256_andnot_si256(_mm256_srai_epi32(spreads[mask], 31), moved));
            left -= lanes - _mm_popcnt_u64(mask);
        }
    }
    return (FlagPlace){.sparse = (int32)i, .dense = (int32)left};
}

static TARGET_AVX2 FlagPlace
spread(int width, const void *values, const uint8 *bitmap, BitSense sense, FlagPlace at,
       int32 start, void *target)
{
    return width == 8   ? spread_vectors(8, values, bitmap, sense, at, start, target)
           : width == 4 ? spread_vectors(4, values, bitmap, sense, at, start, target)
                        : spread_vectors(2, values, bitmap, sense, at, start, target);
}

/* Each flag gets a copy of its byte, and keeps its own bit of it. */
static TARGET_AVX2 int32
unpack_bitmap(const uint8 *bitmap, int32 bytes, BitSense sense, bool *flags)
{
    const int64 each = INT64CONST(0x0101010101010101);
    Vector own_bytes = _mm256_setr_epi64x(0, each, 2 * each, 3 * each);
    Vector own_bits = _mm256_set1_epi64x((int64)UINT64CONST(0x8040201008040201));
    int64 i = 0;

    for (; i + FLAGS_PER_VECTOR / 8 <= bytes; i += FLAGS_PER_VECTOR / 8)
    {
        int32 bits;
        Vector copies;

        memcpy(&bits, bitmap + i, sizeof(bits));
        copies =
            _mm256_shuffle_epi8(_mm256_set1_epi32(bits), own_bytes) ^ _mm256_set1_epi8((char)sense);
        store_vector(flags + i * 8, _mm256_min_epu8(copies & own_bits, _mm256_set1_epi8(1)));
    }
    return (int32)i;
}

const FlagSteps *
kernel_flag_steps_avx2(void)
{
    static FlagSteps steps;

    if (steps.drop == NULL)
    {
        fill_spreads(spreads_of_eight, 8);
        fill_spreads(spreads_of_four, 4);
        steps = (FlagSteps){drop, spread, unpack_bitmap};
    }
    return &steps;
}

#endif
