/*
 * The FrameLoops of one variant. The including file defines FRAME_TABLE, FRAME_TARGET, FRAME_LANES
 * and FRAME_UNPACKER.
 */
#include "kernels/bits.h"
#include "kernels/frames.h"
#include "kernels/values.h"

#define VECTOR_OF(type) type __attribute__((vector_size(FRAME_LANES * sizeof(type)), aligned(1)))

typedef VECTOR_OF(uint64) Numbers;
typedef VECTOR_OF(int64) Signed64;
typedef VECTOR_OF(int32) Signed32;
typedef VECTOR_OF(int16) Signed16;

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

    if (step == 1)
        i = is_centred ? lanes_from_steps(numbers, count, base, 1, true)
                       : lanes_from_steps(numbers, count, base, 1, false);
    else
        i = is_centred ? lanes_from_steps(numbers, count, base, step, true)
                       : lanes_from_steps(numbers, count, base, step, false);
    for (; i < count; i++)
        numbers[i] = base + step * (is_centred ? UNZIGZAG(numbers[i]) : numbers[i]);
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

const FrameLoops FRAME_TABLE = {survey, subtract, to_steps,      from_steps,
                                widen,  narrow,   FRAME_UNPACKER};
