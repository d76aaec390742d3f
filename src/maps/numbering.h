/* Numbers distinct keys from 0, in the order in which they first come. */
#ifndef EXPARRAY_MAP_NUMBERING_H
#define EXPARRAY_MAP_NUMBERING_H

#include "expanded/accumulator.h"
#include "maps/keys.h"

typedef struct NumberedHash
{
    uint32 hash;
    int32 count; /* the key's number plus 1; 0 in an unused bucket */
} NumberedHash;

typedef struct Numbering
{
    Accumulator *keys; /* by their numbers */
    NumberedHash *buckets;
    uint32 mask;    /* one less than there are buckets */
    Exparray *map;  /* in place of those, for keys that have no hash */
    bool is_closed; /* a new key with a hash then gets NO_ENTRY for a number */
} Numbering;

extern Numbering numbering_create(const Comparer *comparer, MemoryContext context);

/* Fills in the numbers of count keys from index first. None is NULL. */
extern void number_keys(Numbering *numbering, const Comparer *comparer, const View *keys,
                        int32 first, int32 count, int32 *numbers);

static inline int32
numbering_count(const Numbering *numbering)
{
    return numbering->keys->view.totals.count;
}

/* A flat map of keys that are distinct and in any order, and of their values. */
extern Datum map_of_distinct(const View *keys, const View *values, MapTraits *traits);

#endif
