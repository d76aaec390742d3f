/*
 * Eight numbers take a whole number of bytes, so each group of eight lies as the first does. A pair
 * of them lies within 16 bytes, which a shuffle spreads over two lanes.
 */
#include "postgres.h"

#include "kernels/bits.h"
#include "kernels/variant.h"

#ifdef KERNEL_HAVE_X86

#include "kernels/avx2.h"

#define WIDEST 56
#define BYTES_IN_ORDER INT64CONST(0x0706050403020100)
#define EACH_BYTE INT64CONST(0x0101010101010101)

/* Where four numbers lie in their group. */
typedef struct Four
{
    int first_pair;
    int second_pair;
    Vector shuffle;
    Vector shifts;
} Four;

VECTOR_INLINE Four
four_from(int bit, int width)
{
    int other = bit + 2 * width;

    return (Four){
        bit / 8, other / 8,
        _mm256_setr_epi64x(BYTES_IN_ORDER, BYTES_IN_ORDER + (bit % 8 + width) / 8 * EACH_BYTE,
                           BYTES_IN_ORDER, BYTES_IN_ORDER + (other % 8 + width) / 8 * EACH_BYTE),
        _mm256_setr_epi64x(bit % 8, (bit + width) % 8, other % 8, (other + width) % 8)};
}

VECTOR_INLINE Vector
unpack_four(const uint8 *group, const Four *four)
{
    Vector pairs = _mm256_inserti128_si256(
        _mm256_castsi128_si256(_mm_loadu_si128((const __m128i *)(group + four->first_pair))),
        _mm_loadu_si128((const __m128i *)(group + four->second_pair)), 1);

    return _mm256_srlv_epi64(_mm256_shuffle_epi8(pairs, four->shuffle), four->shifts);
}

TARGET_AVX2 void
kernel_unpack_bits_avx2(const uint8 *bytes, Size available, int width, int32 count, uint64 *numbers)
{
    if (width > 0 && width <= WIDEST)
    {
        Four front = four_from(0, width);
        Four back = four_from(4 * width, width);
        Vector mask = _mm256_set1_epi64x(((int64)1 << width) - 1);

        for (; count >= 8 && available >= (Size)Max(back.second_pair + 16, width);
             count -= 8, numbers += 8, bytes += width, available -= width)
        {
            store_vector(numbers, _mm256_and_si256(unpack_four(bytes, &front), mask));
            store_vector(numbers + 4, _mm256_and_si256(unpack_four(bytes, &back), mask));
        }
    }
    kernel_unpack_bits_portable(bytes, available, width, count, numbers);
}

#endif
