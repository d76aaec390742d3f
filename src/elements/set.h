/*
 * A hash set of elements that are no plain numbers, for one pass over an array. It takes them in
 * batches, so that their cache misses overlap.
 */
#ifndef EXPARRAY_ELEMENT_SET_H
#define EXPARRAY_ELEMENT_SET_H

#include "elements/comparer.h"
#include "values/fetch.h"

#define SET_BATCH 32

/* In place of a member's number. */
#define NO_MEMBER (-1)

typedef struct ElementSet
{
    const Comparer *comparer;
    struct SetBucket *buckets;
    uint32 bucket_count;
    Datum *members; /* numbered from 0 as they come; the payloads are their reader's */
    int32 count;
} ElementSet;

/* For a comparer that can_hash, and up to that many members. */
extern ElementSet set_create(const Comparer *comparer, int32 most);
extern void set_free(ElementSet *set);

/*
 * Takes up to SET_BATCH elements from index first, and says how many. Each gets the number of the
 * member that it equals. set_add makes a member of any other but a NULL.
 */
extern int32 set_add(ElementSet *set, const Reader *reader, int32 first, int32 *numbers);
extern int32 set_find(ElementSet *set, const Reader *reader, int32 first, int32 *numbers);

#endif
