/*
 * Searches an expanded value through its store's index (index/lookup_index.h). The index is built
 * once scans have cost about as much as that does, so one look-up never pays for it.
 *
 * Each function takes a current version. It declines by returning false, and the caller then scans.
 */
#ifndef EXPARRAY_INDEXED_SEARCH_H
#define EXPARRAY_INDEXED_SEARCH_H

#include "elements/lookup_hash.h"
#include "expanded/version.h"
#include "index/lookup_index.h"

/* Scanning up to this many elements is as quick as a look-up. */
#define SHORTEST_INDEXED 32

/* How many elements a scan gets through in the time that indexing one takes. */
static inline int32
indexing_price(const Comparer *comparer)
{
    if (comparer->kernel != KERNEL_NONE)
        return 32;
    return comparer->is_bytewise ? 12 : 6;
}

static inline LookupIndex *
index_of(const Store *store)
{
    return (LookupIndex *)store->index;
}

static inline void
note_scan(Exparray *array, int64 elements)
{
    array->store->scanned += elements;
}

/* Whether a look-up is likely to use the index. */
static inline bool
is_worth_indexing(const Comparer *comparer, const Exparray *array)
{
    int32 count = array->window.totals.count;

    return count > SHORTEST_INDEXED &&
           (array->store->index != NULL ||
            array->store->scanned > (int64)count * indexing_price(comparer));
}

/* The first index from a given one on whose element is not distinct from sought, or the count. */
extern bool indexed_find(const Comparer *comparer, Exparray *array, NullableDatum sought,
                         int32 from, int32 *found);

/* All of them, ascending. */
extern bool indexed_find_all(const Comparer *comparer, Exparray *array, NullableDatum sought,
                             int32 **found, int32 *count);

#endif
