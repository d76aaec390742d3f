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
part_of_all(const FlatReader *reader)
{
    return (FlatPart){.reader = reader, .count = reader->count};
}

/* second may be NULL. */
extern ExparrayFlat *flat_join(const ElementType *type, const FlatPart *first,
                               const FlatPart *second, int32 lower);

#endif
