/*
 * Most floats were once decimals of a few digits, and are written as those digits, as in "ALP:
 * Adaptive Lossless floating-Point Compression" by Afroozeh, Kuffo and Boncz. The writer checks
 * each by the reader's own division, and writes the bits of any that would not come back.
 *
 * Arithmetic leaves floats that are only near a decimal, as x * 0.01 is, or near a fraction such as
 * x / 60. Those are written as quotients, each with its distance from the float that it stands for.
 */
#include "postgres.h"

#include <math.h>

#include "kernels/values.h"
#include "packed/floats.h"
#include "packed/stream.h"

#define MOST_DECIMALS 18
#define SAMPLES 32

/* In thirds of a bit: what one more digit adds to each float, and what a misfit takes. */
#define DIGIT_COST 10
#define MISFIT_COST 210

/*
 * A float counts as a fraction if it is within this part of its size. Any float is that near to one
 * with a large enough denominator q, so the float times q^2 has to be under the limit.
 */
#define NEARNESS 0x1p-44
#define CHANCE_LIMIT 0x1p38

static const double powers_of_ten[MOST_DECIMALS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,
                                                        1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13,
                                                        1e14, 1e15, 1e16, 1e17, 1e18};

static inline double
float_of(uint64 bits, bool is_float4)
{
    uint32 half = (uint32)bits;
    float narrow;
    double wide;

    memcpy(&narrow, &half, sizeof(narrow));
    memcpy(&wide, &bits, sizeof(wide));
    return is_float4 ? narrow : wide;
}

static inline uint64
bits_of_decimal(int64 digits, double power, bool is_float4)
{
    double wide = (double)digits / power;
    float narrow = (float)wide;
    int32 half;
    uint64 bits;

    memcpy(&half, &narrow, sizeof(half));
    memcpy(&bits, &wide, sizeof(bits));
    return is_float4 ? (uint64)(int64)half : bits;
}

static inline bool
digits_of(uint64 bits, double power, bool is_float4, int64 *digits)
{
    double scaled = float_of(bits, is_float4) * power;

    if (!(fabs(scaled) < 0x1p52))
        return false;
    *digits = (int64)(scaled + copysign(0.5, scaled));
    return bits_of_decimal(*digits, power, is_float4) == bits;
}

static inline uint64
sample_of(const uint64 *bits, int32 count, int sample)
{
    return bits[(2 * sample + 1) * count / (2 * SAMPLES)];
}

/* How many decimals suit a sample best, or -1 if it has too many misfits, which are no decimals. */
static int
decimals_for(const uint64 *bits, int32 count, bool is_float4, int *misfits)
{
    int needing[MOST_DECIMALS + 1] = {0};
    int best = 0;
    int longer = 0;
    int best_cost = PG_INT32_MAX;

    for (int sample = 0; sample < SAMPLES; sample++)
    {
        uint64 one = sample_of(bits, count, sample);
        int decimals = 0;
        int64 digits = 0;

        /* NaN often stands for a gap, and then costs little. */
        if (!isfinite(float_of(one, is_float4)))
            continue;
        while (decimals <= MOST_DECIMALS &&
               !digits_of(one, powers_of_ten[decimals], is_float4, &digits))
            decimals++;

        /* Any float is a decimal of enough digits, which are no shorter than its bits. */
        if (decimals <= MOST_DECIMALS && fabs((double)digits) < (is_float4 ? 1e7 : 1e14))
            needing[decimals]++;
        else if (++*misfits > sample / 3 + 3)
            return -1;
    }
    for (int decimals = MOST_DECIMALS; decimals >= 0; longer += needing[decimals--])
    {
        int cost = decimals * DIGIT_COST * SAMPLES + longer * MISFIT_COST / (is_float4 ? 2 : 1);

        if (cost < best_cost)
        {
            best = decimals;
            best_cost = cost;
        }
    }
    return best;
}

/* A misfit repeats the digits before it, or the first that there are, and so spoils no frame. */
static pg_attribute_always_inline void
put_decimals(Output *output, const uint64 *bits, int32 count, bool is_float4, int decimals)
{
    uint64 digits[BLOCK_ELEMENTS];
    uint64 places[BLOCK_ELEMENTS];
    uint64 misfits[BLOCK_ELEMENTS];
    double power = powers_of_ten[decimals];
    int32 few = 0;
    int64 last = 0;

    for (int32 i = 0; i < count; i++)
    {
        int64 found;

        if (likely(digits_of(bits[i], power, is_float4, &found)))
        {
            for (int32 earlier = 0; few == i && earlier < i; earlier++)
                digits[earlier] = found;
            last = found;
        }
        else
        {
            places[few] = i;
            misfits[few++] = bits[i];
        }
        digits[i] = last;
    }
    put_varint(output, decimals);
    put_quick_stream(output, digits, count);
    put_varint(output, few);
    put_places(output, places, few);
    put_stream(output, misfits, few);
}

static pg_noinline void
take_long_digits(Input *input, int32 count, double power, bool is_float4, void *slots)
{
    uint64 room[BLOCK_ELEMENTS] STREAM_ALIGNED;
    uint64 *bits = is_float4 ? room : slots;
    Input digits = *input;
    int32 divided = count - count % 4;

    take_stream(input, count, bits);
    if (unlikely(!kernel_frame_loops->divide(bits, divided, power, is_float4)))
    {
        take_stream(&digits, count, bits);
        divided = 0;
    }
    for (int32 i = divided; i < count; i++)
        bits[i] = bits_of_decimal((int64)bits[i], power, is_float4);
    if (is_float4)
        kernel_frame_loops->narrow(bits, count, sizeof(float4), slots);
}

static pg_noinline void
take_misfits(Input *input, int32 few, int32 count, int length, void *slots)
{
    uint64 places[BLOCK_ELEMENTS] STREAM_ALIGNED;
    uint64 misfits[BLOCK_ELEMENTS] STREAM_ALIGNED;

    take_places(input, few, count, places);
    take_stream(input, few, misfits);
    for (int32 i = 0; i < few; i++)
        store_number(slots, places[i], length, misfits[i]);
}

static void
take_digits(Input *input, int32 count, double power, bool is_float4, void *slots)
{
    int32 digits[BLOCK_ELEMENTS] STREAM_ALIGNED;

    if (take_if_small(input, count, sizeof(int32), digits))
        kernel_frame_loops->divide_small(digits, count, power, is_float4, slots);
    else
        take_long_digits(input, count, power, is_float4, slots);
}

void
take_decimals(Input *input, int32 count, bool is_float4, void *slots)
{
    int32 few;

    take_digits(input, count, powers_of_ten[take_count(input, 0, MOST_DECIMALS)], is_float4, slots);
    if ((few = (int32)take_count(input, 0, count)) > 0)
        take_misfits(input, few, count, is_float4 ? sizeof(float4) : sizeof(float8), slots);
}

/* The least whole number whose product with x is nearly whole, by continued fractions; or 0. */
static double
denominator_of(double x)
{
    double rest = x - floor(x);
    double before = 0;

    for (double q = 1; q <= GREATEST_DIVISOR && x * q * q < CHANCE_LIMIT;)
    {
        double next;

        if (fabs(x * q - rint(x * q)) <= x * q * NEARNESS)
            return q;
        if (rest * GREATEST_DIVISOR < 1)
            break;
        rest = 1 / rest;
        next = floor(rest) * q + before;
        rest -= floor(rest);
        before = q;
        q = next;
    }
    return 0;
}

/* A common denominator of all but a few of the sample, or 0. */
static double
divisor_for(const uint64 *bits, int32 count, int few)
{
    double divisor = 1;

    for (int sample = 0; sample < SAMPLES; sample++)
    {
        double x = fabs(float_of(sample_of(bits, count, sample), false));
        double more = isfinite(x) ? denominator_of(x * divisor) : 1;

        if (more > 0 && divisor * more <= GREATEST_DIVISOR)
            divisor *= more;
        else if (--few < 0)
            return 0;
    }
    return divisor;
}

/* A float that has no digits, such as NaN, gets those of the one before it. */
static pg_noinline void
put_quotients(Output *output, const uint64 *bits, int32 count, double divisor)
{
    uint64 digits[BLOCK_ELEMENTS];
    uint64 distances[BLOCK_ELEMENTS];
    int64 last = 0;

    for (int32 i = 0; i < count; i++)
    {
        digits_of(bits[i], divisor, false, &last);
        digits[i] = last;
        distances[i] = bits[i] - bits_of_decimal(last, divisor, false);
    }
    put_varint(output, (uint64)divisor);
    put_quick_stream(output, digits, count);
    put_quick_stream(output, distances, count);
}

/* It runs over, as a stream does: a loop of a fixed length becomes vector code. */
static inline void
add_each(uint64 *restrict numbers, const uint64 *restrict others, Size count)
{
    for (Size start = 0; start < count; start += FRAME_OVERRUN)
    {
        UNROLL(4)
        for (Size i = 0; i < FRAME_OVERRUN; i++)
            numbers[start + i] += others[start + i];
    }
}

void
take_quotients(Input *input, int32 count, uint64 *slots)
{
    uint64 distances[BLOCK_ELEMENTS] STREAM_ALIGNED;

    take_digits(input, count, (double)take_count(input, 1, GREATEST_DIVISOR), false, slots);
    take_stream(input, count, distances);
    add_each(slots, distances, count);
}

static inline int
fraction_width(bool is_float4)
{
    return is_float4 ? 23 : 52;
}

/* The sign and the exponent take few values, even where the fractions are noise. */
static pg_noinline BlockEncoding
put_other_floats(Output *output, const uint64 *bits, int32 count, bool is_float4)
{
    int width = fraction_width(is_float4);
    uint64 fronts[BLOCK_ELEMENTS];
    uint64 fractions[BLOCK_ELEMENTS];

    for (int32 i = 0; i < count; i++)
    {
        fronts[i] = (uint64)((int64)bits[i] >> width);
        fractions[i] = bits[i] & (((uint64)1 << width) - 1);
    }
    if (estimate_stream(bits, count) <=
        estimate_stream(fronts, count) + estimate_stream(fractions, count))
    {
        put_stream(output, bits, count);
        return BLOCK_INTEGERS;
    }
    put_stream(output, fronts, count);
    put_stream(output, fractions, count);
    return BLOCK_FLOAT_PARTS;
}

void
take_float_parts(Input *input, int32 count, bool is_float4, void *slots)
{
    uint64 fronts[BLOCK_ELEMENTS] STREAM_ALIGNED;
    uint64 room[BLOCK_ELEMENTS] STREAM_ALIGNED;
    uint64 *bits = is_float4 ? room : slots;
    int width = fraction_width(is_float4);

    take_stream(input, count, fronts);
    take_stream(input, count, bits);
    for (int32 i = 0; i < count; i++)
        bits[i] |= fronts[i] << width;
    if (is_float4)
        kernel_frame_loops->narrow(bits, count, sizeof(float4), slots);
}

BlockEncoding
put_floats(Output *output, const uint64 *bits, int32 count, bool is_float4)
{
    int misfits = 0;
    int decimals = decimals_for(bits, count, is_float4, &misfits);
    double divisor = misfits > 0 && !is_float4 ? divisor_for(bits, count, misfits / 2) : 0;

    if (divisor > 0)
    {
        put_quotients(output, bits, count, divisor);
        return BLOCK_QUOTIENTS;
    }
    if (decimals < 0)
        return put_other_floats(output, bits, count, is_float4);
    if (is_float4)
        put_decimals(output, bits, count, true, decimals);
    else
        put_decimals(output, bits, count, false, decimals);
    return BLOCK_DECIMALS;
}
