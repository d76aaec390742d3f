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

KERNEL_INLINE void
find_extreme(KernelType type, const void *values, int32 count, bool greatest, void *result)
{
    const ScanLoops *loops = &kernel_scan_loops[type];
    int64 best_rank = greatest ? PG_INT64_MIN : PG_INT64_MAX;
    int32 last = 0;

    Assert(count > 0);
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int32 length = begin_chunk(start, count);
        int64 candidate;
        int64 rank;

        (greatest ? loops->max : loops->min)(value_address(type, values, start), length,
                                             &candidate);
        rank = get_rank(type, &candidate, 0);
        if (greatest ? rank >= best_rank : rank <= best_rank)
        {
            best_rank = rank;
            last = start + length - 1;
            set_bits(type, result, 0, get_bits(type, &candidate, 0));
        }
    }

    /* The loops break ties anyhow. The winner is in the last chunk that had the best rank. */
    if (rank_is_shared(type, best_rank))
    {
        while (get_rank(type, values, last) != best_rank)
            last--;
        set_bits(type, result, 0, get_bits(type, values, last));
    }
}

void
kernel_min(KernelType type, const void *values, int32 count, void *result)
{
    find_extreme(type, values, count, false, result);
}

void
kernel_max(KernelType type, const void *values, int32 count, void *result)
{
    find_extreme(type, values, count, true, result);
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
