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

/* With no more room than a pass may run over, and junk in it. */
static void *
room_for(int32 count, int length)
{
    Size size = Max(TYPEALIGN(FRAME_OVERRUN, count), 1) * length;

    return memset(malloc(size), 0xAA, size);
}

/* The unpackers get no byte to spare, so that a sanitizer sees a read past the end. */
bool
check_bits(const Input *input)
{
    int32 count = Min(input->count, 1024);
    int length = 1 << random_bits() % 4;
    int width = (int)(random_bits() % (widest_for(length) + 1));
    Size size = packed_bits_size(count, width);
    uint64 *numbers = malloc((count + 1) * sizeof(uint64));
    uint8 *roomy = malloc(size + sizeof(uint64));
    uint8 *exact = malloc(Max(size, 1));
    bool ok = true;

    for (int32 i = 0; i < count; i++)
        numbers[i] = (uint64)bits_at(input, i);
    kernel_pack_bits(numbers, count, width, roomy);
    memcpy(exact, roomy, size);
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        void *unpacked = room_for(count, length);

        kernel_frame_loops->unpack_bits(exact, size, width, count, length, unpacked);
        for (int32 i = 0; i < count; i++)
            ok &= load_number(unpacked, i, length) == number_bit_by_bit(exact, width, i) &&
                  load_number(unpacked, i, length) == (numbers[i] & mask_of(width));
        free(unpacked);
    }
    free(numbers);
    free(roomy);
    free(exact);
    return ok;
}

static bool
survey_is_right(const uint64 *numbers, int32 count)
{
    NumberSurvey found = kernel_frame_loops->survey(numbers, count);
    NumberSurvey expected = {.least = PG_INT64_MAX, .greatest = PG_INT64_MIN};

    for (int32 i = 0; i < count; i++)
    {
        expected.least = Min(expected.least, (int64)numbers[i]);
        expected.greatest = Max(expected.greatest, (int64)numbers[i]);
        expected.differing |= numbers[i] ^ numbers[0];
        expected.runs += i == 0 || numbers[i] != numbers[i - 1];
    }
    return found.least == expected.least && found.greatest == expected.greatest &&
           found.differing == expected.differing && found.runs == expected.runs;
}

static bool
steps_are_right(const uint64 *numbers, int32 count, uint64 step, bool is_centred)
{
    Scale scale = {random_bits() % 2 == 0 ? 0 : random_bits(), step, is_centred};
    int length = 1 << random_bits() % 4;
    uint64 mask = mask_of(8 * length);
    void *each = room_for(count, length);
    void *sums = room_for(count, length);
    uint64 sum = random_bits();
    bool ok = true;

    kernel_frame_loops->narrow(numbers, count, length, each);
    kernel_frame_loops->narrow(numbers, count, length, sums);
    kernel_frame_loops->from_steps(each, count, length, &scale);
    kernel_frame_loops->sum_steps(sums, count, length, &scale, sum);
    for (int32 i = 0; i < count; i++)
    {
        uint64 steps = numbers[i] & mask;
        uint64 number = scale.base + step * (is_centred ? UNZIGZAG(steps) : steps);

        ok &= load_number(each, i, length) == (number & mask) &&
              load_number(sums, i, length) == (sum & mask);
        sum += number;
    }
    free(each);
    free(sums);
    return ok;
}

static uint64
bits_of_quotient(int64 digits, double power, bool is_float4)
{
    double wide = (double)digits / power;
    float narrow = (float)wide;
    uint32 half;
    uint64 whole;

    memcpy(&half, &narrow, sizeof(half));
    memcpy(&whole, &wide, sizeof(whole));
    return is_float4 ? half : whole;
}

static double
random_divisor(void)
{
    double power = 1;

    if (random_bits() % 2 == 0)
        return (double)(1 + (random_bits() % 1000000000 >> random_bits() % 30));
    for (uint64 decimals = random_bits() % 19; decimals > 0; decimals--)
        power *= 10;
    return power;
}

/* Digits of every length, and divisors of every kind. Only those of over 52 bits may be refused. */
static bool
quotients_are_right(int32 count, uint64 *room)
{
    int bits = 1 + (int)(random_bits() % 54);
    bool is_float4 = random_bits() % 2 == 0;
    int64 digits[1024];
    double power = random_divisor();
    bool ok = true;

    count -= count % 4;
    for (int32 i = 0; i < count; i++)
        room[i] = digits[i] = (int64)random_bits() >> (64 - bits);
    if (!kernel_frame_loops->divide(room, count, power, is_float4))
        return bits > 52;
    for (int32 i = 0; i < count; i++)
        ok &= (is_float4 ? (uint32)room[i] : room[i]) ==
              bits_of_quotient(digits[i], power, is_float4);
    return ok;
}

static bool
small_quotients_are_right(int32 count)
{
    int bits = 1 + (int)(random_bits() % 32);
    int length = random_bits() % 2 == 0 ? sizeof(float4) : sizeof(float8);
    int32 *digits = room_for(count, sizeof(int32));
    void *floats = room_for(count, length);
    double power = random_divisor();
    bool ok = true;

    for (int32 i = 0; i < count; i++)
        digits[i] = (int32)((int64)random_bits() >> (64 - bits));
    kernel_frame_loops->divide_small(digits, count, power, length == sizeof(float4), floats);
    for (int32 i = 0; i < count; i++)
        ok &= load_number(floats, i, length) ==
              bits_of_quotient(digits[i], power, length == sizeof(float4));
    free(digits);
    free(floats);
    return ok;
}

/* Each pass is undone by its twin. 3 * 0xAAAAAAAAAAAAAAAB is 1. */
bool
check_frames(const Input *input)
{
    int32 count = Min(input->count, 1024);
    int length = (int)width_of(input->type);
    uint64 *numbers = malloc((count + 1) * sizeof(uint64));
    uint64 *other = room_for(count, sizeof(uint64));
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
        ok &= steps_are_right(numbers, count, step, is_centred) &&
              quotients_are_right(count, other) && small_quotients_are_right(count);
        kernel_frame_loops->subtract(numbers, count, 1, other);
        for (int32 i = 1; i < count; i++)
            ok &= (int64)numbers[i] == bits_at(input, i) &&
                  other[i - 1] == numbers[i] - numbers[i - 1];
        kernel_frame_loops->to_steps(numbers, count, steps, other);
        kernel_frame_loops->from_steps(
            other, count, sizeof(uint64),
            &(Scale){steps.least + steps.centre * step, step, is_centred});
        kernel_frame_loops->narrow(other, count, length, numbers);
        ok &= memcmp(numbers, input->values, (Size)count * length) == 0;
    }
    free(numbers);
    free(other);
    return ok;
}
