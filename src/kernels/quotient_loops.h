/*
 * What nearest_quotient does, for many sums and without a branch. arithmetic_loops.h includes this.
 *
 * A sum is exactly a rounded float8 plus its error. A rough quotient of 35 bits has an exact
 * product with the first 18 bits of the divisor, so the remainder is known, and its share corrects
 * the rough one. Under a divisor that has only those bits, the share is wrong by 2^-87 of the
 * quotient at most. A sum has fewer than 83 bits, so a quotient is either halfway between two
 * floats, and its share exact, or further from halfway than that. Under a longer divisor the error
 * can reach 2^-70.
 */

#define ROUGH_BITS (DBL_MANT_DIG - SHORT_DIVISOR_BITS)

typedef union FloatBits
{
    uint64 bits;
    float8 value;
} FloatBits;

/* The floats from 2^52 to 2^53 are the integers, so a number under 2^51 adds to their middle's
 * bits. */
LOOP_INLINE float8
float_of_small(uint64 number)
{
    const FloatBits middle = {.value = 0x1.8p52};

    return (FloatBits){.bits = middle.bits + number}.value - middle.value;
}

LOOP_INLINE float8
first_bits(float8 value, int count)
{
    FloatBits cut = {.value = value};

    cut.bits &= PG_UINT64_MAX << (DBL_MANT_DIG - count);
    return cut.value;
}

typedef struct Division
{
    float8 rounded;
    float8 error;
    float8 divisor;
} Division;

LOOP_INLINE Division
division_at(const WideSums *sums, int index, float8 unit)
{
    float8 high = float_of_small(sums->high[index]) * 0x1p32;
    float8 low = float_of_small(sums->wrapped[index] - ((uint64)sums->high[index] << 32));
    float8 rounded = high + low;
    float8 low_taken = rounded - high;

    return (Division){rounded, (high - (rounded - low_taken)) + (low - low_taken),
                      sums->counted[index] * unit};
}

LOOP_FUNCTION bool
divide_sums_int64(const WideSums *restrict sums, float8 *restrict results)
{
    float8 unit = (float8)sums->unit;
    float8 margin = sums->most_counted * unit < 1 << SHORT_DIVISOR_BITS ? 0 : 0x1p-69;
    float8 factor = sums->factor;
    float8 inverse = 1 / factor;
    uint64 errors = 0;
    uint64 doubts = 0;

    for (int i = 0; i < SUMS_AT_ONCE; i++)
    {
        Division division = division_at(sums, i, unit);

        errors |= (FloatBits){.value = division.error}.bits;
        results[i] = division.rounded / division.divisor * factor;
    }
    if (errors << 1 == 0)
        return true;
    for (int i = 0; i < SUMS_AT_ONCE; i++)
    {
        Division division = division_at(sums, i, unit);
        float8 rough = first_bits(results[i] * inverse, ROUGH_BITS);
        float8 front = first_bits(division.divisor, SHORT_DIVISOR_BITS);
        float8 share = (division.rounded - rough * front - rough * (division.divisor - front) +
                        division.error) /
                       division.divisor;
        FloatBits above = {.value = rough + (share + rough * margin)};
        FloatBits below = {.value = rough + (share - rough * margin)};

        doubts |= above.bits ^ below.bits;
        results[i] = above.value * factor;
    }
    return doubts == 0;
}
