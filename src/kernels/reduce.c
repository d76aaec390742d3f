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

/* Which NaN an addition yields depends on the CPU and the compiler, so the standard one is used. */
#define DEFINE_FLOAT_SUM(name, Value, type, Sum, add)                                              \
    Sum name(const Value *values, int32 count)                                                     \
    {                                                                                              \
        Sum lanes[FLOAT_SUM_LANES];                                                                \
                                                                                                   \
        for (int lane = 0; lane < FLOAT_SUM_LANES; lane++)                                         \
            lanes[lane] = -0.0F;                                                                   \
        for (int32 start = 0; start < count; start += CHUNK_LENGTH)                                \
            kernel_scan_loops[type].add(values + start, begin_chunk(start, count), lanes);         \
        for (int distance = FLOAT_SUM_LANES / 2; distance > 0; distance /= 2)                      \
            for (int lane = 0; lane < distance; lane++)                                            \
                lanes[lane] += lanes[lane + distance];                                             \
        return isnan(lanes[0]) ? NAN : lanes[0];                                                   \
    }

DEFINE_FLOAT_SUM(kernel_sum_float4, float4, KERNEL_FLOAT32, float4, add_to_lanes)
DEFINE_FLOAT_SUM(kernel_sum_float4_widened, float4, KERNEL_FLOAT32, float8, add_to_float8_lanes)
DEFINE_FLOAT_SUM(kernel_sum_float8, float8, KERNEL_FLOAT64, float8, add_to_lanes)
