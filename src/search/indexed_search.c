#include "postgres.h"

#include "search/indexed_search.h"

/* Buckets are fetched from memory this many elements ahead. */
#define BATCH 32

#define HASH_OF_NULL 0x9e3779b9

/* An index in use. */
typedef struct Lookup
{
    const Comparer *comparer;
    Store *store;
    LookupIndex *index;
    Span window;
    Span live; /* the positions that some version may show */
} Lookup;

static inline NullableDatum
element_at(const Store *store, int64 position)
{
    return (NullableDatum){slot_load(&store->type, store_slot(store, position)),
                           store->nulls != NULL && *store_null(store, position)};
}

static inline uint32
hash_of(const Lookup *lookup, NullableDatum element)
{
    return element.isnull ? HASH_OF_NULL : hash_value(lookup->comparer, element.value);
}

static inline uint32
hash_at(const Lookup *lookup, int64 position)
{
    return hash_of(lookup, element_at(lookup->store, position));
}

/* From the last position down, which makes the heap of equal elements a sorted list. */
static pg_attribute_always_inline bool
add_span(const void *search, Span span)
{
    const Lookup *lookup = search;

    for (int64 end = span.end; end > span.begin; end -= BATCH)
    {
        int count = (int)Min(end - span.begin, BATCH);
        uint32 hashes[BATCH];

        CHECK_FOR_INTERRUPTS();
        for (int i = 0; i < count; i++)
        {
            hashes[i] = hash_at(lookup, end - 1 - i);
            __builtin_prefetch(index_home(lookup->index, hashes[i]));
        }
        for (int i = 0; i < count; i++)
            if (!index_add(lookup->index, hashes[i], end - 1 - i))
                return false;
    }
    return true;
}

static void
build(Lookup *lookup, uint64 identity)
{
    bool has_room PG_USED_FOR_ASSERTS_ONLY;

    lookup->index =
        index_create(lookup->window.begin, (int32)span_length(lookup->window), identity);
    has_room = add_span(lookup, lookup->window);
    Assert(has_room);
    lookup->index->aid.covered = lookup->window;
}

/* Whether so much has changed that the index should be paid for again. */
static bool
is_far_behind(const Lookup *lookup, const SearchAid *aid)
{
    Span kept = span_intersection(aid->covered, lookup->live);
    int64 lost = span_length(aid->covered) - span_length(kept);
    int64 missing = span_length(span_union(kept, lookup->window)) - span_length(kept);

    return span_length(kept) <= 0 || Max(lost, missing + aid->written_count) > aid->most_pending;
}

static bool
fits(const Lookup *lookup)
{
    return index_size(lookup->index) <= INDEX_BYTES_PER_ELEMENT * span_length(lookup->live) + 512;
}

static void
take_from_store(Store *store)
{
    aid_detach(&store->index);
    store->scanned = 0;
}

static inline void
give_to_store(const Lookup *lookup)
{
    aid_attach(&lookup->store->index, &lookup->index->aid, lookup->store->context);
}

/* Brings the index up to date, if there is one or it has been paid for. Then call give_to_store. */
static bool
start(Lookup *lookup, const Comparer *comparer, Exparray *array)
{
    Store *store = array->store;
    Span window = window_span(&array->window);
    uint64 identity;

    if (!can_hash(comparer))
        return false;
    identity = comparer_identity(comparer);
    *lookup = (Lookup){comparer, store, index_of(store), window,
                       store_is_shared(store) ? store->visible : window};
    if (lookup->index != NULL && is_far_behind(lookup, store->index))
    {
        store_drop_index(store);
        return false;
    }
    if ((lookup->index == NULL || lookup->index->aid.identity != identity) &&
        store->scanned <= span_length(window) * indexing_price(comparer))
        return false;

    if (may_call_out(comparer))
        take_from_store(store);
    if (likely(lookup->index != NULL && lookup->index->aid.identity == identity && fits(lookup) &&
               aid_catch_up(&lookup->index->aid, lookup->live, window, add_span, lookup)))
        return true;

    /* The scans, or the edits that filled the old index, have paid for a new one. */
    take_from_store(store);
    if (lookup->index != NULL)
        MemoryContextDelete(lookup->index->aid.context);
    build(lookup, identity);
    return true;
}

static inline bool
holds(const Lookup *lookup, int64 position, NullableDatum sought)
{
    return equal_nullable(lookup->comparer, sought, element_at(lookup->store, position));
}

/* The candidates from an index on, or NULL if going through them would be slower than a scan. */
static int32 *
candidates(const Lookup *lookup, const IndexBucket *bucket, int32 from, int32 *count)
{
    int32 most = (int32)span_length(lookup->window) / (2 * indexing_price(lookup->comparer)) + 8;

    return index_list(lookup->index, bucket,
                      (Span){lookup->window.begin + from, lookup->window.end}, most, count);
}

static bool
find_among_all(const Lookup *lookup, const IndexBucket *bucket, NullableDatum sought, int32 from,
               int32 *found)
{
    int32 count;
    int32 *list = candidates(lookup, bucket, from, &count);

    if (list == NULL)
        return false;
    for (int32 i = 0; i < count; i++)
        if (holds(lookup, lookup->window.begin + from + list[i], sought))
        {
            *found = from + list[i];
            break;
        }
    pfree(list);
    return true;
}

static bool
find(const Lookup *lookup, NullableDatum sought, int32 from, int32 *found)
{
    uint32 hash = hash_of(lookup, sought);
    IndexBucket *bucket = index_bucket(lookup->index, hash);
    Span wanted = {lookup->window.begin + from, lookup->window.end};

    *found = (int32)span_length(lookup->window);
    for (int64 turn = 0; bucket->entries != 0; turn++)
    {
        int64 first = index_first(lookup->index, bucket);

        if (span_contains(wanted, first) && holds(lookup, first, sought))
        {
            *found = (int32)(first - lookup->window.begin);
            break;
        }
        if (!index_has_several(bucket) || first >= wanted.end)
            break;

        /* An entry that is still true is another version's or another value's, or too early. */
        if (span_contains(lookup->index->aid.covered, first) && hash_at(lookup, first) == hash)
            return find_among_all(lookup, bucket, sought, from, found);
        index_remove_first(lookup->index, bucket);
        check_interrupts_at(turn);
    }
    return true;
}

bool
indexed_find(const Comparer *comparer, Exparray *array, NullableDatum sought, int32 from,
             int32 *found)
{
    Lookup lookup;
    bool is_answered;

    if (!start(&lookup, comparer, array))
        return false;
    is_answered = find(&lookup, sought, from, found);
    give_to_store(&lookup);
    return is_answered;
}

bool
indexed_find_all(const Comparer *comparer, Exparray *array, NullableDatum sought, int32 **found,
                 int32 *count)
{
    Lookup lookup;
    const IndexBucket *bucket;
    int32 listed = 0;
    bool is_answered = true;

    if (!start(&lookup, comparer, array))
        return false;
    bucket = index_bucket(lookup.index, hash_of(&lookup, sought));
    *found = NULL;
    *count = 0;
    if (bucket->entries != 0)
    {
        *found = candidates(&lookup, bucket, 0, &listed);
        is_answered = *found != NULL;
    }
    for (int32 i = 0; is_answered && i < listed; i++)
        if (holds(&lookup, lookup.window.begin + (*found)[i], sought))
            (*found)[(*count)++] = (*found)[i];
    give_to_store(&lookup);
    return is_answered;
}
