#include "postgres.h"

#include "kernels/values.h"
#include "packed/stream.h"

#define FILLED_AT_ONCE 8

static void take_level(Input *input, int32 count, uint64 *numbers, int level);

void
take_places(Input *input, int32 few, int32 count, uint64 *places)
{
    uint64 next = 0;

    take_stream(input, few, places);
    for (int32 i = 0; i < few; i++)
    {
        require(places[i] < count - next);
        places[i] += next;
        next = places[i] + 1;
    }
}

static pg_noinline void
patch_outliers(Input *input, int32 outliers, int width, int32 count, uint64 *numbers, int level)
{
    uint64 gaps[BLOCK_ELEMENTS];
    uint64 high_bits[BLOCK_ELEMENTS];
    uint64 place = 0;

    require(width < 64);
    take_level(input, outliers, gaps, level + 1);
    take_level(input, outliers, high_bits, level + 1);
    UNROLL(2)
    for (int32 i = 0; i < outliers; i++)
    {
        require(gaps[i] < count - place);
        place += gaps[i];
        numbers[place++] |= high_bits[i] << width;
    }
}

/* What turns the numbers of a frame from steps into themselves. */
typedef struct Scale
{
    uint64 base;
    uint64 step;
    bool is_centred;
} Scale;

static const Scale unscaled = {.step = 1};

static Scale
take_bits(Input *input, bool is_centred, int32 count, uint64 *numbers, int level)
{
    uint64 base = take_signed(input);
    uint64 step = take_varint(input);
    int width = (int)take_count(input, 0, 64);
    int32 outliers = (int32)take_count(input, 0, count);
    Size available = input->end - input->next;

    kernel_frame_loops->unpack_bits(take_bytes(input, packed_bits_size(count, width)), available,
                                    width, count, numbers);
    if (outliers > 0)
        patch_outliers(input, outliers, width, count, numbers, level);
    return (Scale){base, step, is_centred};
}

static Scale take_steps(Input *input, int32 count, uint64 *numbers, int level);

static void
take_deltas(Input *input, int32 count, uint64 *numbers, int level)
{
    int32 lag = (int32)take_count(input, 1, count - 1);
    Scale scale;

    take_level(input, lag, numbers, level + 1);
    if (lag == 1)
    {
        scale = take_steps(input, count - 1, numbers + 1, level + 1);
        kernel_frame_loops->sum_steps(numbers + 1, count - 1, scale.base, scale.step,
                                      scale.is_centred, numbers[0]);
        return;
    }
    take_level(input, count - lag, numbers + lag, level + 1);
    UNROLL(4)
    for (int32 i = lag; i < count; i++)
        numbers[i] += numbers[i - lag];
}

static pg_noinline void
take_runs(Input *input, int32 count, uint64 *numbers, int level)
{
    int32 runs = (int32)take_count(input, 1, count);
    uint64 values[BLOCK_ELEMENTS];
    uint64 lengths[BLOCK_ELEMENTS];
    int32 filled = 0;

    take_level(input, runs, values, level + 1);
    take_level(input, runs, lengths, level + 1);
    for (int32 run = 0; run < runs; run++)
    {
        uint64 value = values[run];
        int32 end;

        require(lengths[run] > 0 && lengths[run] <= count - filled);
        end = filled + (int32)lengths[run];

        /* The next run overwrites what is written past the end of this one. */
        for (; filled < end && filled + FILLED_AT_ONCE <= count; filled += FILLED_AT_ONCE)
        {
            UNROLL(8)
            for (int i = 0; i < FILLED_AT_ONCE; i++)
                numbers[filled + i] = value;
        }
        for (; filled < end; filled++)
            numbers[filled] = value;
        filled = end;
    }
    require(filled == count);
}

static pg_noinline void
take_dictionary(Input *input, int32 count, uint64 *numbers, int level)
{
    int32 entries = (int32)take_count(input, 1, count);
    uint64 values[BLOCK_ELEMENTS];

    take_level(input, entries, values, level + 1);
    take_level(input, count, numbers, level + 1);
    UNROLL(4)
    for (int32 i = 0; i < count; i++)
    {
        require(numbers[i] < entries);
        numbers[i] = values[numbers[i]];
    }
}

/* Leaves the last pass of a frame to the caller, who may have one to join it with. */
static Scale
take_steps(Input *input, int32 count, uint64 *numbers, int level)
{
    uint8 encoding;

    Assert(count <= BLOCK_ELEMENTS);
    if (count <= 1)
    {
        if (count == 1)
            numbers[0] = take_signed(input);
        return unscaled;
    }
    encoding = take_byte(input);
    if (encoding >= STREAM_ENCODING_COUNT)
        refuse_unknown();
    require(level <= STREAM_MOST_LEVELS);
    if (encoding == STREAM_DELTAS)
        take_deltas(input, count, numbers, level);
    else if (encoding == STREAM_RUNS)
        take_runs(input, count, numbers, level);
    else if (encoding == STREAM_DICTIONARY)
        take_dictionary(input, count, numbers, level);
    else
        return take_bits(input, encoding == STREAM_CENTRED, count, numbers, level);
    return unscaled;
}

static void
take_level(Input *input, int32 count, uint64 *numbers, int level)
{
    Scale scale = take_steps(input, count, numbers, level);

    kernel_frame_loops->from_steps(numbers, count, scale.base, scale.step, scale.is_centred);
}

void
take_stream(Input *input, int32 count, uint64 *numbers)
{
    take_level(input, count, numbers, 1);
}
