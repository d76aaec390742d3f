#include "postgres.h"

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

/* What turns the numbers that bits hold into those of the stream. */
typedef struct Frame
{
    uint64 base;
    uint64 step;
    bool is_centred;
} Frame;

static Frame
take_bits(Input *input, bool is_centred, int32 count, uint64 *numbers, int level)
{
    uint64 base = unzigzag(take_varint(input));
    uint64 step = take_varint(input);
    int width = (int)take_count(input, 0, 64);
    int32 outliers = (int32)take_count(input, 0, count);
    Size available = input->end - input->next;

    kernel_unpack_bits(take_bytes(input, packed_bits_size(count, width)), available, width, count,
                       numbers);
    if (outliers > 0)
        patch_outliers(input, outliers, width, count, numbers, level);
    return (Frame){base, step, is_centred};
}

static void
apply_frame(Frame frame, int32 count, uint64 *numbers)
{
    if (frame.is_centred)
        for (int32 i = 0; i < count; i++)
            numbers[i] = frame.base + frame.step * unzigzag(numbers[i]);
    else if (frame.base != 0 || frame.step != 1)
        for (int32 i = 0; i < count; i++)
            numbers[i] = frame.base + frame.step * numbers[i];
}

/* The commonest stream of all, in one pass: each number is the one before plus some bits. */
static void
add_up_bits(Input *input, int32 count, uint64 *numbers, int level)
{
    bool is_centred = take_byte(input) == STREAM_CENTRED;
    Frame frame = take_bits(input, is_centred, count - 1, numbers + 1, level);
    uint64 sum = numbers[0];

    if (is_centred)
        for (int32 i = 1; i < count; i++)
            numbers[i] = sum += frame.base + frame.step * unzigzag(numbers[i]);
    else
        for (int32 i = 1; i < count; i++)
            numbers[i] = sum += frame.base + frame.step * numbers[i];
}

static void
take_deltas(Input *input, int32 count, uint64 *numbers, int level)
{
    int32 lag = (int32)take_count(input, 1, count - 1);

    take_level(input, lag, numbers, level + 1);
    if (lag == 1 && count > 2 && level < STREAM_MOST_LEVELS && input->next < input->end &&
        *input->next <= STREAM_CENTRED)
    {
        add_up_bits(input, count, numbers, level + 1);
        return;
    }
    take_level(input, count - lag, numbers + lag, level + 1);
    if (lag == 1)
        for (uint64 i = 1, sum = numbers[0]; i < count; i++)
            numbers[i] = sum += numbers[i];
    else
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
            numbers[0] = unzigzag(take_varint(input));
        return;
    }
    encoding = take_byte(input);
    require(level <= STREAM_MOST_LEVELS && encoding < STREAM_ENCODING_COUNT);
    if (encoding == STREAM_DELTAS)
        take_deltas(input, count, numbers, level);
    else if (encoding == STREAM_RUNS)
        take_runs(input, count, numbers, level);
    else if (encoding == STREAM_DICTIONARY)
        take_dictionary(input, count, numbers, level);
    else
        apply_frame(take_bits(input, encoding == STREAM_CENTRED, count, numbers, level), count,
                    numbers);
}

void
take_stream(Input *input, int32 count, uint64 *numbers)
{
    take_level(input, count, numbers, 1);
}
