/* A hash set of elements, for one pass over an array. */
#ifndef EXPARRAY_ELEMENT_SET_H
#define EXPARRAY_ELEMENT_SET_H

#include "elements/lookup_hash.h"

typedef struct SetMember
{
    Datum value;
    uint32 hash;
    bool is_marked;
    char status;
} SetMember;

/* The table's private data is a Comparer that can_hash. */
#define SH_PREFIX element_set
#define SH_ELEMENT_TYPE SetMember
#define SH_KEY_TYPE Datum
#define SH_KEY value
#define SH_HASH_KEY(table, key) hash_value((table)->private_data, key)
#define SH_EQUAL(table, a, b) equal_values((table)->private_data, a, b)
#define SH_STORE_HASH
#define SH_GET_HASH(table, entry) (*(count_search_step(), &(entry)->hash))
#define SH_USE_NONDEFAULT_ALLOCATOR
#define SH_SCOPE pg_attribute_unused() static inline
#define SH_DECLARE
#define SH_DEFINE

#include "lib/simplehash.h"

static inline void *
element_set_allocate(element_set_hash *table, Size size)
{
    return allocate_zeroed(table->ctx, size);
}

static inline void
element_set_free(element_set_hash *table, void *pointer)
{
    pfree(pointer);
}

#endif
