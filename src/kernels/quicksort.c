/*
 * A quicksort of integers over the steps of the variant in use.
 *
 * Each part carries bounds on its values. A part whose bounds meet is finished, which disposes of
 * duplicates. After a lopsided split, the next one halves the range between the bounds instead of
 * trusting a sample. That can happen only once per bit, so no input takes quadratic time.
 */
#include "postgres.h"

#include "kernels/bucket_sort.h"
#include "kernels/quicksort.h"
#include "kernels/values.h"
#include "kernels/variant.h"

/* Up to here, an insertion sort is quicker than padding a leaf. */
#define INSERTION_SORT_MAX 8

/* A split is lopsided when one side gets less than one in this many values. */
#define LOPSIDED_RATIO 16

/* A bucket sort needs each middle quarter of a sample to span one in this many of the range. */
#define EVEN_SPREAD_RATIO 32

/* The least number of values in a sample, and in a leaf of a bucket sort. */
#define SHORT_LEAF_MIN 16

typedef struct Sort
{
    KernelType type;
    void *values;
    int32 count;
    int32 leaf_length;
    Buckets *buckets; /* NULL if the buffer is too small for them, or they are in use */
} Sort;

/* The values from start on, each between low and high inclusive. */
typedef struct Part
{
    int32 start;
    int32 count;
    int64 low;
    int64 high;
} Part;

typedef struct LeafBuffer
{
    int64 space[SORT_LEAF_BYTES_MAX / sizeof(int64)];
} LeafBuffer;

KERNEL_INLINE int64
greatest_value(KernelType type)
{
    return type == KERNEL_INT64 ? PG_INT64_MAX : PG_INT32_MAX;
}

KERNEL_INLINE void
insertion_sort(KernelType type, void *values, int32 count)
{
    for (int32 i = 1; i < count; i++)
    {
        int64 value = get_bits(type, values, i);
        int32 hole = i;

        for (; hole > 0 && get_bits(type, values, hole - 1) > value; hole--)
            set_bits(type, values, hole, get_bits(type, values, hole - 1));
        set_bits(type, values, hole, value);
    }
}

KERNEL_INLINE bool
is_monotonic(KernelType type, const void *values, int32 count, bool descending)
{
    for (int32 start = 1; start < count; start += CHUNK_LENGTH)
    {
        int32 end = start + begin_chunk(start, count);

        for (int32 i = start; i < end; i++)
        {
            int64 previous = get_bits(type, values, i - 1);
            int64 value = get_bits(type, values, i);

            if (descending ? previous < value : previous > value)
                return false;
        }
    }
    return true;
}

KERNEL_INLINE void
reverse(KernelType type, void *values, int32 count)
{
    for (int32 start = 0; start < count / 2; start += CHUNK_LENGTH)
    {
        int32 end = start + begin_chunk(start, count / 2);

        for (int32 i = start; i < end; i++)
        {
            int64 value = get_bits(type, values, i);

            set_bits(type, values, i, get_bits(type, values, count - 1 - i));
            set_bits(type, values, count - 1 - i, value);
        }
    }
}

/* Sorts the buffers that need no quicksort, and says whether this was one. */
KERNEL_INLINE bool
sort_if_easy(KernelType type, void *values, int32 count)
{
    if (count <= INSERTION_SORT_MAX)
        insertion_sort(type, values, count);
    else if (is_monotonic(type, values, count, false))
        return true;
    else if (is_monotonic(type, values, count, true))
        reverse(type, values, count);
    else
        return false;
    return true;
}

static void
sort_padded_leaf(const Sort *sort, int32 leaf_length, void *values, int32 count)
{
    LeafBuffer leaf;
    Size size = (Size)count * type_width(sort->type);

    memcpy(&leaf, values, size);
    for (int32 i = count; i < leaf_length; i++)
        set_bits(sort->type, &leaf, i, greatest_value(sort->type));
    kernel_sort_steps->sort_leaf(sort->type, &leaf, &leaf, leaf_length);
    memcpy(values, &leaf, size);
}

/*
 * Leaves come in fixed lengths, so a small part is sorted together with its neighbours. No value
 * leaves its own part that way, since the parts are already in order among themselves.
 */
KERNEL_INLINE void
sort_small_part(KernelType type, const Sort *sort, Part part)
{
    int32 length = sort->leaf_length;

    length >>= (part.count <= length / 2) + (part.count <= length / 4);
    if (length <= sort->count)
    {
        void *leaf = value_address(type, sort->values, Min(part.start, sort->count - length));

        kernel_sort_steps->sort_leaf(type, leaf, leaf, length);
    }
    else
        sort_padded_leaf(sort, length, value_address(type, sort->values, part.start), part.count);
}

KERNEL_INLINE int64
median_of_three(int64 first, int64 second, int64 third)
{
    int64 lesser = Min(first, second);
    int64 greater = Max(first, second);
    int64 capped = Min(greater, third);

    return Max(lesser, capped);
}

KERNEL_INLINE int64
median_at(KernelType type, const void *values, int64 start, int64 step)
{
    return median_of_three(get_bits(type, values, start), get_bits(type, values, start + step),
                           get_bits(type, values, start + 2 * step));
}

KERNEL_INLINE int64
median_of_medians(KernelType type, const void *values, int32 count)
{
    int64 step = count / 9;

    return median_of_three(median_at(type, values, step / 2, 3 * step),
                           median_at(type, values, step / 2 + step, 3 * step),
                           median_at(type, values, step / 2 + 2 * step, 3 * step));
}

/* A leaf of half the length costs less for each value. */
static int32
short_leaf_length(const Sort *sort)
{
    return Max(sort->leaf_length / 2, SHORT_LEAF_MIN);
}

/* Returns the median of a sample, and says whether it is spread evenly between the bounds. */
static pg_noinline int64
median_of_sample(const Sort *sort, const Part *part, bool *even)
{
    KernelType type = sort->type;
    int32 length = short_leaf_length(sort);
    uint64 least_span = ((uint64)part->high - (uint64)part->low) / EVEN_SPREAD_RATIO;
    LeafBuffer sample;
    int64 median;

    /* An odd step is less likely to fall in with a period of the values. */
    int64 step = (part->count / length - 1) | 1;

    for (int32 i = 0; i < length; i++)
        set_bits(type, &sample, i, get_bits(type, sort->values, part->start + i * step + step / 2));
    kernel_sort_steps->sort_leaf(type, &sample, &sample, length);
    median = get_bits(type, &sample, length / 2);
    *even = (uint64)median - (uint64)get_bits(type, &sample, length / 4) > least_span &&
            (uint64)get_bits(type, &sample, length * 3 / 4) - (uint64)median > least_span;
    return median;
}

static void
tighten_bounds(KernelType type, const void *values, Part *part)
{
    int64 bound;

    kernel_min(type, values, part->count, &bound);
    part->low = get_bits(type, &bound, 0);
    kernel_max(type, values, part->count, &bound);
    part->high = get_bits(type, &bound, 0);
}

static void sort_part(const Sort *sort, Part part);

static void
sort_by_buckets(const Sort *sort, Part part)
{
    Buckets *buckets = sort->buckets;
    Sort without_buckets = *sort;

    if (kernel_bucket_sort(sort->type, value_address(sort->type, sort->values, part.start),
                           part.count, part.low, part.high, buckets))
        return;
    without_buckets.buckets = NULL;
    for (int32 i = 0; i < buckets->count; i++)
    {
        int32 start = buckets->starts[i];
        int32 count = buckets->starts[i + 1] - start;

        if (count > buckets->leaf_length)
            sort_part(&without_buckets, (Part){part.start + start, count, part.low, part.high});
    }
}

/* Recurses into the smaller side of each split, and goes on with the larger. */
KERNEL_INLINE void
split_until_sorted(KernelType type, const Sort *sort, Part part)
{
    bool lopsided = false;

    while (part.count > sort->leaf_length && part.low < part.high)
    {
        void *values = value_address(type, sort->values, part.start);
        int64 pivot;
        int32 boundary;
        Part left;
        Part right;
        Part smaller;

        if (lopsided)
        {
            tighten_bounds(type, values, &part);
            if (part.low == part.high)
                return;
            pivot = part.low + (int64)(((uint64)part.high - (uint64)part.low) / 2);
        }
        else if (part.count < BUCKET_SORT_MIN)
            pivot = median_of_medians(type, values, part.count);
        else
        {
            bool even;

            pivot = median_of_sample(sort, &part, &even);
            if (even && sort->buckets && part.count <= BUCKET_SORT_MAX)
            {
                sort_by_buckets(sort, part);
                return;
            }
        }

        /* A pivot at the upper bound would send everything left. */
        pivot = Min(pivot, part.high - 1);
        boundary = kernel_sort_steps->partition(type, values, part.count, pivot);
        left = (Part){part.start, boundary, part.low, pivot};
        right = (Part){part.start + boundary, part.count - boundary, pivot + 1, part.high};
        smaller = left.count < right.count ? left : right;
        lopsided = !lopsided && smaller.count <= part.count / LOPSIDED_RATIO;
        part = left.count < right.count ? right : left;
        sort_part(sort, smaller);
    }
    if (part.count > 1 && part.low < part.high)
        sort_small_part(type, sort, part);
}

static void
sort_part(const Sort *sort, Part part)
{
    SPECIALIZE_SORT(split_until_sorted, sort->type, sort, part);
}

void
kernel_quicksort(KernelType type, void *values, int32 count)
{
    Sort sort = {.type = type, .values = values, .count = count};
    Part whole = {0, count, -greatest_value(type) - 1, greatest_value(type)};

    Assert(type == KERNEL_INT32 || type == KERNEL_INT64);
    if (SPECIALIZE_SORT(sort_if_easy, type, values, count))
        return;
    sort.leaf_length = type == KERNEL_INT64 ? kernel_sort_steps->leaf_length_int64
                                            : kernel_sort_steps->leaf_length_int32;
    if (count >= BUCKET_SORT_MIN)
    {
        sort.buckets = kernel_make_buckets(type, count, short_leaf_length(&sort));

        /* Buckets need close bounds. In a larger buffer, the first splits provide them. */
        if (count <= BUCKET_SORT_MAX)
            tighten_bounds(type, values, &whole);
    }
    sort_part(&sort, whole);
    if (sort.buckets)
        pfree(sort.buckets);
}
