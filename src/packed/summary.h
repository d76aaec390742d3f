/*
 * A plain value of narrow numbers is fetched and summed in less time than its blocks take to
 * unpack. So a packed value of numbers that is too long for its row starts with its sum and its
 * extremes, and those take one TOAST chunk to read.
 */
#ifndef EXPARRAY_PACKED_SUMMARY_H
#define EXPARRAY_PACKED_SUMMARY_H

#include "packed/reader.h"

/* As the kernels give them, for the elements that are not NULL, as floats or else signed integers.
 */
typedef struct Summary
{
    int32 count; /* at least 1 */
    Datum least;
    Datum greatest;
    int128 exact_sum;   /* of integers */
    float8 float_sum;   /* of floats, in their own type */
    float8 widened_sum; /* of floats, as float8s */
} Summary;

/* With the length word. */
#define SUMMARY_END (PACKED_HEADER_SIZE + SUMMARY_SIZE)

/*
 * A value with a summary has an odd size, and one of the same elements in format 1 an even size. So
 * a TOAST pointer tells when a look at the header would be wasted.
 */
static inline bool
may_have_summary(const ElementType *type, Size size)
{
    return type->by_value && type->length > 1 && size % 2 != 0 && size > SUMMARY_END;
}

/* It needs only the bytes before SUMMARY_END, and they are not fetched. */
extern Summary take_summary(const PackedReader *reader);

extern Summary summary_of(const View *view);

/* Replaces a value in blocks by one with a summary, if it should have one and fits most. */
extern void *with_summary(void *value, const View *view, Size most);

#endif
