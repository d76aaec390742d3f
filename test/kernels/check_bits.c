/*
 * Checks of kernel_pack_bits() and kernel_unpack_bits().
 */
#include "postgres.h"

#include "kernels/bits.h"

#include "harness.h"

static uint64
number_bit_by_bit(const uint8 *bytes, int width, int32 index)
{
    uint64 number = 0;

    for (Size bit = (Size)index * width, place = 0; place < width; bit++, place++)
        number |= (uint64)(bytes[bit / 8] >> bit % 8 & 1) << place;
    return number;
}

/* The unpackers get no byte to spare, so that a sanitizer sees a read past the end. */
bool
check_bits(const Input *input)
{
    int32 count = Min(input->count, 1024);
    int width = (int)(random_bits() % 65);
    Size size = packed_bits_size(count, width);
    uint64 *numbers = malloc((count + 1) * sizeof(uint64));
    uint64 *unpacked = malloc((count + 1) * sizeof(uint64));
    uint8 *roomy = malloc(size + sizeof(uint64));
    uint8 *exact = malloc(Max(size, 1));
    bool ok = true;

    for (int32 i = 0; i < count; i++)
        numbers[i] = (uint64)bits_at(input, i);
    kernel_pack_bits(numbers, count, width, roomy);
    memcpy(exact, roomy, size);
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        memset(unpacked, 0xAA, (count + 1) * sizeof(uint64));
        kernel_unpack_bits(exact, size, width, count, unpacked);
        ok &= unpacked[count] == UINT64CONST(0xAAAAAAAAAAAAAAAA);
        for (int32 i = 0; i < count; i++)
            ok &= unpacked[i] == number_bit_by_bit(exact, width, i) &&
                  unpacked[i] == (width == 64 ? numbers[i] : numbers[i] % ((uint64)1 << width));
    }
    free(numbers);
    free(unpacked);
    free(roomy);
    free(exact);
    return ok;
}
