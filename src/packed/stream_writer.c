/* Chooses the encodings of a stream, each at most once on the way down, and writes them. */
#include "postgres.h"

#include "kernels/values.h"
#include "packed/frame.h"
#include "packed/stream.h"

/* What a stream may still be made of. */
#define MAY_REPEAT 0x01 /* deltas from a cycle before */
#define MAY_SUBTRACT 0x02
#define MAY_RUN 0x04
#define MAY_LOOK_UP 0x08
#define MAY_PATCH 0x10
#define MAY_PATCH_TWICE 0x20
#define MAY_DO_ANYTHING 0x3f

/* Beside those, for put_quick_stream. */
#define QUICK 0x40

#define MAY_ONLY_PATCH(may) (MAY_PATCH | MAY_PATCH_TWICE | ((may)&QUICK))

/* In bits: what an encoding has to save to be worth a level. */
#define LEVEL_COST 48

typedef struct Choice
{
    StreamEncoding encoding; /* STREAM_OFFSETS stands for either kind of frame */
    BitFrame frame;
    int64 cost;
} Choice;

static void put_level(Output *output, const uint64 *numbers, int32 count, int may);
static int64 estimate_level(const uint64 *numbers, int32 count, int may);

/* Without a branch. Leaves in ends the index after each run. */
static int32
split_into_runs(const uint64 *numbers, int32 count, uint64 *values, uint64 *ends)
{
    int32 run = 0;

    Assert(count > 0);
    for (int32 i = 0; i < count; i++)
    {
        run += i > 0 && numbers[i] != numbers[i - 1];
        values[run] = numbers[i];
        ends[run] = i + 1;
    }
    return run + 1;
}

static pg_noinline int64
estimate_runs(const uint64 *numbers, int32 count, int may)
{
    uint64 values[BLOCK_ELEMENTS];
    uint64 ends[BLOCK_ELEMENTS];
    int32 runs = split_into_runs(numbers, count, values, ends);

    return 2 * LEVEL_COST + estimate_level(values, runs, may & ~(MAY_RUN | MAY_REPEAT)) +
           runs * (log2_of_ratio(count, runs) + 24) / 16;
}

/* The distinct numbers, in the order in which they first come. */
typedef struct Census
{
    uint16 buckets[2 * BLOCK_ELEMENTS]; /* an entry, counting from 1 */
    int bucket_bits;
    int32 entries;
    uint64 values[BLOCK_ELEMENTS];
    uint16 uses[BLOCK_ELEMENTS];
} Census;

static void
census_start(Census *census, int32 count)
{
    census->bucket_bits = bit_length(2 * count - 1);
    census->entries = 0;
    memset(census->buckets, 0, sizeof(uint16) << census->bucket_bits);
}

static inline int32
census_add(Census *census, uint64 number)
{
    uint32 bucket =
        (number ^ number >> 29) * UINT64CONST(0x9e3779b97f4a7c15) >> (64 - census->bucket_bits);
    int32 entry;

    while ((entry = census->buckets[bucket] - 1) >= 0 && census->values[entry] != number)
        bucket = (bucket + 1) & ((1U << census->bucket_bits) - 1);
    if (entry < 0)
    {
        entry = census->entries++;
        census->buckets[bucket] = (uint16)census->entries;
        census->values[entry] = number;
        census->uses[entry] = 0;
    }
    census->uses[entry]++;
    return entry;
}

/* The numbers that a sample has just once tell how many more the rest will bring. */
static pg_noinline int64
estimate_dictionary(const uint64 *numbers, int32 count, const BitFrame *frame)
{
    int32 stride = sample_stride(count);
    int32 samples = (count + stride - 1) / stride;
    int64 seen_once = 0;
    int64 entropy = 0;
    int64 value_bits = 0;
    int64 entries;
    Census census;

    census_start(&census, 2 * samples > BLOCK_ELEMENTS ? samples : 2 * samples);
    for (int32 i = 0; i < count; i += stride)
        census_add(&census, numbers[i]);
    Assert(census.entries > 0);
    if (census.entries > samples * 7 / 8)
        return PG_INT64_MAX;
    for (int32 entry = 0; entry < census.entries; entry++)
    {
        seen_once += census.uses[entry] == 1;
        entropy += census.uses[entry] * log2_of_ratio(samples, census.uses[entry]);
        value_bits += bit_length(steps_to(&frame->steps, census.values[entry])) + 2;
    }
    entries = census.entries + seen_once * (stride - 1) / 2;
    return 2 * LEVEL_COST + value_bits * entries / census.entries +
           Min((int64)count * bit_length(entries - 1),
               (entropy + seen_once * log2_of_ratio(stride, 1)) * stride / 16 + count);
}

/* Among all but deltas. */
static Choice
choose(const uint64 *numbers, int32 count, int may)
{
    Outliers allowed = !(may & MAY_PATCH) ? NO_OUTLIERS
                       : (may & QUICK)    ? FEW_OUTLIERS
                                          : ANY_OUTLIERS;
    Choice best = {.encoding = STREAM_OFFSETS, .frame = frame_for(numbers, count, allowed)};
    int64 cost;

    best.cost = best.frame.cost;
    if ((may & MAY_RUN) && best.cost > 3 * LEVEL_COST && best.frame.runs <= count / 2 &&
        (cost = estimate_runs(numbers, count, may)) <
            best.cost - ((may & QUICK) ? best.cost / 5 : 0))
        best = (Choice){STREAM_RUNS, best.frame, cost};

    /* A dictionary is slower both ways, so it has to save more. */
    if ((may & MAY_LOOK_UP) && best.cost > 2 * count + 3 * LEVEL_COST &&
        (cost = estimate_dictionary(numbers, count, &best.frame)) <
            best.cost - best.cost / ((may & QUICK) ? 5 : 16))
        best = (Choice){STREAM_DICTIONARY, best.frame, cost};
    return best;
}

static inline void
gaps_from_places(uint64 *places, int32 few)
{
    for (int32 i = few - 1; i > 0; i--)
        places[i] -= places[i - 1] + 1;
}

void
put_places(Output *output, uint64 *places, int32 few)
{
    gaps_from_places(places, few);
    put_stream(output, places, few);
}

static pg_noinline void
put_bits(Output *output, const uint64 *numbers, int32 count, BitFrame frame, int may)
{
    uint64 bits[BLOCK_ELEMENTS];
    uint64 places[BLOCK_ELEMENTS];
    uint64 greatest = mask_of(frame.width);
    int may_below = (may & MAY_PATCH_TWICE) ? MAY_PATCH | (may & QUICK) : 0;
    int32 outliers = 0;

    kernel_frame_loops->to_steps(numbers, count, frame.steps, bits);
    UNROLL(4)
    for (int32 i = 0; i < count; i++)
    {
        places[outliers] = i;
        outliers += bits[i] > greatest;
    }
    put_byte(output, frame.steps.is_centred ? STREAM_CENTRED : STREAM_OFFSETS);
    put_signed(output, frame.steps.least + frame.steps.centre * frame.step);
    put_varint(output, frame.step);
    put_varint(output, frame.width);
    put_varint(output, outliers);
    kernel_pack_bits(bits, count, frame.width,
                     output_room(output, packed_bits_size(count, frame.width) + sizeof(uint64)));
    output->size += packed_bits_size(count, frame.width);

    for (int32 i = 0; i < outliers; i++)
        bits[i] = bits[places[i]] >> frame.width;
    gaps_from_places(places, outliers);
    put_level(output, places, outliers, may_below);
    put_level(output, bits, outliers, may_below);
}

static pg_noinline void
put_runs(Output *output, const uint64 *numbers, int32 count, int may)
{
    uint64 values[BLOCK_ELEMENTS];
    uint64 lengths[BLOCK_ELEMENTS];
    int32 runs = split_into_runs(numbers, count, values, lengths);

    for (int32 run = runs - 1; run > 0; run--)
        lengths[run] -= lengths[run - 1];
    put_byte(output, STREAM_RUNS);
    put_varint(output, runs);
    put_level(output, values, runs, may & ~(MAY_RUN | MAY_REPEAT));
    put_level(output, lengths, runs, MAY_ONLY_PATCH(may));
}

void
rank_by_uses(const uint16 *uses, int32 count, uint16 *ranks)
{
    uint16 next_rank[BLOCK_ELEMENTS + 1];
    int32 most = 0;
    int32 ranked = 0;

    for (int32 entry = 0; entry < count; entry++)
        most = Max(most, uses[entry]);
    memset(next_rank, 0, (most + 1) * sizeof(uint16));
    for (int32 entry = 0; entry < count; entry++)
        next_rank[uses[entry]]++;
    for (int32 use = most; use > 0; use--)
    {
        ranked += next_rank[use];
        next_rank[use] = (uint16)(ranked - next_rank[use]);
    }
    for (int32 entry = 0; entry < count; entry++)
        ranks[entry] = next_rank[uses[entry]]++;
}

/* The most used entries get the least indexes, and so the others can be outliers. */
static pg_noinline void
put_dictionary(Output *output, const uint64 *numbers, int32 count, int may)
{
    uint64 indexes[BLOCK_ELEMENTS];
    uint64 values[BLOCK_ELEMENTS];
    uint16 ranks[BLOCK_ELEMENTS];
    Census census;

    census_start(&census, count);
    for (int32 i = 0; i < count; i++)
        indexes[i] = census_add(&census, numbers[i]);
    rank_by_uses(census.uses, census.entries, ranks);
    for (int32 entry = 0; entry < census.entries; entry++)
        values[ranks[entry]] = census.values[entry];
    for (int32 i = 0; i < count; i++)
        indexes[i] = ranks[indexes[i]];
    put_byte(output, STREAM_DICTIONARY);
    put_varint(output, census.entries);
    put_level(output, values, census.entries, MAY_ONLY_PATCH(may));
    put_level(output, indexes, count, may & (MAY_ONLY_PATCH(may) | MAY_RUN));
}

static void
put_choice(Output *output, const uint64 *numbers, int32 count, const Choice *choice, int may)
{
    Size start = output->size;

    if (choice->encoding == STREAM_RUNS)
        put_runs(output, numbers, count, may);
    else if (choice->encoding == STREAM_DICTIONARY)
        put_dictionary(output, numbers, count, may);
    if (choice->encoding == STREAM_OFFSETS ||
        (int64)(output->size - start) * 8 > choice->frame.cost * 17 / 16 + LEVEL_COST)
    {
        output->size = start;
        put_bits(output, numbers, count, choice->frame, may);
    }
}

/* The length of a cycle that the numbers mostly repeat, or 0. */
static int32
cycle_in(const uint64 *numbers, int32 count)
{
    int tries = 0;

    for (int32 lag = 2; lag <= count / 2 && tries < 8; lag++)
    {
        int misses = 0;

        if (numbers[lag] != numbers[0] || numbers[lag + 1] != numbers[1] ||
            numbers[lag] == numbers[lag - 1])
            continue;
        tries++;
        for (int32 i = 0; i < 32; i++)
        {
            int32 place = i * (count - lag) / 32;

            misses += numbers[place] != numbers[place + lag];
        }
        if (misses <= 2)
            return lag;
    }
    return 0;
}

/* A choice, and the deltas that it is for if lag is not 0. */
typedef struct Plan
{
    Choice choice;
    int32 lag;
    int may;
    uint64 deltas[BLOCK_ELEMENTS];
} Plan;

static void
try_deltas(Plan *plan, const uint64 *numbers, int32 count, int32 lag, int may)
{
    int may_below = may & ~(MAY_SUBTRACT | MAY_REPEAT);
    Choice choice;

    kernel_frame_loops->subtract(numbers, count, lag, plan->deltas);
    choice = choose(plan->deltas, count - lag, may_below);
    choice.cost += LEVEL_COST + plan->choice.cost * lag / count;
    if (choice.cost < plan->choice.cost)
    {
        plan->choice = choice;
        plan->lag = lag;
        plan->may = may_below;
    }
    else if (plan->lag > 0)
        kernel_frame_loops->subtract(numbers, count, plan->lag, plan->deltas);
}

static void
make_plan(Plan *plan, const uint64 *numbers, int32 count, int may)
{
    int32 cycle;

    plan->choice = choose(numbers, count, may);
    plan->lag = 0;
    plan->may = may;
    if ((may & MAY_SUBTRACT) && count > 3 && plan->choice.cost > 3 * LEVEL_COST)
        try_deltas(plan, numbers, count, 1, may);
    if ((may & MAY_REPEAT) && plan->choice.cost > 6 * LEVEL_COST &&
        (cycle = cycle_in(numbers, count)) > 0)
        try_deltas(plan, numbers, count, cycle, may);
}

static int64
estimate_level(const uint64 *numbers, int32 count, int may)
{
    Plan plan;

    if (count <= 1)
        return LEVEL_COST;
    make_plan(&plan, numbers, count, may);
    return plan.choice.cost;
}

static void
put_level(Output *output, const uint64 *numbers, int32 count, int may)
{
    Plan plan;

    if (count <= 1)
    {
        if (count == 1)
            put_signed(output, numbers[0]);
        return;
    }
    make_plan(&plan, numbers, count, may);
    if (plan.lag > 0)
    {
        put_byte(output, STREAM_DELTAS);
        put_varint(output, plan.lag);
        put_level(output, numbers, plan.lag, may & ~MAY_REPEAT);
    }
    put_choice(output, plan.lag > 0 ? plan.deltas : numbers, count - plan.lag, &plan.choice,
               plan.may);
}

int64
estimate_stream(const uint64 *numbers, int32 count)
{
    return estimate_level(numbers, count, MAY_DO_ANYTHING);
}

void
put_stream(Output *output, const uint64 *numbers, int32 count)
{
    put_level(output, numbers, count, MAY_DO_ANYTHING);
}

void
put_quick_stream(Output *output, const uint64 *numbers, int32 count)
{
    put_level(output, numbers, count, MAY_DO_ANYTHING | QUICK);
}
