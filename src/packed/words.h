/*
 * Elements of a few words of 8 bytes, such as uuids and intervals, as a stream for each word. A
 * uuid that starts with a time or a counter then takes less than with zstd, and is much quicker to
 * read.
 */
#ifndef EXPARRAY_PACKED_WORDS_H
#define EXPARRAY_PACKED_WORDS_H

#include "packed/bytes.h"

#define MOST_WORDS 4

static inline bool
is_made_of_words(const ElementType *type)
{
    return !type->by_value && type->length > 0 && type->length % sizeof(uint64) == 0 &&
           type->length <= MOST_WORDS * sizeof(uint64);
}

/* The elements lie one after another. */
extern void put_words(Output *output, const ElementType *type, const uint8 *elements, int32 count);
extern void take_words(Input *input, const ElementType *type, int32 count, char *elements);

#endif
