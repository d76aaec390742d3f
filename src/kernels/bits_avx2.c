/*
 * Eight numbers take a whole number of bytes, so each group of eight lies as the first does. A pair
 * of them lies within 16 bytes, which a shuffle spreads over two lanes.
 */
#include "postgres.h"

#include "kernels/bits.h"
#include "kernels/values.h"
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

/* The loads of a group reach up to this far past its start. */
#define REACH (WIDEST + 16)

VECTOR_INLINE void
unpack_groups(const uint8 *bytes, int width, int32 groups, uint64 *numbers)
{
    Four front = four_from(0, width);
    Four back = four_from(4 * width, width);
    Vector mask = _mm256_set1_epi64x(((int64)1 << width) - 1);

    UNROLL(2)
    for (const uint64 *end = numbers + (Size)8 * groups; numbers < end;
         numbers += 8, bytes += width)
    {
        store_vector(numbers, _mm256_and_si256(unpack_four(bytes, &front), mask));
        store_vector(numbers + 4, _mm256_and_si256(unpack_four(bytes, &back), mask));
    }
}

/* The last groups go through copies, which have room for the loads and the stores to run over. */
TARGET_AVX2 void
kernel_unpack_bits_avx2(const uint8 *bytes, Size available, int width, int32 count, uint64 *numbers)
{
    Size reach = (Size)width + 16;
    uint8 last_bytes[2 * REACH];
    uint64 last_numbers[8 * 17];
    int32 groups = count / 8;

    if (width == 0 || width > WIDEST)
    {
        kernel_unpack_bits_portable(bytes, available, width, count, numbers);
        return;
    }
    if ((Size)groups * width + 16 > available)
        groups = available < reach ? 0 : (int32)((uint32)(available - 16) / (uint32)width);
    unpack_groups(bytes, width, groups, numbers);
    count -= 8 * groups;
    if (count == 0)
        return;
    Assert(packed_bits_size(count, width) <= reach && count <= lengthof(last_numbers));
    memset(last_bytes, 0, sizeof(last_bytes));
    memcpy(last_bytes, bytes + (Size)groups * width, packed_bits_size(count, width));
    unpack_groups(last_bytes, width, (count + 7) / 8, last_numbers);
    memcpy(numbers + (Size)8 * groups, last_numbers, count * sizeof(uint64));
}

#endif
