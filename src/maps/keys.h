/* Compares the keys of a map, and finds one in an expanded map. */
#ifndef EXPARRAY_MAP_KEYS_H
#define EXPARRAY_MAP_KEYS_H

#include "catalog/pg_collation.h"

#include "search/indexed_search.h"

/* In place of an entry's index. */
#define NO_ENTRY (-1)

/* Text is compared byte by byte, in a composite or an array too. */
static inline Comparer
key_comparer(ElementTraits *key)
{
    Comparer comparer = element_comparer(key, C_COLLATION_OID, NEEDS_ORDER);

    if (may_call_out(&comparer))
        require_operator(key, NEEDS_EQUALITY);
    return comparer;
}

static inline int
compare_bytes(const void *left, Size left_size, const void *right, Size right_size)
{
    int order = memcmp(left, right, Min(left_size, right_size));

    return order != 0 ? order : THREE_WAY(left_size, right_size);
}

static inline int
compare_texts(Datum left, Datum right)
{
    return compare_bytes(VARDATA(DatumGetPointer(left)), VARSIZE(DatumGetPointer(left)) - VARHDRSZ,
                         VARDATA(DatumGetPointer(right)),
                         VARSIZE(DatumGetPointer(right)) - VARHDRSZ);
}

static inline int
compare_keys(const Comparer *comparer, Datum left, Datum right)
{
    if (comparer->element->base_type == TEXTOID)
        return compare_texts(left, right);
    return compare_values(comparer, left, right);
}

/* Compares the key at an index with the one that is sought. */
typedef int (*CompareAt)(const Comparer *comparer, const void *keys, int32 index, Datum sought);

/*
 * Bisects ascending keys until no more than few are left between *low and *high, with the lesser
 * ones before them. If it meets an equal key it returns true, and *low is that one's index.
 */
static pg_attribute_always_inline bool
bisect_keys(CompareAt compare, const Comparer *comparer, const void *keys, Datum sought, int32 few,
            int32 *low, int32 *high)
{
    while (*high - *low > few)
    {
        int32 middle = *low + (*high - *low) / 2;
        int order = compare(comparer, keys, middle, sought);

        if (order == 0)
        {
            *low = middle;
            return true;
        }
        if (order < 0)
            *low = middle + 1;
        else
            *high = middle;
    }
    return false;
}

/* How many of some ascending slots hold a lesser key, and whether the next holds an equal one. */
extern int32 count_lesser_keys(const Comparer *comparer, const char *slots, int32 count,
                               Datum sought, bool *is_equal);

/* The same for a flat array without NULLs, of which it fetches no more than it needs. */
extern int32 count_lesser_flat_keys(const Comparer *comparer, const FlatReader *keys, Datum sought,
                                    bool *is_equal);

/* The indexes of keys in ascending order. Equal ones keep their order. */
extern int32 *sort_keys(const Comparer *comparer, const View *keys);

/* What the buffer holds, which is the key of a current version. */
static inline Datum
key_in_buffer(const Exparray *keys, int64 position)
{
    return slot_load(&keys->store->type, store_slot(keys->store, position));
}

/*
 * As version_can_stay_old. Such a search goes through the newer versions, which a user's comparison
 * could free.
 */
static inline bool
can_search_old_keys(const Comparer *comparer, Exparray *keys)
{
    return !may_call_out(comparer) && version_can_stay_old(keys);
}

extern int32 find_key_slowly(const Comparer *comparer, Exparray *keys, Datum sought);

/* Whether the index lists every position before end, and calls no code of a user's. */
static inline bool
has_plain_index_to(const Comparer *comparer, const Exparray *keys, int64 end)
{
    const SearchAid *index = keys->store->index;

    return index != NULL && index->written_count == 0 && index->covered.end >= end &&
           !may_call_out(comparer) && index->identity == comparer_identity(comparer);
}

extern int32 count_keys_before_equal(const Comparer *comparer, const Exparray *keys, Datum sought);

/* For a current version whose comparison calls no code of a user's. */
static pg_attribute_always_inline int32
find_among_few_keys(const Comparer *comparer, const Exparray *keys, Datum sought)
{
    int32 count = keys->window.totals.count;
    int32 i = 0;

    if (comparer->kernel == KERNEL_INT64)
        while (i < count && *(const int64 *)store_slot(keys->store, i) != DatumGetInt64(sought))
            i++;
    else if (comparer->kernel == KERNEL_INT32)
        while (i < count && *(const int32 *)store_slot(keys->store, i) != DatumGetInt32(sought))
            i++;
    else if (runs_functions(comparer))
        i = count_keys_before_equal(comparer, keys, sought);
    else
        while (i < count && !equal_values(comparer, sought, key_in_buffer(keys, i)))
            i++;
    return i < count ? i : NO_ENTRY;
}

/* The index of an entry, or NO_ENTRY. sought is not toasted. */
static pg_attribute_always_inline int32
find_key(const Comparer *comparer, Exparray *keys, Datum sought)
{
    int32 count = keys->window.totals.count;

    if (likely(version_is_current(keys) && has_plain_index_to(comparer, keys, count)))
    {
        const LookupIndex *index = index_of(keys->store);
        const IndexBucket *bucket = index_bucket(index, hash_value(comparer, sought));
        int64 first;

        if (bucket->entries == 0)
            return NO_ENTRY;
        first = index_first(index, bucket);
        if (first < count && equal_values(comparer, sought, key_in_buffer(keys, first)))
            return (int32)first;
        if (!index_has_several(bucket))
            return NO_ENTRY;
    }
    else if (count <= SHORTEST_INDEXED && version_is_current(keys) && !may_call_out(comparer))
        return find_among_few_keys(comparer, keys, sought);
    return find_key_slowly(comparer, keys, sought);
}

/* The same for a key that has a kernel, and so needs no detoasting and no look at the catalogs. */
extern int32 find_number_key(ElementTraits *key, Exparray *keys, Datum sought);

#endif
