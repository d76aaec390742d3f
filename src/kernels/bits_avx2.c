/*
 * Eight numbers take a whole number of bytes, so each group of eight lies as the first does. Each
 * half of a vector is loaded with the 16 bytes that hold its numbers, and a shuffle spreads those
 * over its lanes.
 */
#include "postgres.h"

#include "kernels/bits.h"
#include "kernels/values.h"
#include "kernels/variant.h"

#ifdef KERNEL_HAVE_X86

#include "kernels/avx2.h"

/* A number of more bits than this may start in one word and end in the next. */
#define WITHIN_WORD 56

/* Where the numbers of a vector lie in their group. */
typedef struct Layout
{
    Size front;
    Size back;
    Vector shuffle;
    Vector shifts;
} Layout;

/* Four numbers from a bit on, for lanes of 64 bits. */
VECTOR_INLINE Layout
four_from(int bit, int width)
{
    int other = bit + 2 * width;
    Vector bits = _mm256_setr_epi64x(bit % 8, bit % 8 + width, other % 8, other % 8 + width);
    Vector each_byte =
        _mm256_setr_epi64x(0, INT64CONST(0x0808080808080808), 0, INT64CONST(0x0808080808080808));

    return (Layout){bit / 8, other / 8,
                    _mm256_add_epi8(_mm256_shuffle_epi8(_mm256_srli_epi64(bits, 3), each_byte),
                                    _mm256_set1_epi64x(INT64CONST(0x0706050403020100))),
                    _mm256_and_si256(bits, _mm256_set1_epi64x(7))};
}

/* All eight, for lanes of 32 bits. The second four are loaded from the byte back. */
VECTOR_INLINE Layout
eight_with(int back, int width)
{
    Vector bits = _mm256_sub_epi32(
        _mm256_mullo_epi16(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32(width)),
        _mm256_set_m128i(_mm_set1_epi32(8 * back), _mm_setzero_si128()));
    Vector each_byte =
        _mm256_broadcastsi128_si256(_mm_setr_epi32(0, 0x04040404, 0x08080808, 0x0C0C0C0C));

    return (Layout){0, back,
                    _mm256_add_epi8(_mm256_shuffle_epi8(_mm256_srli_epi32(bits, 3), each_byte),
                                    _mm256_set1_epi32(0x03020100)),
                    _mm256_and_si256(bits, _mm256_set1_epi32(7))};
}

typedef struct Unpacker
{
    Size width;
    bool takes_nine_bytes;
    Layout first;
    Layout second; /* only for lanes of 64 bits */
    Vector mask;
} Unpacker;

VECTOR_INLINE Vector
spread(const uint8 *group, const Layout *layout)
{
    return _mm256_shuffle_epi8(_mm256_loadu2_m128i((const __m128i *)(group + layout->back),
                                                   (const __m128i *)(group + layout->front)),
                               layout->shuffle);
}

VECTOR_INLINE Vector
unpack_four(const uint8 *group, const Layout *layout, const Unpacker *unpacker)
{
    Vector lanes = _mm256_srlv_epi64(spread(group, layout), layout->shifts);

    if (unpacker->takes_nine_bytes)
        lanes = _mm256_or_si256(
            lanes, _mm256_sllv_epi64(spread(group + 1, layout),
                                     _mm256_sub_epi64(_mm256_set1_epi64x(8), layout->shifts)));
    return _mm256_and_si256(lanes, unpacker->mask);
}

/* For a length under 4 a group has at most 16 bytes, and one load serves both halves. */
VECTOR_INLINE Vector
unpack_eight(int length, const uint8 *group, const Unpacker *unpacker)
{
    const Layout *layout = &unpacker->first;
    Vector lanes = length == 4 ? spread(group, layout)
                               : _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(
                                                         _mm_loadu_si128((const __m128i *)group)),
                                                     layout->shuffle);

    return _mm256_and_si256(_mm256_srlv_epi32(lanes, layout->shifts), unpacker->mask);
}

/* They come in fours: the first of each group, and then the second of each. */
VECTOR_INLINE Vector
unpack_sixteen(const uint8 *groups, const Unpacker *unpacker)
{
    return _mm256_packus_epi32(unpack_eight(2, groups, unpacker),
                               unpack_eight(2, groups + unpacker->width, unpacker));
}

/* A turn of the loop takes whole groups, and fills whole vectors. */
VECTOR_INLINE Size
groups_in_turn(int length)
{
    return length < 4 ? 4 / length : 1;
}

VECTOR_INLINE void
unpack_turns(int length, const uint8 *bytes, const Unpacker *unpacker, Size turns, Vector *target)
{
    UNROLL(4)
    for (; turns > 0; turns--, bytes += groups_in_turn(length) * unpacker->width)
        if (length == 8)
        {
            store_vector(target++, unpack_four(bytes, &unpacker->first, unpacker));
            store_vector(target++, unpack_four(bytes, &unpacker->second, unpacker));
        }
        else if (length == 4)
            store_vector(target++, unpack_eight(length, bytes, unpacker));
        else if (length == 2)
            store_vector(target++, _mm256_permute4x64_epi64(unpack_sixteen(bytes, unpacker), 0xD8));
        else
            store_vector(target++, _mm256_permutevar8x32_epi32(
                                       _mm256_packus_epi16(
                                           unpack_sixteen(bytes, unpacker),
                                           unpack_sixteen(bytes + 2 * unpacker->width, unpacker)),
                                       _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)));
}

/* The loads of a turn reach up to this far past its end. */
#define OVERRUN 16

/*
 * The last turns read a copy, which has room for their loads. It is made first, since a load that
 * spans stores has to wait until they have reached the cache.
 */
VECTOR_INLINE void
unpack_all(int length, bool takes_nine_bytes, const uint8 *bytes, Size available, int width,
           int32 count, char *numbers)
{
    Size in_turn = 8 * groups_in_turn(length);
    Size stride = groups_in_turn(length) * width;
    Size turns = (count + in_turn - 1) / in_turn;
    Size direct = turns;
    uint8 last[2 * (64 + OVERRUN)];
    Unpacker unpacker = {.width = width, .takes_nine_bytes = takes_nine_bytes};

    if (turns * stride + OVERRUN > available)
    {
        direct = available < OVERRUN ? 0 : (uint32)(available - OVERRUN) / (uint32)stride;
        for (Size done = 0; done < sizeof(last); done += sizeof(__m128i))
            _mm_storeu_si128((__m128i *)(last + done), _mm_setzero_si128());
        memcpy(last, bytes + direct * stride, available - direct * stride);
    }
    unpacker.first =
        length == 8 ? four_from(0, width) : eight_with(length == 4 ? width / 2 : 0, width);
    unpacker.second = four_from(4 * width, width);
    unpacker.mask = length == 8 ? _mm256_set1_epi64x((int64)mask_of(width))
                                : _mm256_set1_epi32((1 << width) - 1);
    unpack_turns(length, bytes, &unpacker, direct, (Vector *)numbers);
    unpack_turns(length, last, &unpacker, turns - direct,
                 (Vector *)(numbers + direct * in_turn * length));
}

TARGET_AVX2 void
kernel_unpack_bits_avx2(const uint8 *bytes, Size available, int width, int32 count, int length,
                        void *numbers)
{
    if (width == 0)
        kernel_unpack_bits_portable(bytes, available, width, count, length, numbers);
    else if (width > WITHIN_WORD)
        unpack_all(sizeof(uint64), true, bytes, available, width, count, numbers);
    else
        SPECIALIZE_LENGTH(unpack_all, length, false, bytes, available, width, count, numbers);
}

#endif
