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

static FRAME_TARGET void
from_steps(uint64 *numbers, int32 count, uint64 base, uint64 step, bool is_centred)
{
    int32 i = 0;

    for (; i + FRAME_LANES <= count; i += FRAME_LANES)
    {
        Numbers next = AT(Numbers, numbers + i);

        if (is_centred)
            next = UNZIGZAG(next);
        if (step != 1)
            next *= step;
        AT(Numbers, numbers + i) = next + base;
    }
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

static FRAME_TARGET void
narrow(const uint64 *numbers, int32 count, int length, void *slots)
{
    int32 i = 0;

    if (length == 4)
        for (; i + FRAME_LANES <= count; i += FRAME_LANES)
            AT(Signed32, (int32 *)slots + i) =
                __builtin_convertvector(AT(const Signed64, numbers + i), Signed32);
    else if (length == 2)
        for (; i + FRAME_LANES <= count; i += FRAME_LANES)
            AT(Signed16, (int16 *)slots + i) = __builtin_convertvector(
                __builtin_convertvector(AT(const Signed64, numbers + i), Signed32), Signed16);
    else if (length == 8)
        memcpy(slots, numbers, (i = count) * sizeof(uint64));
    for (; i < count; i++)
        if (length == 4)
            ((uint32 *)slots)[i] = (uint32)numbers[i];
        else if (length == 2)
            ((uint16 *)slots)[i] = (uint16)numbers[i];
        else
            ((uint8 *)slots)[i] = (uint8)numbers[i];
}

const FrameLoops FRAME_TABLE = {survey, subtract, to_steps,      from_steps,
                                widen,  narrow,   FRAME_UNPACKER};
