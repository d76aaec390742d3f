/*
 * Scattering values into buckets, and sorting several buckets at a time with the variant's leaves.
 */
#include "postgres.h"

#include "kernels/bucket_sort.h"
#include "kernels/values.h"
#include "kernels/variant.h"

/* Smaller buckets fill the leaves better and are crowded less often, but take longer to count. */
#define BUCKETS_PER_LEAF 4

/* Which bucket a value belongs in. */
typedef struct Scale
{
    uint64 low;
    int shift;
} Scale;

KERNEL_INLINE uint64
bucket_of(Scale scale, int64 value)
{
    return ((uint64)value - scale.low) >> scale.shift;
}

/* The width of a bucket number. */
static int
bucket_bits(int32 count, int32 leaf_length)
{
    return bit_length(count * BUCKETS_PER_LEAF / leaf_length - 1);
}

Buckets *
kernel_make_buckets(KernelType type, int32 count, int32 leaf_length)
{
    int32 capacity = Min(count, BUCKET_SORT_MAX);
    Size scratch_size = (Size)capacity * type_width(type);
    Size starts_size = ((1 << bucket_bits(capacity, leaf_length)) + 1) * sizeof(int32);
    Buckets *buckets = palloc(sizeof(Buckets) + scratch_size + starts_size);

    buckets->leaf_length = leaf_length;
    buckets->scratch = buckets + 1;
    buckets->starts = value_address(type, buckets->scratch, capacity);
    return buckets;
}

/* Each bucket fills from its end, which leaves its position at its start. */
KERNEL_INLINE void
scatter(KernelType type, const void *values, int32 count, Scale scale, Buckets buckets)
{
    int32 end = 0;

    memset(buckets.starts, 0, (buckets.count + 1) * sizeof(int32));
    UNROLL(4)
    for (int32 i = 0; i < count; i++)
        buckets.starts[bucket_of(scale, get_bits(type, values, i))]++;
    UNROLL(4)
    for (int32 i = 0; i <= buckets.count; i++)
    {
        end += buckets.starts[i];
        buckets.starts[i] = end;
    }
    UNROLL(4)
    for (int32 i = 0; i < count; i++)
    {
        int64 value = get_bits(type, values, i);

        set_bits(type, buckets.scratch, --buckets.starts[bucket_of(scale, value)], value);
    }
}

KERNEL_INLINE void
copy_range(KernelType type, const void *source, void *target, int32 start, int32 end)
{
    memcpy(value_address(type, target, start), value_address(type, source, start),
           (Size)(end - start) * type_width(type));
}

/* A leaf usually ends within a bucket. The next leaf starts with that bucket, and overwrites it. */
KERNEL_INLINE bool
gather(KernelType type, void *values, int32 count, Scale scale, Buckets buckets)
{
    void *last_leaf = value_address(type, values, count - buckets.leaf_length);
    bool sorted = true;
    int32 start = 0;

    while (count - start > buckets.leaf_length)
    {
        uint64 cut = bucket_of(scale, get_bits(type, buckets.scratch, start + buckets.leaf_length));

        if (buckets.starts[cut] > start)
        {
            kernel_sort_steps->sort_leaf(type, value_address(type, buckets.scratch, start),
                                         value_address(type, values, start), buckets.leaf_length);
            start = buckets.starts[cut];
        }
        else
        {
            copy_range(type, buckets.scratch, values, start, buckets.starts[cut + 1]);
            start = buckets.starts[cut + 1];
            sorted = false;
        }
    }
    copy_range(type, buckets.scratch, values, start, count);
    kernel_sort_steps->sort_leaf(type, last_leaf, last_leaf, buckets.leaf_length);
    return sorted;
}

bool
kernel_bucket_sort(KernelType type, void *values, int32 count, int64 low, int64 high,
                   Buckets *buckets)
{
    int shift = bit_length((uint64)high - (uint64)low) - bucket_bits(count, buckets->leaf_length);
    Scale scale = {low, Max(shift, 0)};

    Assert(count >= BUCKET_SORT_MIN && count <= BUCKET_SORT_MAX);
    CHECK_FOR_INTERRUPTS();
    buckets->count = (int32)bucket_of(scale, high) + 1;
    SPECIALIZE_SORT(scatter, type, values, count, scale, *buckets);

    /* Without a shift, all the values of a bucket are equal. */
    return SPECIALIZE_SORT(gather, type, values, count, scale, *buckets) || scale.shift == 0;
}
