/*
 * A store's hidden index, a search aid: from the hash of an element to the positions that may hold
 * that element.
 *
 * The positions of one hash form a pairing heap, so the first of many is at hand.
 */
#ifndef EXPARRAY_LOOKUP_INDEX_H
#define EXPARRAY_LOOKUP_INDEX_H

#include "exparray/flat.h"

#include "index/search_aid.h"

#define INDEX_BYTES_PER_ELEMENT 32

/*
 * Positions are kept as their distance from the index's base, which makes them positive. Each new
 * one takes room, so an index is full before its window has moved by three times its length.
 */
StaticAssertDecl(4 * (int64)EXPARRAY_MAX_COUNT < PG_INT32_MAX / 2, "positions must stay in range");

typedef struct IndexBucket
{
    uint32 hash;
    int32 entries; /* 0: unused; positive: one position; negative: the root of a heap */
} IndexBucket;

typedef struct IndexNode
{
    int32 position;
    int32 child; /* node 0 stands for none */
    int32 sibling;
} IndexNode;

typedef struct LookupIndex
{
    SearchAid aid;

    IndexBucket *buckets;
    uint32 bucket_count;
    uint32 buckets_left;

    IndexNode *nodes;
    int32 node_count;
    int32 node_capacity;
    int32 most_nodes;
} LookupIndex;

/* An empty index with room for count elements near a position, under CurrentMemoryContext. */
extern LookupIndex *index_create(int64 position, int32 count, uint64 identity);
extern Size index_size(const LookupIndex *index);

static inline IndexBucket *
index_home(const LookupIndex *index, uint32 hash)
{
    return &index->buckets[(uint64)hash * index->bucket_count >> 32];
}

/* The hash's bucket, or the unused one that it would get. */
static inline IndexBucket *
index_bucket(const LookupIndex *index, uint32 hash)
{
    IndexBucket *bucket = index_home(index, hash);

    while (bucket->entries != 0 && bucket->hash != hash)
    {
        count_search_step();
        if (unlikely(++bucket == index->buckets + index->bucket_count))
            bucket = index->buckets;
    }
    return bucket;
}

extern bool index_add_another(LookupIndex *index, IndexBucket *bucket, int32 position);

/* Returns false if the index is full. If it fails, it changes nothing. */
static inline bool
index_add(LookupIndex *index, uint32 hash, int64 position)
{
    IndexBucket *bucket = index_bucket(index, hash);

    Assert(position > index->aid.base && position - index->aid.base < PG_INT32_MAX);
    if (unlikely(bucket->entries != 0))
        return index_add_another(index, bucket, (int32)(position - index->aid.base));
    if (unlikely(index->buckets_left == 0))
        return false;
    index->buckets_left--;
    *bucket = (IndexBucket){hash, (int32)(position - index->aid.base)};
    return true;
}

/* The least position of a bucket that is in use. */
static inline int64
index_first(const LookupIndex *index, const IndexBucket *bucket)
{
    return index->aid.base +
           (bucket->entries > 0 ? bucket->entries : index->nodes[-bucket->entries].position);
}

static inline bool
index_has_several(const IndexBucket *bucket)
{
    return bucket->entries < 0;
}

static inline bool
index_has_only(const LookupIndex *index, const IndexBucket *bucket, int64 position)
{
    return bucket->entries == position - index->aid.base;
}

/* Frees a bucket that has one position. Other buckets may move. */
extern void index_free_bucket(LookupIndex *index, IndexBucket *bucket);

/* For a bucket that has several. */
extern void index_remove_first(LookupIndex *index, IndexBucket *bucket);

/*
 * The positions of a bucket that lie in a span, less its beginning: ascending, and each once.
 * Returns NULL if the bucket has more than most.
 */
extern int32 *index_list(const LookupIndex *index, const IndexBucket *bucket, Span span, int32 most,
                         int32 *count);

#endif
