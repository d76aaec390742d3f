/* The hashes of a map's keys and values. Indexes and partitions keep them, so they never change. */
#ifndef EXPARRAY_MAP_HASH_H
#define EXPARRAY_MAP_HASH_H

#include "elements/server_hash.h"
#include "maps/keys.h"

typedef struct PartHasher
{
    Comparer comparer;
    bool can_hash; /* a part that cannot is left out */
    FmgrInfo *function;
} PartHasher;

static inline PartHasher
part_hasher(ElementTraits *part, Oid collation)
{
    PartHasher hasher = {.can_hash = true};

    element_know_operators(part, collation);
    hasher.comparer = (Comparer){part->kernel, part->is_bytewise, collation, part};
    if (part->base_type == INT8OID || (part->base_type == TEXTOID && part->is_bytewise))
        return hasher;
    hasher.can_hash = element_can_hash(part);
    hasher.function = find_operator(part, TYPECACHE_HASH_PROC_FINFO);
    return hasher;
}

static inline PartHasher
key_hasher(MapTraits *traits)
{
    return part_hasher(&traits->key, C_COLLATION_OID);
}

static inline PartHasher
value_hasher(MapTraits *traits)
{
    return part_hasher(&traits->value, traits->value.operators->typcollation);
}

static inline uint32
hash_part(const PartHasher *hasher, NullableDatum part)
{
    if (part.isnull || !hasher->can_hash)
        return 0;
    return server_hash(&hasher->comparer, hasher->function, part.value);
}

#endif
