#include "postgres.h"

#include "kernels/values.h"
#include "packed/stream.h"

static void take_level(Input *input, int32 count, uint64 *numbers, int level);

static void
places_from_gaps(uint64 *places, int32 few, int32 count)
{
    uint64 next = 0;

    for (int32 i = 0; i < few; i++)
    {
        require(places[i] < count - next);
        places[i] += next;
        next = places[i] + 1;
    }
}

void
take_places(Input *input, int32 few, int32 count, uint64 *places)
{
    take_stream(input, few, places);
    places_from_gaps(places, few, count);
}

static pg_noinline void
patch_outliers(Input *input, int32 outliers, int width, int32 count, uint64 *numbers, int level)
{
    uint64 places[BLOCK_ELEMENTS];
    uint64 high_bits[BLOCK_ELEMENTS];

    require(width < 64);
    take_level(input, outliers, places, level + 1);
    places_from_gaps(places, outliers, count);
    take_level(input, outliers, high_bits, level + 1);
    for (int32 i = 0; i < outliers; i++)
        numbers[places[i]] |= high_bits[i] << width;
}

static void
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
    if (is_centred || base != 0 || step != 1)
        kernel_frame_loops->from_steps(numbers, count, base, step, is_centred);
}

static void
take_deltas(Input *input, int32 count, uint64 *numbers, int level)
{
    int32 lag = (int32)take_count(input, 1, count - 1);
    uint64 sum = 0;

    take_level(input, lag, numbers, level + 1);
    take_level(input, count - lag, numbers + lag, level + 1);
    if (lag > 1)
    {
        for (int32 i = lag; i < count; i++)
            numbers[i] += numbers[i - lag];
        return;
    }
    UNROLL(8)
    for (int32 i = 0; i < count; i++)
        numbers[i] = sum += numbers[i];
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
        require(lengths[run] > 0 && lengths[run] <= count - filled);
        for (int32 end = filled + (int32)lengths[run]; filled < end; filled++)
            numbers[filled] = values[run];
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

static void
take_level(Input *input, int32 count, uint64 *numbers, int level)
{
    uint8 encoding;

    Assert(count <= BLOCK_ELEMENTS);
    if (count <= 1)
    {
        if (count == 1)
            numbers[0] = take_signed(input);
        return;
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
        take_bits(input, encoding == STREAM_CENTRED, count, numbers, level);
}

void
take_stream(Input *input, int32 count, uint64 *numbers)
{
    take_level(input, count, numbers, 1);
}
