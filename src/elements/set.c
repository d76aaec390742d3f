#include "postgres.h"

#include "elements/lookup_hash.h"
#include "elements/set.h"

typedef struct SetBucket
{
    uint32 hash;
    int32 count; /* its member's number plus 1; 0 if it is unused */
} SetBucket;

ElementSet
set_create(const Comparer *comparer, int32 most)
{
    uint32 bucket_count = 2 * (uint32)most + 8;

    return (ElementSet){comparer,
                        allocate_zeroed(CurrentMemoryContext, bucket_count * sizeof(SetBucket)),
                        bucket_count, allocate(most * sizeof(Datum)), 0};
}

void
set_free(ElementSet *set)
{
    pfree(set->buckets);
    pfree(set->members);
}

static inline SetBucket *
home_of(const ElementSet *set, uint32 hash)
{
    return &set->buckets[(uint64)hash * set->bucket_count >> 32];
}

static pg_attribute_always_inline int32
number_of(ElementSet *set, Datum value, uint32 hash, bool adds)
{
    SetBucket *bucket = home_of(set, hash);

    while (bucket->count != 0)
    {
        if (bucket->hash == hash &&
            equal_values(set->comparer, set->members[bucket->count - 1], value))
            return bucket->count - 1;
        count_search_step();
        if (unlikely(++bucket == set->buckets + set->bucket_count))
            bucket = set->buckets;
    }
    if (!adds)
        return NO_MEMBER;
    set->members[set->count] = value;
    *bucket = (SetBucket){hash, ++set->count};
    return set->count - 1;
}

static pg_attribute_always_inline int32
number_batch(ElementSet *set, const Reader *reader, int32 first, int32 *numbers, bool adds)
{
    int32 count = Min(reader->count - first, SET_BATCH);
    NullableDatum elements[SET_BATCH];
    uint32 hashes[SET_BATCH];

    CHECK_FOR_INTERRUPTS();
    for (int32 i = 0; i < count; i++)
    {
        elements[i] = reader_element(reader, first + i);
        hashes[i] = elements[i].isnull ? 0 : hash_value(set->comparer, elements[i].value);
        __builtin_prefetch(home_of(set, hashes[i]));
    }
    for (int32 i = 0; i < count; i++)
        numbers[i] =
            elements[i].isnull ? NO_MEMBER : number_of(set, elements[i].value, hashes[i], adds);
    return count;
}

int32
set_add(ElementSet *set, const Reader *reader, int32 first, int32 *numbers)
{
    return number_batch(set, reader, first, numbers, true);
}

int32
set_find(ElementSet *set, const Reader *reader, int32 first, int32 *numbers)
{
    return number_batch(set, reader, first, numbers, false);
}
