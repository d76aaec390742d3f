#include "postgres.h"

#include "kernels/bits.h"

/* A number starts within the first of nine bytes. */
static inline uint64
bits_from(const uint8 *bytes, int shift, int width)
{
    uint64 word;

    memcpy(&word, bytes, sizeof(word));
    word = little_endian64(word) >> shift;
    return shift + width > 64 ? word | (uint64)bytes[8] << (64 - shift) : word;
}

static pg_attribute_always_inline void
unpack_singly(int length, const uint8 *bytes, Size available, int width, int32 count, void *numbers)
{
    uint64 mask = mask_of(width);
    Size bit = 0;
    int32 i = 0;

    for (; i < count && bit / 8 + 9 <= available; i++, bit += width)
        store_number(numbers, i, length, bits_from(bytes + bit / 8, (int)(bit % 8), width) & mask);
    for (; i < count; i++, bit += width)
    {
        uint8 last[9] = {0};

        memcpy(last, bytes + bit / 8, available - bit / 8);
        store_number(numbers, i, length, bits_from(last, (int)(bit % 8), width) & mask);
    }
}

void
kernel_unpack_bits_portable(const uint8 *bytes, Size available, int width, int32 count, int length,
                            void *numbers)
{
    if (width == 0)
        memset(numbers, 0, (Size)count * length);
    else
        SPECIALIZE_LENGTH(unpack_singly, length, bytes, available, width, count, numbers);
}

static inline void
store_word(uint8 *bytes, uint64 word)
{
    word = little_endian64(word);
    memcpy(bytes, &word, sizeof(word));
}

/* The bits that are yet to be written. */
typedef struct Packer
{
    uint8 *bytes;
    uint64 word;
    int filled;
} Packer;

/* width is from 1 to 64, and number has no other bits. */
static inline void
add_bits(Packer *packer, uint64 number, int width)
{
    packer->word |= number << packer->filled;
    packer->filled += width;
    if (packer->filled < 64)
        return;
    store_word(packer->bytes, packer->word);
    packer->bytes += sizeof(uint64);
    packer->filled -= 64;
    packer->word = number >> 1 >> (width - packer->filled - 1);
}

void
kernel_pack_bits(const uint64 *numbers, int32 count, int width, uint8 *bytes)
{
    Packer packer = {.bytes = bytes};
    uint64 mask = mask_of(width);
    int32 i = 0;

    if (width == 0)
        return;
    for (; width <= 16 && i + 4 <= count; i += 4)
    {
        uint64 four = numbers[i + 3] & mask;

        four = four << width | (numbers[i + 2] & mask);
        four = four << width | (numbers[i + 1] & mask);
        add_bits(&packer, four << width | (numbers[i] & mask), 4 * width);
    }
    for (; i < count; i++)
        add_bits(&packer, numbers[i] & mask, width);
    store_word(packer.bytes, packer.word);
}
