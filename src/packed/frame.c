#include "postgres.h"

#include "packed/frame.h"

/* In bits: the header of a stream, and what an outlier takes beside its gap and its high bits. */
#define HEADER_COST 40
#define OUTLIER_COST 3

/* In bits: what FEW_OUTLIERS have to save, together and each. */
#define TOLL 256
#define TOLL_FOR_EACH 4

/* Modulo 2^64. Each round doubles the bits that are right, from three. */
static uint64
inverse_of(uint64 odd)
{
    uint64 inverse = odd;

    for (int round = 0; round < 5; round++)
        inverse *= 2 - odd * inverse;
    return inverse;
}

static uint64
common_divisor(uint64 one, uint64 other)
{
    while (other != 0)
    {
        uint64 rest = one % other;

        one = other;
        other = rest;
    }
    return one;
}

/* A multiple of an odd number is one whose product with its inverse is a quotient that can be. */
static uint64
odd_divisor(const uint64 *numbers, int32 count, uint64 least)
{
    uint64 odd = 0;
    uint64 inverse = 1;
    uint64 greatest_quotient = 0;

    for (int32 i = 0; i < count && odd != 1; i++)
    {
        uint64 distance = numbers[i] - least;

        if (distance * inverse <= greatest_quotient)
            continue;
        odd = common_divisor(odd, distance >> pg_rightmost_one_pos64(distance));
        inverse = inverse_of(odd);
        greatest_quotient = PG_UINT64_MAX / odd;
    }
    return odd;
}

/* Returns false if all the numbers are equal. */
static bool
find_steps(BitFrame *frame, const uint64 *numbers, int32 count, uint64 *greatest)
{
    NumberSurvey all = kernel_frame_loops->survey(numbers, count);
    uint64 odd;

    *frame = (BitFrame){{.least = all.least, .inverse = 1}, 1, all.runs, .cost = HEADER_COST};
    *greatest = all.greatest;
    if (all.differing == 0)
        return false;
    odd = odd_divisor(numbers, count, all.least);
    frame->steps.shift = pg_rightmost_one_pos64(all.differing);
    frame->steps.inverse = inverse_of(odd);
    frame->step = odd << frame->steps.shift;
    return true;
}

static inline uint64
median_of_three(uint64 one, uint64 two, uint64 three)
{
    return Max(Min(one, two), Min(Max(one, two), three));
}

/* Of nine, roughly. */
static uint64
median_of_few(const Steps *frame, const uint64 *numbers, int32 count)
{
    uint64 few[9];

    for (int i = 0; i < 9; i++)
        few[i] = steps_to(frame, numbers[(2 * i + 1) * count / 18]);
    return median_of_three(median_of_three(few[0], few[3], few[6]),
                           median_of_three(few[1], few[4], few[7]),
                           median_of_three(few[2], few[5], few[8]));
}

/*
 * lengths counts the samples by their bit length, and enough is the width that leaves no outlier.
 * Returns the cost with the toll.
 */
static int64
choose_width(BitFrame *frame, const uint16 *lengths, int32 samples, int32 count, int enough,
             Outliers allowed)
{
    bool has_toll = allowed == FEW_OUTLIERS;
    int longest = 64;
    int64 outliers = 0;
    int64 high_bits = 0;
    int64 price;

    while (longest > 0 && lengths[longest] == 0)
        longest--;
    frame->width = longest;
    price = frame->cost = HEADER_COST + (int64)count * longest;
    if (has_toll && enough > longest && (price += TOLL) >= HEADER_COST + (int64)count * enough)
    {
        frame->width = enough;
        price = frame->cost = HEADER_COST + (int64)count * enough;
    }
    for (int width = longest - 1; width >= 0 && allowed != NO_OUTLIERS && outliers < samples / 2;
         width--)
    {
        int64 cost;
        int64 toll;

        outliers += lengths[width + 1];
        high_bits += outliers;
        if (lengths[width] == 0 && width > 0)
            continue;
        cost =
            high_bits + outliers * OUTLIER_COST + outliers * log2_of_ratio(samples, outliers) / 16;
        cost = 3 * HEADER_COST + (int64)count * width + cost * count / samples;
        toll = has_toll ? TOLL + TOLL_FOR_EACH * outliers * count / samples : 0;
        if (cost + toll < price)
        {
            frame->width = width;
            frame->cost = cost;
            price = cost + toll;
        }
    }
    return price;
}

static int
width_for(const BitFrame *frame, uint64 greatest)
{
    return bit_length(steps_to(&frame->steps, frame->steps.least) |
                      steps_to(&frame->steps, greatest));
}

BitFrame
frame_for(const uint64 *numbers, int32 count, Outliers allowed)
{
    int32 stride = allowed != NO_OUTLIERS ? sample_stride(count) : 1;
    uint16 from_least[65] = {0};
    uint16 from_centre[65] = {0};
    int32 samples = 0;
    uint64 greatest;
    BitFrame plain;
    BitFrame centred;

    if (!find_steps(&plain, numbers, count, &greatest))
        return plain;
    centred = plain;
    centred.steps.is_centred = true;
    centred.steps.centre = median_of_few(&plain.steps, numbers, count);
    for (int32 i = 0; i < count; i += stride, samples++)
    {
        uint64 steps = steps_to(&plain.steps, numbers[i]);
        uint64 from_middle = steps - centred.steps.centre;

        from_least[bit_length(steps)]++;
        from_centre[bit_length(ZIGZAG(from_middle))]++;
    }
    return choose_width(&centred, from_centre, samples, count, width_for(&centred, greatest),
                        allowed) < choose_width(&plain, from_least, samples, count,
                                                width_for(&plain, greatest), allowed)
               ? centred
               : plain;
}
