/* All the entries of a map in key order, which is how the flat format has them. */
#ifndef EXPARRAY_MAP_SORTED_H
#define EXPARRAY_MAP_SORTED_H

#include "catalog/pg_type.h"

#include "catalog/order_stamp.h"
#include "elements/traits.h"
#include "expanded/version.h"

typedef struct Entries
{
    View keys;
    View values;
} Entries;

extern Entries entries_at(const Entries *entries, const int32 *indexes, int32 count);

/* Of a map in any form. They last as views do. */
extern Entries sorted_entries(Datum map, MapTraits *traits);

/* The keys of those, for which no open row has to be made flat. */
extern View sorted_keys(Datum map, MapTraits *traits);

/* The entries in any order, for a caller that may then edit a version of the same stores. */
extern Entries unsorted_entries(Datum map, MapTraits *traits);

/* No DDL can change how these compare. */
static inline bool
has_fixed_order(const ElementTraits *key)
{
    return key->kernel != KERNEL_NONE || key->base_type == TEXTOID;
}

/* What a flat map must carry, if a binary search is to find its keys. */
static inline uint32
todays_stamp(const ElementTraits *key)
{
    return has_fixed_order(key) ? 0 : key_order_stamp(key->type.oid);
}

/* For a flat map that carries another. Raises SQLSTATE 23505 if two keys have become equal. */
extern Datum map_sorted_anew(Datum map, MapTraits *traits);

/* Expands a flat map. Raises that error too, and XX001 if its keys do not ascend. */
extern Exparray *expand_checked_map(Datum map, MapTraits *traits);

extern __attribute__((noreturn)) void refuse_null_key(void);

/* A flat map of as many keys as values, in any order. The last of equal keys wins. */
extern Datum map_from_entries(const Entries *entries, MapTraits *traits);

#endif
