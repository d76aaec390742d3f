/*
 * Sums and products wrap round, so their low bytes follow from those of their operands. A stream of
 * narrow elements is therefore read in lanes of their length, of which a vector has more. What
 * cannot be read so is read anew in 64 bits.
 */
#include "postgres.h"

#include "kernels/values.h"
#include "packed/stream.h"

#define FILLED_AT_ONCE 32

#define NO_LIMIT PG_UINT64_MAX

/* How a stream is to be read. With a length of 8 and NO_LIMIT, any stream can be. */
typedef struct Lanes
{
    int length;
    int level;
    uint64 limit; /* how far from zero the numbers may be */
} Lanes;

static inline Lanes
wide_below(Lanes lanes)
{
    return (Lanes){sizeof(uint64), lanes.level + 1, NO_LIMIT};
}

static inline bool
is_within(uint64 base, uint128 spread, uint64 limit)
{
    return limit == NO_LIMIT || Min(base, 0 - base) + spread <= limit;
}

/* These return false if the stream cannot be read in the lanes. */
static bool take_level(Input *input, int32 count, Lanes lanes, void *numbers);
static bool take_steps(Input *input, int32 count, Lanes lanes, void *numbers, Scale *scale);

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

static pg_attribute_always_inline uint64
patch(int length, const uint64 *gaps, const uint64 *high_bits, int32 outliers, int width,
      int32 count, char *numbers)
{
    uint64 unit = (uint64)1 << width;
    uint64 left = count;
    uint64 all = 0;

    UNROLL(4)
    for (int32 i = 0; i < outliers; i++)
    {
        uint64 gap = gaps[i];
        uint64 bits = high_bits[i] * unit;

        require(gap < left);
        left -= gap + 1;
        numbers += (gap + 1) * length;
        store_number(numbers - length, 0, length, load_number(numbers - length, 0, length) | bits);
        all |= bits;
    }
    return all;
}

/* Returns all the bits that it set. */
static pg_noinline uint64
patch_outliers(Input *input, int32 outliers, int width, int32 count, Lanes lanes, void *numbers)
{
    uint64 gaps[BLOCK_ELEMENTS] STREAM_ALIGNED;
    uint64 high_bits[BLOCK_ELEMENTS] STREAM_ALIGNED;

    require(width < 64);
    take_level(input, outliers, wide_below(lanes), gaps);
    take_level(input, outliers, wide_below(lanes), high_bits);
    return SPECIALIZE_LENGTH(patch, lanes.length, gaps, high_bits, outliers, width, count, numbers);
}

static bool
take_bits(Input *input, int32 count, Lanes lanes, void *numbers, Scale *scale)
{
    int width;
    int32 outliers;
    Size available;
    uint64 greatest;

    scale->base = take_signed(input);
    scale->step = take_varint(input);
    width = (int)take_count(input, 0, 64);
    outliers = (int32)take_count(input, 0, count);
    available = input->end - input->next;
    greatest = mask_of(width);
    if (width > widest_for(lanes.length) ||
        !is_within(scale->base, (uint128)greatest * scale->step, lanes.limit))
        return false;
    kernel_frame_loops->unpack_bits(take_bytes(input, packed_bits_size(count, width)), available,
                                    width, count, lanes.length, numbers);
    if (outliers == 0)
        return true;
    greatest |= patch_outliers(input, outliers, width, count, lanes, numbers);
    return greatest <= mask_of(8 * lanes.length) &&
           is_within(scale->base, (uint128)greatest * scale->step, lanes.limit);
}

static pg_noinline void
take_cycles(Input *input, int32 count, int32 lag, Lanes lanes, uint64 *numbers)
{
    uint64 deltas[BLOCK_ELEMENTS] STREAM_ALIGNED;

    take_level(input, lag, wide_below(lanes), numbers);
    take_level(input, count - lag, wide_below(lanes), deltas);
    UNROLL(4)
    for (int32 i = 0; i < count - lag; i++)
        numbers[i + lag] = numbers[i] + deltas[i];
}

static bool
take_deltas(Input *input, int32 count, Lanes lanes, void *numbers)
{
    int32 lag = (int32)take_count(input, 1, count - 1);
    Lanes below = {lanes.length, lanes.level + 1,
                   lanes.limit == NO_LIMIT ? NO_LIMIT : lanes.limit / 2 / BLOCK_ELEMENTS};
    uint64 first;
    Scale scale;

    if (lag > 1)
    {
        if (lanes.length < sizeof(uint64))
            return false;
        take_cycles(input, count, lag, lanes, numbers);
        return true;
    }
    first = take_signed(input);
    if (!is_within(first, lanes.limit / 2, lanes.limit) ||
        !take_steps(input, count - 1, below, numbers, &scale))
        return false;

    /* No sum takes in this one, but a checker of undefined values cannot tell. */
    store_number(numbers, count - 1, lanes.length, 0);
    kernel_frame_loops->sum_steps(numbers, count, lanes.length, &scale, first);
    return true;
}

static pg_noinline bool
take_runs(Input *input, int32 count, Lanes lanes, char *numbers)
{
    int32 runs = (int32)take_count(input, 1, count);
    uint64 values[BLOCK_ELEMENTS] STREAM_ALIGNED;
    uint64 lengths[BLOCK_ELEMENTS] STREAM_ALIGNED;
    uint64 mask = mask_of(8 * lanes.length);
    uint64 each_lane = PG_UINT64_MAX / mask;
    const char *last_whole = numbers + BLOCK_ELEMENTS * lanes.length - FILLED_AT_ONCE;
    uint64 left = count;

    take_level(input, runs, wide_below(lanes), values);
    take_level(input, runs, wide_below(lanes), lengths);
    for (int32 run = 0; run < runs; run++)
    {
        uint64 word = (values[run] & mask) * each_lane;
        char *end;

        require(lengths[run] - 1 < left);
        if (!is_within(values[run], 0, lanes.limit))
            return false;
        left -= lengths[run];
        end = numbers + lengths[run] * lanes.length;

        /* The next run overwrites what is written past the end of this one. */
        for (; numbers < end && numbers <= last_whole; numbers += FILLED_AT_ONCE)
        {
            UNROLL(4)
            for (int i = 0; i < FILLED_AT_ONCE; i += sizeof(word))
                memcpy(numbers + i, &word, sizeof(word));
        }
        for (; numbers < end; numbers += lanes.length)
            store_number(numbers, 0, lanes.length, word);
        numbers = end;
    }
    require(left == 0);
    return true;
}

static pg_attribute_always_inline void
look_up(int length, const uint64 *values, uint64 entries, const uint64 *indexes, int32 count,
        void *numbers)
{
    UNROLL(4)
    for (int32 i = 0; i < count; i++)
    {
        require(indexes[i] < entries);
        store_number(numbers, i, length, values[indexes[i]]);
    }
}

static pg_noinline bool
take_dictionary(Input *input, int32 count, Lanes lanes, void *numbers)
{
    int32 entries = (int32)take_count(input, 1, count);
    uint64 values[BLOCK_ELEMENTS] STREAM_ALIGNED;
    uint64 indexes[BLOCK_ELEMENTS] STREAM_ALIGNED;

    take_level(input, entries, wide_below(lanes), values);
    for (int32 i = 0; lanes.limit != NO_LIMIT && i < entries; i++)
        if (!is_within(values[i], 0, lanes.limit))
            return false;
    take_level(input, count, wide_below(lanes), indexes);
    SPECIALIZE_LENGTH(look_up, lanes.length, values, entries, indexes, count, numbers);
    return true;
}

/* Leaves the last pass of a frame to the caller, who may have one to join it with. */
static bool
take_steps(Input *input, int32 count, Lanes lanes, void *numbers, Scale *scale)
{
    uint8 encoding;

    Assert(count <= BLOCK_ELEMENTS);
    *scale = (Scale){.step = 1};
    if (count <= 1)
    {
        uint64 sole = count == 1 ? take_signed(input) : 0;

        store_number(numbers, 0, lanes.length, sole);
        return is_within(sole, 0, lanes.limit);
    }
    encoding = take_byte(input);
    if (encoding >= STREAM_ENCODING_COUNT)
        refuse_unknown();
    require(lanes.level <= STREAM_MOST_LEVELS);
    if (encoding == STREAM_DELTAS)
        return take_deltas(input, count, lanes, numbers);
    if (encoding == STREAM_RUNS)
        return take_runs(input, count, lanes, numbers);
    if (encoding == STREAM_DICTIONARY)
        return take_dictionary(input, count, lanes, numbers);
    scale->is_centred = encoding == STREAM_CENTRED;
    return take_bits(input, count, lanes, numbers, scale);
}

static bool
take_level(Input *input, int32 count, Lanes lanes, void *numbers)
{
    Scale scale;

    if (!take_steps(input, count, lanes, numbers, &scale))
        return false;
    kernel_frame_loops->from_steps(numbers, count, lanes.length, &scale);
    return true;
}

static bool
take_or_leave(Input *input, int32 count, int length, uint64 limit, void *numbers)
{
    const uint8 *start = input->next;

    if (take_level(input, count, (Lanes){length, 1, limit}, numbers))
        return true;
    input->next = start;
    return false;
}

void
take_stream(Input *input, int32 count, uint64 *numbers)
{
    if (count > 0)
        take_or_leave(input, count, sizeof(uint64), NO_LIMIT, numbers);
}

void
take_low_bytes(Input *input, int32 count, int length, void *numbers)
{
    if (!take_or_leave(input, count, length, NO_LIMIT, numbers))
    {
        uint64 wide[BLOCK_ELEMENTS] STREAM_ALIGNED;

        take_stream(input, count, wide);
        kernel_frame_loops->narrow(wide, count, length, numbers);
    }
}

bool
take_if_small(Input *input, int32 count, int length, void *numbers)
{
    Assert(length < sizeof(uint64));
    return take_or_leave(input, count, length, mask_of(8 * length - 1), numbers);
}
