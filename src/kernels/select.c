/*
 * A quickselect of two neighbouring ranks, over a copy of the values as 32-bit or 64-bit integers.
 *
 * A split that discards little is followed by one that halves the range of the values. That can
 * happen only once per bit, so the time is linear for every input.
 */
#include "postgres.h"

#include "kernels/arithmetic.h"
#include "kernels/quicksort.h"
#include "kernels/values.h"
#include "kernels/variant.h"

/* Up to here the part is sorted. A partition needs more than a leaf of any variant. */
#define SORTED_LENGTH (SORT_LEAF_BYTES_MAX / (int)sizeof(int32))

#define SAMPLE_LENGTH_MAX 256

/* A split has discarded little if that is under one in this many values. */
#define POOR_SPLIT_RATIO 8

/* The keys among which the two ranks lie. These count from the part's start. */
typedef struct Part
{
    KernelType type;
    void *keys;
    int32 count;
    int32 first;
    int32 second;
} Part;

static void
copy_as_keys(KernelType type, const void *values, int32 count, void *keys)
{
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int32 length = begin_chunk(start, count);

        if (type == KERNEL_INT16)
            for (int32 i = start; i < start + length; i++)
                ((int32 *)keys)[i] = ((const int16 *)values)[i];
        else
            memcpy(value_address(type, keys, start), value_address(type, values, start),
                   (Size)length * type_width(type));
        if (kernel_is_float(type))
            kernel_scan_loops[type].to_sort_keys(value_address(type, keys, start), length);
    }
}

static int64
extreme_key(KernelType type, const void *keys, int32 count, bool greatest)
{
    int64 key;

    (greatest ? kernel_max : kernel_min)(type, keys, count, &key);
    return get_bits(type, &key, 0);
}

/* A little from the ranks towards the middle, so that they tend to fall on the smaller side. */
static int64
pivot_from_sample(const Part *part)
{
    int64 sample[SAMPLE_LENGTH_MAX];
    int32 length = Min(part->count / 16, SAMPLE_LENGTH_MAX);
    int32 place = (int32)((int64)part->first * length / part->count);
    int32 margin = length / 32 + 1;

    /* An odd step is less likely to fall in with a period of the values. */
    int64 step = (part->count / length - 1) | 1;

    for (int32 i = 0; i < length; i++)
        set_bits(part->type, sample, i, get_bits(part->type, part->keys, i * step + step / 2));
    kernel_quicksort(part->type, sample, length);
    return get_bits(part->type, sample, place < length / 2 ? place + margin : place - margin);
}

static void
select_keys(Part part, int64 *found)
{
    KernelType type = part.type;
    bool was_poor = false;

    while (part.count > SORTED_LENGTH)
    {
        int32 count = part.count;
        int64 pivot;
        int32 boundary;
        void *upper;

        if (was_poor)
        {
            int64 low = extreme_key(type, part.keys, count, false);
            int64 high = extreme_key(type, part.keys, count, true);

            if (low == high)
            {
                found[0] = found[1] = low;
                return;
            }
            pivot = low + (int64)(((uint64)high - (uint64)low) / 2);
        }
        else
            pivot = pivot_from_sample(&part);

        boundary = kernel_sort_steps->partition(type, part.keys, count, pivot);
        upper = value_address(type, part.keys, boundary);
        if (part.second < boundary)
            part.count = boundary;
        else if (part.first >= boundary)
            part = (Part){type, upper, count - boundary, part.first - boundary,
                          part.second - boundary};
        else
        {
            found[0] = extreme_key(type, part.keys, boundary, true);
            found[1] = extreme_key(type, upper, count - boundary, false);
            return;
        }
        was_poor = count - part.count < count / POOR_SPLIT_RATIO;
    }
    kernel_quicksort(type, part.keys, part.count);
    found[0] = get_bits(type, part.keys, part.first);
    found[1] = get_bits(type, part.keys, part.second);
}

void
kernel_select(KernelType type, const void *values, int32 count, int32 first, int32 second,
              void *found)
{
    KernelType key_type = type_width(type) == 8 ? KERNEL_INT64 : KERNEL_INT32;
    void *keys = palloc_extended((Size)count * type_width(key_type), MCXT_ALLOC_HUGE);
    int64 selected[2];

    Assert(first >= 0 && second < count && (second == first || second == first + 1));
    copy_as_keys(type, values, count, keys);
    select_keys((Part){key_type, keys, count, first, second}, selected);
    pfree(keys);
    set_bits(type, found, 0, selected[0]);
    set_bits(type, found, 1, selected[1]);
    if (kernel_is_float(type))
        kernel_scan_loops[type].from_sort_keys(found, 2);
}
