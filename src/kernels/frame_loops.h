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

/* The same bytes as Numbers, in narrower lanes. */
typedef uint32 Lanes4 __attribute__((vector_size(sizeof(Numbers))));
typedef uint16 Lanes2 __attribute__((vector_size(sizeof(Numbers))));
typedef uint8 Lanes1 __attribute__((vector_size(sizeof(Numbers))));

#define FRAME_INLINE static pg_attribute_always_inline FRAME_TARGET

#define AT(type, address) (*(type *)(address))

static FRAME_TARGET NumberSurvey
survey(const uint64 *numbers, int32 count)
{
    NumberSurvey all = {(int64)numbers[0], (int64)numbers[0], 0, 1};
    Signed64 least = (Signed64){0} + all.least;
    Signed64 greatest = least;
    Signed64 differing = {0};
    Signed64 repeats = {0};
    int32 i = 1;

    for (; i + FRAME_LANES <= count; i += FRAME_LANES)
    {
        Signed64 next = AT(const Signed64, numbers + i);
        Signed64 before = AT(const Signed64, numbers + i - 1);

        least ^= (least ^ next) & (next < least);
        greatest ^= (greatest ^ next) & (next > greatest);
        differing |= next ^ before;
        repeats -= next == before;
    }
    all.runs = i;
    for (int lane = 0; lane < FRAME_LANES; lane++)
    {
        all.least = Min(all.least, least[lane]);
        all.greatest = Max(all.greatest, greatest[lane]);
        all.differing |= differing[lane];
        all.runs -= (int32)repeats[lane];
    }
    for (; i < count; i++)
    {
        all.least = Min(all.least, (int64)numbers[i]);
        all.greatest = Max(all.greatest, (int64)numbers[i]);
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

/* Of a macro that takes the type of a vector and that of its lanes. */
#define IN_LANES(length, EXPRESSION)                                                               \
    ((length) == 8   ? (Numbers)(EXPRESSION(Numbers, uint64))                                      \
     : (length) == 4 ? (Numbers)(EXPRESSION(Lanes4, uint32))                                       \
     : (length) == 2 ? (Numbers)(EXPRESSION(Lanes2, uint16))                                       \
                     : (Numbers)(EXPRESSION(Lanes1, uint8)))

FRAME_INLINE Numbers
scaled(int length, Numbers steps, Scale scale)
{
#define SCALED(Lanes, Lane)                                                                        \
    ((scale.is_centred ? UNZIGZAG((Lanes)steps) : (Lanes)steps) * (Lane)scale.step +               \
     (Lane)scale.base)
    return IN_LANES(length, SCALED);
}

/* Makes constants of what would cost the loop a branch or a multiplication. */
#define SPECIALIZE_SCALE(function, length, scale, ...)                                             \
    ((scale)->step == 1                                                                            \
         ? ((scale)->is_centred ? function(length, (Scale){(scale)->base, 1, true}, __VA_ARGS__)   \
                                : function(length, (Scale){(scale)->base, 1, false}, __VA_ARGS__)) \
         : ((scale)->is_centred                                                                    \
                ? function(length, (Scale){(scale)->base, (scale)->step, true}, __VA_ARGS__)       \
                : function(length, (Scale){(scale)->base, (scale)->step, false}, __VA_ARGS__)))

FRAME_INLINE void
lanes_from_steps(int length, Scale scale, char *numbers, int32 count)
{
    UNROLL(4)
    for (Size done = 0; done < (Size)count * length; done += sizeof(Numbers))
        AT(Numbers, numbers + done) = scaled(length, AT(Numbers, numbers + done), scale);
}

FRAME_INLINE void
from_steps_of(int length, void *numbers, int32 count, const Scale *scale)
{
    SPECIALIZE_SCALE(lanes_from_steps, length, scale, numbers, count);
}

static FRAME_TARGET void
from_steps(void *numbers, int32 count, int length, const Scale *scale)
{
    if (scale->step != 1 || scale->base != 0 || scale->is_centred)
        SPECIALIZE_LENGTH(from_steps_of, length, numbers, count, scale);
}

#ifdef FRAME_AVX2
#define FLOAT4_BITS_OF(doubles)                                                                    \
    ((Numbers)_mm256_cvtepu32_epi64((__m128i)_mm256_cvtpd_ps((__m256d)(doubles))))
#define DOUBLES_OF(integers) ((Doubles)_mm256_cvtepi32_pd((__m128i)(integers)))

FRAME_INLINE Numbers
plus(int length, Numbers one, Numbers other)
{
#define PLUS(Lanes, Lane) ((Lanes)one + (Lanes)other)
    return IN_LANES(length, PLUS);
}

/* In each half of a vector, every lane gets the sum of itself and those before it. */
FRAME_INLINE Numbers
sums_in_halves(int length, Numbers sums)
{
    if (length <= 1)
        sums = plus(length, sums, (Numbers)_mm256_slli_si256((__m256i)sums, 1));
    if (length <= 2)
        sums = plus(length, sums, (Numbers)_mm256_slli_si256((__m256i)sums, 2));
    if (length <= 4)
        sums = plus(length, sums, (Numbers)_mm256_slli_si256((__m256i)sums, 4));
    return plus(length, sums, (Numbers)_mm256_slli_si256((__m256i)sums, 8));
}

/*
 * A half starts from where the same half of the vector before started, plus the totals of the two
 * halves in between. Only that addition waits for the turn before.
 */
FRAME_INLINE void
lanes_sum_steps(int length, Scale scale, char *numbers, int32 count, uint64 first)
{
#define FIRST(Lanes, Lane) ((Lanes){0} + (Lane)first)
#define LAST_LANE(Lanes, Lane)                                                                     \
    ((Lanes){0} + (Lane)(UINT64CONST(0x0F0E0D0C0B0A0908) >> 8 * (8 - sizeof(Lane))))
#define BEFORE(Lanes, Lane) ((Lanes)sums - (Lanes)next + (Lanes)starts)
    Numbers starts = IN_LANES(length, FIRST);
    Numbers last_lane = IN_LANES(length, LAST_LANE);
    Numbers last_totals = {0};

    UNROLL(4)
    for (Size done = 0; done < (Size)count * length; done += sizeof(Numbers))
    {
        Numbers next = scaled(length, AT(Numbers, numbers + done), scale);
        Numbers sums = sums_in_halves(length, next);
        Numbers totals = (Numbers)_mm256_shuffle_epi8((__m256i)sums, (__m256i)last_lane);
        Numbers between =
            (Numbers)_mm256_permute2x128_si256((__m256i)last_totals, (__m256i)totals, 0x21);

        starts = plus(length, starts, plus(length, last_totals, between));
        AT(Numbers, numbers + done) = IN_LANES(length, BEFORE);
        last_totals = totals;
    }
}

FRAME_INLINE void
sum_steps_of(int length, void *numbers, int32 count, const Scale *scale, uint64 first)
{
    SPECIALIZE_SCALE(lanes_sum_steps, length, scale, numbers, count, first);
}

/*
 * The product with the reciprocal, corrected by its exact remainder, is within 2^-50 of a unit in
 * the last place before it is rounded. The divisor's odd part is at most 5^18, so a quotient is
 * never within 2^-43 of halfway between two floats, so this gives the bits of a division, in a
 * third of its time.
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
#define DOUBLES_OF(integers) __builtin_convertvector(integers, Doubles)
#define quotients_of(digits, power, reciprocal) ((void)(reciprocal), (digits) / (power))

FRAME_INLINE void
sum_steps_of(int length, void *numbers, int32 count, const Scale *scale, uint64 sum)
{
    from_steps(numbers, count, length, scale);
    UNROLL(8)
    for (int32 i = 0; i < count; i++)
    {
        uint64 next = load_number(numbers, i, length);

        store_number(numbers, i, length, sum);
        sum += next;
    }
}
#endif

static FRAME_TARGET void
sum_steps(void *numbers, int32 count, int length, const Scale *scale, uint64 first)
{
    SPECIALIZE_LENGTH(sum_steps_of, length, numbers, count, scale, first);
}

/*
 * Few processors convert a vector of 64-bit integers. But the floats from 2^52 to 2^53 are the
 * integers, so a number under 2^51 can be added to the bits of the one in their middle.
 */
FRAME_INLINE bool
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

FRAME_INLINE void
lanes_divide_small(const int32 *digits, int32 count, double power, bool is_float4, void *floats)
{
    const double reciprocal = 1 / power;

    UNROLL(4)
    for (Size i = 0; i < (Size)count; i += FRAME_LANES)
    {
        Doubles quotients =
            quotients_of(DOUBLES_OF(AT(const Signed32, digits + i)), power, reciprocal);

        if (is_float4)
            AT(Floats, (float *)floats + i) = __builtin_convertvector(quotients, Floats);
        else
            AT(Doubles, (double *)floats + i) = quotients;
    }
}

static FRAME_TARGET void
divide_small(const int32 *digits, int32 count, double power, bool is_float4, void *floats)
{
    if (is_float4)
        lanes_divide_small(digits, count, power, true, floats);
    else
        lanes_divide_small(digits, count, power, false, floats);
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

const FrameLoops FRAME_TABLE = {survey, subtract,     to_steps, from_steps, sum_steps,
                                divide, divide_small, widen,    narrow,     FRAME_UNPACKER};
