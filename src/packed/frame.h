/*
 * Finds the plainest way to write a stream: each number as its distance from a base, in steps, and
 * in as few bits as most of them need. Costs are estimated from a sample, in integers, so that
 * every processor chooses alike.
 */
#ifndef EXPARRAY_PACKED_FRAME_H
#define EXPARRAY_PACKED_FRAME_H

#include "port/pg_bitutils.h"

#include "packed/bytes.h"

/* Odd, so that it does not keep step with a cycle of days or of a power of two. */
static inline int32
sample_stride(int32 count)
{
    return count / 160 | 1;
}

static inline int
bit_length(uint64 number)
{
    return pg_leftmost_one_pos64(number | 1) + (number != 0);
}

/* In sixteenths, and roughly. */
static inline int64
log2_of_ratio(int64 greater, int64 lesser)
{
    uint64 ratio = (uint64)greater * 16 / lesser;
    int top = pg_leftmost_one_pos64(ratio);

    return (top - 5) * 16 + (int64)(ratio >> (top - 4));
}

typedef struct BitFrame
{
    uint64 least;
    uint64 step;
    int step_shift;      /* step is a power of two times an odd number, */
    uint64 step_inverse; /* whose inverse divides a multiple of it */
    bool is_centred;
    uint64 centre; /* in steps from the least */
    int width;
    int64 cost; /* in bits */
} BitFrame;

/* Without outliers, the width is enough for every number. */
extern BitFrame frame_for(const uint64 *numbers, int32 count, bool allows_outliers);

static inline uint64
steps_to(const BitFrame *frame, uint64 number)
{
    return ((number - frame->least) >> frame->step_shift) * frame->step_inverse;
}

/* What the bits and an outlier's high bits hold for a number. */
static inline uint64
framed(const BitFrame *frame, uint64 number)
{
    uint64 steps = steps_to(frame, number);

    return frame->is_centred ? zigzag(steps - frame->centre) : steps;
}

#endif
