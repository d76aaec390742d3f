/*
 * Minimum, maximum and sums.
 */
#include "postgres.h"

#include <math.h>

#include "kernels/values.h"
#include "kernels/variant.h"

/* The values that tie with other bit patterns: the zeros and the NaNs. */
KERNEL_INLINE bool
rank_is_shared(KernelType type, int64 rank)
{
    return kernel_is_float(type) && (rank == 0 || rank == rank_of_bits(type, -1));
}

/* The loops break ties anyhow, so they tell only in which chunks the equals of the value lie. */
typedef struct Extreme
{
    int64 value; /* in its first bytes */
    int64 rank;
    int32 first; /* none is before this index */
    int32 last;  /* or after this one */
} Extreme;

KERNEL_INLINE bool
beats(int64 rank, int64 other, bool greatest)
{
    return greatest ? rank > other : rank < other;
}

/* Counting the zeros is cheaper than giving each value its flag. */
KERNEL_INLINE int64
extreme_of_chunk(KernelType type, const void *values, const bool *flags, int32 count, bool greatest)
{
    const ScanLoops *loops = &kernel_scan_loops[type];
    int64 value = 0;
    int32 zeros;

    if (flags == NULL)
    {
        (greatest ? loops->max : loops->min)(values, count, &value);
        return value;
    }
    zeros = loops->nonzero_extreme(values, count, greatest, &value);
    return beats(0, get_rank(type, &value, 0), greatest) && zeros > count_nulls(flags, count)
               ? 0
               : value;
}

KERNEL_INLINE Extreme
find_extreme(KernelType type, const void *values, const bool *flags, int32 count, bool greatest)
{
    Extreme best = {0};

    Assert(count > 0);
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int32 length = begin_chunk(start, count);
        int64 value = extreme_of_chunk(type, value_address(type, values, start),
                                       flags != NULL ? flags + start : NULL, length, greatest);
        int64 rank = get_rank(type, &value, 0);

        if (start == 0 || beats(rank, best.rank, greatest))
            best = (Extreme){.value = value, .rank = rank, .first = start};
        if (rank == best.rank)
            best.last = start + length - 1;
    }
    return best;
}

/* From an index on, by steps of 1 or -1. There is such a value. */
KERNEL_INLINE int32
next_of_rank(KernelType type, const void *values, const bool *flags, int64 rank, int32 index,
             int step)
{
    for (; (get_rank(type, values, index) != rank) | (flags != NULL && flags[index]); index += step)
        if (unlikely(index % CHUNK_LENGTH == 0))
            CHECK_FOR_INTERRUPTS();
    return index;
}

void
kernel_extreme(KernelType type, const void *values, const bool *flags, int32 count, bool greatest,
               void *result)
{
    Extreme best = find_extreme(type, values, flags, count, greatest);
    int64 bits = get_bits(type, &best.value, 0);

    if (rank_is_shared(type, best.rank))
        bits = get_bits(type, values,
                        SPECIALIZE(next_of_rank, type, values, flags, best.rank, best.last, -1));
    set_bits(type, result, 0, bits);
}

int32
kernel_first_extreme(KernelType type, const void *values, const bool *flags, int32 count,
                     bool greatest)
{
    Extreme best = find_extreme(type, values, flags, count, greatest);

    if (flags != NULL && best.rank == 0)
        return SPECIALIZE(next_of_rank, type, values, flags, 0, best.first, 1);
    return best.first + kernel_find(type, value_address(type, values, best.first),
                                    count - best.first, &best.value);
}

void
kernel_min(KernelType type, const void *values, int32 count, void *result)
{
    kernel_extreme(type, values, NULL, count, false, result);
}

void
kernel_max(KernelType type, const void *values, int32 count, void *result)
{
    kernel_extreme(type, values, NULL, count, true, result);
}

int128
kernel_sum_integers(KernelType type, const void *values, int32 count)
{
    int128 sum = 0;

    Assert(!kernel_is_float(type));
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
        kernel_scan_loops[type].add_exactly(value_address(type, values, start),
                                            begin_chunk(start, count), &sum);
    return sum;
}

StaticAssertDecl(CHUNK_LENGTH % FLOAT_SUM_LANES == 0, "every chunk must start at lane 0");

void
kernel_sum_start(FloatSum *sum, KernelType type, bool is_widened)
{
    sum->type = type;
    sum->is_narrow = type == KERNEL_FLOAT32 && !is_widened;
    for (int lane = 0; lane < FLOAT_SUM_LANES; lane++)
        if (sum->is_narrow)
            sum->lanes.narrow[lane] = -0.0F;
        else
            sum->lanes.wide[lane] = -0.0;
}

void
kernel_sum_add(FloatSum *sum, const void *values, int32 count)
{
    const ScanLoops *loops = &kernel_scan_loops[sum->type];

    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
        (sum->type == KERNEL_FLOAT32 && !sum->is_narrow ? loops->add_to_float8_lanes
                                                        : loops->add_to_lanes)(
            value_address(sum->type, values, start), begin_chunk(start, count), &sum->lanes);
}

#define FOLD(lanes)                                                                                \
    for (int distance = FLOAT_SUM_LANES / 2; distance > 0; distance /= 2)                          \
        for (int lane = 0; lane < distance; lane++)                                                \
    (lanes)[lane] += (lanes)[lane + distance]

/* Which NaN an addition yields depends on the CPU and the compiler, so the standard one is used. */
float8
kernel_sum_finish(FloatSum *sum)
{
    float8 result;

    if (sum->is_narrow)
        FOLD(sum->lanes.narrow);
    else
        FOLD(sum->lanes.wide);
    result = sum->is_narrow ? sum->lanes.narrow[0] : sum->lanes.wide[0];
    return isnan(result) ? NAN : result;
}

static inline float8
sum_at_once(KernelType type, bool is_widened, const void *values, int32 count)
{
    FloatSum sum;

    kernel_sum_start(&sum, type, is_widened);
    kernel_sum_add(&sum, values, count);
    return kernel_sum_finish(&sum);
}

float4
kernel_sum_float4(const float4 *values, int32 count)
{
    return (float4)sum_at_once(KERNEL_FLOAT32, false, values, count);
}

float8
kernel_sum_float4_widened(const float4 *values, int32 count)
{
    return sum_at_once(KERNEL_FLOAT32, true, values, count);
}

float8
kernel_sum_float8(const float8 *values, int32 count)
{
    return sum_at_once(KERNEL_FLOAT64, false, values, count);
}
