#include "postgres.h"

#include "kernels/bits.h"

static inline uint64
mask_of(int width)
{
    return width == 64 ? PG_UINT64_MAX : ((uint64)1 << width) - 1;
}

/* A number starts within the first of nine bytes. */
static inline uint64
bits_from(const uint8 *bytes, int shift, int width)
{
    uint64 word;

    memcpy(&word, bytes, sizeof(word));
    word = little_endian64(word) >> shift;
    return shift + width > 64 ? word | (uint64)bytes[8] << (64 - shift) : word;
}

void
kernel_unpack_bits_portable(const uint8 *bytes, Size available, int width, int32 count,
                            uint64 *numbers)
{
    uint64 mask = mask_of(width);
    Size bit = 0;
    int32 i = 0;

    if (width == 0)
    {
        memset(numbers, 0, count * sizeof(uint64));
        return;
    }
    for (; i < count && bit / 8 + 9 <= available; i++, bit += width)
        numbers[i] = bits_from(bytes + bit / 8, (int)(bit % 8), width) & mask;
    for (; i < count; i++, bit += width)
    {
        uint8 last[9] = {0};

        memcpy(last, bytes + bit / 8, available - bit / 8);
        numbers[i] = bits_from(last, (int)(bit % 8), width) & mask;
    }
}

static inline void
store_word(uint8 *bytes, uint64 word)
{
    word = little_endian64(word);
    memcpy(bytes, &word, sizeof(word));
}

void
kernel_pack_bits(const uint64 *numbers, int32 count, int width, uint8 *bytes)
{
    uint64 mask = mask_of(width);
    uint64 word = 0;
    int filled = 0;

    for (int32 i = 0; i < count && width > 0; i++)
    {
        uint64 number = numbers[i] & mask;

        word |= number << filled;
        filled += width;
        if (filled >= 64)
        {
            store_word(bytes, word);
            bytes += sizeof(word);
            filled -= 64;
            word = filled == 0 ? 0 : number >> (width - filled);
        }
    }
    store_word(bytes, word);
}
