/*
 * Makes a flat value from parts of others, in one allocation and without unpacking them. The bytes
 * are those that flat_write would give. It does not check for interrupts, so it is for short
 * values.
 */
#ifndef EXPARRAY_FLAT_JOIN_H
#define EXPARRAY_FLAT_JOIN_H

#include "core/flat_read.h"

/* A range of a value in memory; or, without a reader, one element that is not toasted. */
typedef struct FlatPart
{
    const FlatReader *reader;
    int32 first;
    int32 count;
    NullableDatum element;
} FlatPart;

static inline FlatPart
part_of_element(NullableDatum element)
{
    return (FlatPart){.count = 1, .element = element};
}

static inline FlatPart
part_of_range(const FlatReader *reader, int32 first, int32 count)
{
    return (FlatPart){.reader = reader, .first = first, .count = count};
}

static inline FlatPart
part_of_all(const FlatReader *reader)
{
    return part_of_range(reader, 0, reader->count);
}

#define MOST_FLAT_PARTS 2

extern ExparrayFlat *flat_join(const ElementType *type, const FlatPart *parts, int count,
                               int32 lower);

#endif
