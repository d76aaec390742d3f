/*
 * A shortcut for the parts of a quicksort that fit the cache and whose values are spread evenly.
 * One pass into buckets of equal range does the work of about ten levels of partitions.
 */
#ifndef EXPARRAY_KERNELS_BUCKET_SORT_H
#define EXPARRAY_KERNELS_BUCKET_SORT_H

#include "kernels/kernels.h"

#define BUCKET_SORT_MIN 512
#define BUCKET_SORT_MAX 32768

typedef struct Buckets
{
    /* The length of the leaves that sort buckets. A bucket with more values is crowded. */
    int32 leaf_length;

    /* Bucket i has the values from starts[i] up to starts[i + 1]. */
    int32 count;
    int32 *starts;

    void *scratch;
} Buckets;

/* Makes room for bucket sorts of the parts of a buffer of count values. Free it with pfree(). */
extern Buckets *kernel_make_buckets(KernelType type, int32 count, int32 leaf_length);

/*
 * Sorts KERNEL_INT32 or KERNEL_INT64 values that lie between low and high inclusive. If it returns
 * false, the buckets are in order but the crowded ones remain to be sorted.
 */
extern bool kernel_bucket_sort(KernelType type, void *values, int32 count, int64 low, int64 high,
                               Buckets *buckets);

#endif
