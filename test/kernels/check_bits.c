/*
 * Checks of kernel_pack_bits() and the FrameLoops.
 */
#include "postgres.h"

#include "kernels/bits.h"
#include "kernels/frames.h"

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
        kernel_frame_loops->unpack_bits(exact, size, width, count, unpacked);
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

static bool
survey_is_right(const uint64 *numbers, int32 count)
{
    NumberSurvey found = kernel_frame_loops->survey(numbers, count);
    NumberSurvey expected = {.least = PG_INT64_MAX};

    for (int32 i = 0; i < count; i++)
    {
        expected.least = Min(expected.least, (int64)numbers[i]);
        expected.differing |= numbers[i] ^ numbers[0];
        expected.runs += i == 0 || numbers[i] != numbers[i - 1];
    }
    return found.least == expected.least && found.differing == expected.differing &&
           found.runs == expected.runs;
}

static bool
sums_are_right(const uint64 *numbers, int32 count, uint64 step, bool is_centred, uint64 *room)
{
    uint64 base = random_bits() % 2 == 0 ? 0 : random_bits();
    uint64 sum = random_bits();
    bool ok = true;

    memcpy(room, numbers, count * sizeof(uint64));
    kernel_frame_loops->sum_steps(room, count, base, step, is_centred, sum);
    for (int32 i = 0; i < count; i++)
        ok &= room[i] == (sum += base + step * (is_centred ? UNZIGZAG(numbers[i]) : numbers[i]));
    return ok;
}

/* Digits of every length, and every power. Only those of over 52 bits may be refused. */
static bool
quotients_are_right(int32 count, uint64 *room)
{
    int bits = 1 + (int)(random_bits() % 54);
    bool is_float4 = random_bits() % 2 == 0;
    int64 digits[1024];
    double power = 1;
    bool ok = true;

    for (uint64 decimals = random_bits() % 19; decimals > 0; decimals--)
        power *= 10;
    count -= count % 4;
    for (int32 i = 0; i < count; i++)
        room[i] = digits[i] = (int64)random_bits() >> (64 - bits);
    if (!kernel_frame_loops->divide(room, count, power, is_float4))
        return bits > 52;
    for (int32 i = 0; i < count; i++)
    {
        double wide = (double)digits[i] / power;
        float narrow = (float)wide;
        uint32 half;
        uint64 whole;

        memcpy(&half, &narrow, sizeof(half));
        memcpy(&whole, &wide, sizeof(whole));
        ok &= is_float4 ? (uint32)room[i] == half : room[i] == whole;
    }
    return ok;
}

static bool
bitmap_is_right(int32 count, uint64 *flags)
{
    uint64 words[1024 / 64];
    bool ok;

    for (int32 i = 0; i < count; i++)
        flags[i] = random_bits() % 2;
    ok = kernel_frame_loops->to_bitmap(flags, count, words);
    for (int32 i = 0; i < (count + 63) / 64 * 64; i++)
        ok &= (words[i / 64] >> i % 64 & 1) == (i < count ? flags[i] : 0);
    flags[random_bits() % count] = (uint64)2 << random_bits() % 63;
    return ok && !kernel_frame_loops->to_bitmap(flags, count, words);
}

/* Each pass is undone by its twin. 3 * 0xAAAAAAAAAAAAAAAB is 1. */
bool
check_frames(const Input *input)
{
    int32 count = Min(input->count, 1024);
    int length = (int)width_of(input->type);
    uint64 *numbers = malloc((count + 1) * sizeof(uint64));
    uint64 *other = malloc((count + 1) * sizeof(uint64));
    bool has_step = random_bits() % 2 == 0;
    bool is_centred = random_bits() % 2 == 0;
    Steps steps = {random_bits(), 0, has_step ? UINT64CONST(0xAAAAAAAAAAAAAAAB) : 1, is_centred,
                   is_centred ? random_bits() : 0};
    uint64 step = has_step ? 3 : 1;
    bool ok = true;

    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant) && count > 1; variant++)
    {
        kernel_frame_loops->widen(input->values, length, count, numbers);
        ok &= survey_is_right(numbers, count);
        ok &= sums_are_right(numbers, count, step, is_centred, other) &&
              quotients_are_right(count, other) && bitmap_is_right(count, other);
        kernel_frame_loops->subtract(numbers, count, 1, other);
        for (int32 i = 1; i < count; i++)
            ok &= (int64)numbers[i] == bits_at(input, i) &&
                  other[i - 1] == numbers[i] - numbers[i - 1];
        kernel_frame_loops->to_steps(numbers, count, steps, other);
        kernel_frame_loops->from_steps(other, count, steps.least + steps.centre * step, step,
                                       is_centred);
        kernel_frame_loops->narrow(other, count, length, numbers);
        ok &= memcmp(numbers, input->values, (Size)count * length) == 0;
    }
    free(numbers);
    free(other);
    return ok;
}
