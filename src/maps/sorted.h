/* All the entries of a map in key order, which is how the flat format has them. */
#ifndef EXPARRAY_MAP_SORTED_H
#define EXPARRAY_MAP_SORTED_H

#include "elements/traits.h"
#include "expanded/version.h"

typedef struct Entries
{
    View keys;
    View values;
} Entries;

/* Of a map in any form. They last as views do. */
extern Entries sorted_entries(Datum map, MapTraits *traits);

/* The same in any order, for a caller that may then edit a version of the same stores. */
extern Entries unsorted_entries(Datum map, MapTraits *traits);

/* Raises SQLSTATE XX001 unless the keys of a flat map ascend. */
extern void check_key_order(ElementTraits *key, const View *keys);

extern __attribute__((noreturn)) void refuse_null_key(void);

/* A flat map of as many keys as values, in any order. The last of equal keys wins. */
extern Datum map_from_entries(const Entries *entries, MapTraits *traits);

#endif
