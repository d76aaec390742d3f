/*
 * Finds the plainest way to write a stream: each number as its distance from a base, in steps, and
 * in as few bits as most of them need. Costs are estimated from a sample, in integers, so that
 * every processor chooses alike.
 */
#ifndef EXPARRAY_PACKED_FRAME_H
#define EXPARRAY_PACKED_FRAME_H

#include "port/pg_bitutils.h"

#include "kernels/values.h"
#include "packed/bytes.h"

/* Odd, so that it does not keep step with a cycle of days or of a power of two. */
static inline int32
sample_stride(int32 count)
{
    return count / 80 | 1;
}

/* In sixteenths, and roughly. */
static inline int64
log2_of_ratio(int64 greater, int64 lesser)
{
    uint64 ratio = (uint32)greater * 16 / (uint32)lesser;
    int top = pg_leftmost_one_pos64(ratio);

    return (top - 5) * 16 + (int64)(ratio >> (top - 4));
}

typedef struct BitFrame
{
    Steps steps;
    uint64 step;
    int32 runs;
    int width;
    int64 cost; /* in bits */
} BitFrame;

typedef enum Outliers
{
    NO_OUTLIERS,  /* the width is enough for every number */
    FEW_OUTLIERS, /* they have to save more, since one takes as long to read as ten narrow numbers
                   */
    ANY_OUTLIERS,
} Outliers;

extern BitFrame frame_for(const uint64 *numbers, int32 count, Outliers allowed);

#endif
