/*
 * The FrameLoops of one variant. The including file defines FRAME_TABLE, FRAME_TARGET, FRAME_LANES
 * and FRAME_UNPACKER, and FRAME_AVX2 for that variant.
 */
#include "kernels/bits.h"
#include "kernels/frames.h"
#include "kernels/values.h"

#define VECTOR_OF(type) type __attribute__((vector_size(FRAME_LANES * sizeof(type)), aligned(1)))

typedef VECTOR_OF(uint64) Numbers;
typedef VECTOR_OF(int64) Signed64;
typedef VECTOR_OF(int32) Signed32;
typedef VECTOR_OF(uint32) Unsigned32;
typedef VECTOR_OF(int16) Signed16;
typedef VECTOR_OF(double) Doubles;
typedef VECTOR_OF(float) Floats;

#define AT(type, address) (*(type *)(address))

static FRAME_TARGET NumberSurvey
survey(const uint64 *numbers, int32 count)
{
    NumberSurvey all = {(int64)numbers[0], 0, 1};
    Signed64 least = (Signed64){0} + all.least;
    Signed64 differing = {0};
    Signed64 repeats = {0};
    int32 i = 1;

    for (; i + FRAME_LANES <= count; i += FRAME_LANES)
    {
        Signed64 next = AT(const Signed64, numbers + i);
        Signed64 before = AT(const Signed64, numbers + i - 1);

        least ^= (least ^ next) & (next < least);
        differing |= next ^ before;
        repeats -= next == before;
    }
    all.runs = i;
    for (int lane = 0; lane < FRAME_LANES; lane++)
    {
        all.least = Min(all.least, least[lane]);
        all.differing |= differing[lane];
        all.runs -= (int32)repeats[lane];
    }
    for (; i < count; i++)
    {
        all.least = Min(all.least, (int64)numbers[i]);
        all.differing |= numbers[i] ^ numbers[i - 1];
        all.runs += numbers[i] != numbers[i - 1];
    }
    return all;
}

static FRAME_TARGET void
subtract(const uint64 *numbers, int32 count, int32 lag, uint64 *deltas)
{
    int32 i = 0;

    for (; i + FRAME_LANES <= count - lag; i += FRAME_LANES)
        AT(Numbers, deltas + i) =
            AT(const Numbers, numbers + i + lag) - AT(const Numbers, numbers + i);
    for (; i < count - lag; i++)
        deltas[i] = numbers[i + lag] - numbers[i];
}

static FRAME_TARGET void
to_steps(const uint64 *numbers, int32 count, Steps frame, uint64 *steps)
{
    int32 i = 0;

    for (; i + FRAME_LANES <= count; i += FRAME_LANES)
    {
        Numbers next = (AT(const Numbers, numbers + i) - frame.least) >> frame.shift;

        if (frame.inverse != 1)
            next *= frame.inverse;
        next -= frame.centre;
        AT(Numbers, steps + i) = frame.is_centred ? ZIGZAG(next) : next;
    }
    for (; i < count; i++)
        steps[i] = steps_to(&frame, numbers[i]);
}

/* Returns how many it did. Each caller passes constants, so that the loop has no branch. */
static pg_attribute_always_inline FRAME_TARGET int32
lanes_from_steps(uint64 *numbers, int32 count, uint64 base, uint64 step, bool is_centred)
{
    int32 end = count - count % FRAME_LANES;

    UNROLL(4)
    for (int32 i = 0; i < end; i += FRAME_LANES)
    {
        Numbers next = AT(Numbers, numbers + i);

        AT(Numbers, numbers + i) = (is_centred ? UNZIGZAG(next) : next) * step + base;
    }
    return end;
}

static FRAME_TARGET void
from_steps(uint64 *numbers, int32 count, uint64 base, uint64 step, bool is_centred)
{
    int32 i;

    if (step == 1 && base == 0 && !is_centred)
        return;
    if (step == 1)
        i = is_centred ? lanes_from_steps(numbers, count, base, 1, true)
                       : lanes_from_steps(numbers, count, base, 1, false);
    else
        i = is_centred ? lanes_from_steps(numbers, count, base, step, true)
                       : lanes_from_steps(numbers, count, base, step, false);
    for (; i < count; i++)
        numbers[i] = base + step * (is_centred ? UNZIGZAG(numbers[i]) : numbers[i]);
}

#ifdef FRAME_AVX2
#define FLOAT4_BITS_OF(doubles)                                                                    \
    ((Numbers)_mm256_cvtepu32_epi64((__m128i)_mm256_cvtpd_ps((__m256d)(doubles))))

/* A number's sum is that of the number four before it, plus two pairs. Only that addition waits. */
static pg_attribute_always_inline FRAME_TARGET int32
lanes_sum_steps(uint64 *numbers, int32 count, uint64 base, uint64 step, bool is_centred,
                uint64 first)
{
    int32 end = count - count % FRAME_LANES;
    Numbers sums = (Numbers){0} + first;
    __m256i last = {0};
    __m256i last_pairs = {0};

    UNROLL(4)
    for (int32 i = 0; i < end; i += FRAME_LANES)
    {
        Numbers steps = AT(Numbers, numbers + i);
        __m256i next = (__m256i)((is_centred ? UNZIGZAG(steps) : steps) * step + base);
        __m256i pairs = _mm256_add_epi64(
            next, _mm256_alignr_epi8(next, _mm256_permute2x128_si256(last, next, 0x21), 8));

        sums +=
            (Numbers)_mm256_add_epi64(pairs, _mm256_permute2x128_si256(last_pairs, pairs, 0x21));
        AT(Numbers, numbers + i) = sums;
        last = next;
        last_pairs = pairs;
    }
    return end;
}

/*
 * The product with the reciprocal, corrected by its exact remainder, is within 2^-50 of a unit in
 * the last place before it is rounded. A quotient with 10^18 or less is never within 2^-43 of
 * halfway between two floats, so this gives the bits of a division, in a third of its time.
 */
static inline FRAME_TARGET Doubles
quotients_of(Doubles digits, double power, double reciprocal)
{
    __m256d rough = (__m256d)(digits * reciprocal);
    __m256d remainder = _mm256_fnmadd_pd(rough, _mm256_set1_pd(power), (__m256d)digits);

    return (Doubles)_mm256_fmadd_pd(remainder, _mm256_set1_pd(reciprocal), rough);
}
#else
#define FLOAT4_BITS_OF(doubles)                                                                    \
    __builtin_convertvector((Unsigned32) __builtin_convertvector(doubles, Floats), Numbers)
#define quotients_of(digits, power, reciprocal) ((void)(reciprocal), (digits) / (power))
#endif

static FRAME_TARGET void
sum_steps(uint64 *numbers, int32 count, uint64 base, uint64 step, bool is_centred, uint64 first)
{
    uint64 sum = first;
    int32 i = 0;

#ifdef FRAME_AVX2
    if (step == 1)
        i = is_centred ? lanes_sum_steps(numbers, count, base, 1, true, first)
                       : lanes_sum_steps(numbers, count, base, 1, false, first);
    else
        i = is_centred ? lanes_sum_steps(numbers, count, base, step, true, first)
                       : lanes_sum_steps(numbers, count, base, step, false, first);
    if (i > 0)
        sum = numbers[i - 1];
#endif
    from_steps(numbers + i, count - i, base, step, is_centred);
    UNROLL(8)
    for (; i < count; i++)
        numbers[i] = sum += numbers[i];
}

/*
 * Few processors convert a vector of 64-bit integers. But the floats from 2^52 to 2^53 are the
 * integers, so a number under 2^51 can be added to the bits of the one in their middle.
 */
static pg_attribute_always_inline FRAME_TARGET bool
lanes_divide(uint64 *numbers, int32 count, double power, bool is_float4)
{
    const double middle = 0x1.8p52;
    const uint64 middle_bits = UINT64CONST(0x4338000000000000);
    const double reciprocal = 1 / power;
    Numbers strays = {0};
    uint64 stray = 0;

    Assert(count % FRAME_LANES == 0);
    UNROLL(4)
    for (int32 i = 0; i < count; i += FRAME_LANES)
    {
        Numbers bits = AT(Numbers, numbers + i) + middle_bits;
        Doubles quotients = quotients_of((Doubles)bits - middle, power, reciprocal);

        strays |= bits ^ middle_bits;
        AT(Numbers, numbers + i) = is_float4 ? FLOAT4_BITS_OF(quotients) : (Numbers)quotients;
    }
    for (int lane = 0; lane < FRAME_LANES; lane++)
        stray |= strays[lane];
    return stray >> 52 == 0;
}

static FRAME_TARGET bool
divide(uint64 *numbers, int32 count, double power, bool is_float4)
{
    return is_float4 ? lanes_divide(numbers, count, power, true)
                     : lanes_divide(numbers, count, power, false);
}

static FRAME_TARGET bool
to_bitmap(const uint64 *flags, int32 count, uint64 *words)
{
    Numbers all = {0};
    uint64 seen = 0;
    int32 i = 0;

    for (; i + 64 <= count; i += 64)
    {
        Numbers bits = {0};
        uint64 word = 0;

        UNROLL(16)
        for (int32 place = 0; place < 64; place += FRAME_LANES)
        {
            all |= AT(const Numbers, flags + i + place);
            bits |= AT(const Numbers, flags + i + place) << place;
        }
        for (int lane = 0; lane < FRAME_LANES; lane++)
            word |= bits[lane] << lane;
        words[i / 64] = word;
    }
    if (i < count)
        words[i / 64] = 0;
    for (; i < count; i++)
    {
        seen |= flags[i];
        words[i / 64] |= flags[i] << i % 64;
    }
    for (int lane = 0; lane < FRAME_LANES; lane++)
        seen |= all[lane];
    return seen <= 1;
}

static FRAME_TARGET void
widen(const void *slots, int length, int32 count, uint64 *numbers)
{
    int32 i = 0;

    if (length == 4)
        for (; i + FRAME_LANES <= count; i += FRAME_LANES)
            AT(Signed64, numbers + i) =
                __builtin_convertvector(AT(const Signed32, (const int32 *)slots + i), Signed64);
    else if (length == 2)
        for (; i + FRAME_LANES <= count; i += FRAME_LANES)
            AT(Signed64, numbers + i) = __builtin_convertvector(
                __builtin_convertvector(AT(const Signed16, (const int16 *)slots + i), Signed32),
                Signed64);
    else if (length == 8)
        memcpy(numbers, slots, (i = count) * sizeof(uint64));
    for (; i < count; i++)
        numbers[i] = length == 4   ? ((const int32 *)slots)[i]
                     : length == 2 ? ((const int16 *)slots)[i]
                                   : ((const int8 *)slots)[i];
}

/* Plain loops of a fixed length, which compilers turn into better shuffles than a conversion. */
#define NARROWED_AT_ONCE 32
#define NARROW(type)                                                                               \
    do                                                                                             \
    {                                                                                              \
        for (; i + NARROWED_AT_ONCE <= (Size)count; i += NARROWED_AT_ONCE)                         \
            for (Size j = 0; j < NARROWED_AT_ONCE; j++)                                            \
                ((type *)slots)[i + j] = (type)numbers[i + j];                                     \
        for (; i < (Size)count; i++)                                                               \
            ((type *)slots)[i] = (type)numbers[i];                                                 \
    } while (0)

static FRAME_TARGET void
narrow(const uint64 *restrict numbers, int32 count, int length, void *restrict slots)
{
    Size i = 0;

    if (length == 8)
        memcpy(slots, numbers, count * sizeof(uint64));
    else if (length == 4)
        NARROW(uint32);
    else if (length == 2)
        NARROW(uint16);
    else
        NARROW(uint8);
}

const FrameLoops FRAME_TABLE = {survey, subtract,  to_steps, from_steps, sum_steps,
                                divide, to_bitmap, widen,    narrow,     FRAME_UNPACKER};
