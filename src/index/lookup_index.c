#include "postgres.h"

#include "index/lookup_index.h"

#define LEAST_NODES 16

/* Enough for a block of their own. A context keeps the smaller chunks that repalloc outgrows. */
#define FIRST_NODES ((int32)(ALLOCSET_SEPARATE_THRESHOLD / sizeof(IndexNode)) + 1)

#define ST_SORT sort_positions
#define ST_ELEMENT_TYPE int32
#define ST_COMPARE(left, right) ((*(left) > *(right)) - (*(left) < *(right)))
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

/*
 * Buckets take 16 bytes for each element, and may fill to four fifths. Nodes take up to 14.4, and
 * the list of writes a quarter.
 */
LookupIndex *
index_create(int64 position, int32 count, uint64 identity)
{
    MemoryContext context = small_context_create(CurrentMemoryContext, "exparray index");
    LookupIndex *index = allocate_in(context, sizeof(LookupIndex));
    uint32 bucket_count = 2 * (uint32)count + 8;

    *index = (LookupIndex){
        .aid = aid_start(context, identity, position - PG_INT32_MAX / 2, count / 16 + 16),
        .buckets = allocate_zeroed(context, bucket_count * sizeof(IndexBucket)),
        .bucket_count = bucket_count,
        .buckets_left = bucket_count / 5 * 4,
        .node_count = 1,
        .most_nodes = count + count / 5 + LEAST_NODES,
    };
    return index;
}

Size
index_size(const LookupIndex *index)
{
    return index->bucket_count * sizeof(IndexBucket) + index->node_capacity * sizeof(IndexNode) +
           index->aid.most_pending * sizeof(int32);
}

static int32
new_node(LookupIndex *index, int32 position)
{
    index->nodes[index->node_count] = (IndexNode){.position = position};
    return index->node_count++;
}

/* Joins two heaps, and returns the root. */
static int32
meld(IndexNode *nodes, int32 one, int32 other)
{
    int32 root = nodes[one].position <= nodes[other].position ? one : other;
    int32 child = root == one ? other : one;

    nodes[child].sibling = nodes[root].child;
    nodes[root].child = child;
    return root;
}

bool
index_add_another(LookupIndex *index, IndexBucket *bucket, int32 position)
{
    int32 root = -bucket->entries;

    if (index_first(index, bucket) == index->aid.base + position)
        return true;
    if (index->node_count + 2 > index->most_nodes)
        return false;
    if (index->node_count + 2 > index->node_capacity)
    {
        int32 capacity = Min(Max(2 * index->node_capacity, FIRST_NODES), index->most_nodes);

        index->nodes =
            reallocate_in(index->aid.context, index->nodes, capacity * sizeof(IndexNode));
        index->node_capacity = capacity;
    }
    if (!index_has_several(bucket))
        root = new_node(index, bucket->entries);
    bucket->entries = -meld(index->nodes, root, new_node(index, position));
    return true;
}

/* A search stops at an unused bucket, so each later one that was pushed past the gap moves into it.
 */
void
index_free_bucket(LookupIndex *index, IndexBucket *bucket)
{
    IndexBucket *gap = bucket;

    for (;;)
    {
        const IndexBucket *home;

        if (unlikely(++bucket == index->buckets + index->bucket_count))
            bucket = index->buckets;
        if (bucket->entries == 0)
            break;
        home = index_home(index, bucket->hash);
        if (gap < bucket ? home <= gap || home > bucket : home <= gap && home > bucket)
        {
            *gap = *bucket;
            gap = bucket;
        }
    }
    *gap = (IndexBucket){0};
    index->buckets_left++;
}

/* Melds the root's children in pairs from the first, and then the pairs from the last. */
void
index_remove_first(LookupIndex *index, IndexBucket *bucket)
{
    IndexNode *nodes = index->nodes;
    int32 pairs = 0;
    int32 root = 0;

    for (int32 next = nodes[-bucket->entries].child; next != 0;)
    {
        int32 one = next;
        int32 other = nodes[one].sibling;

        next = other != 0 ? nodes[other].sibling : 0;
        one = other != 0 ? meld(nodes, one, other) : one;
        nodes[one].sibling = pairs;
        pairs = one;
    }
    while (pairs != 0)
    {
        int32 pair = pairs;

        pairs = nodes[pair].sibling;
        root = root != 0 ? meld(nodes, root, pair) : pair;
    }
    nodes[root].sibling = 0;
    bucket->entries = nodes[root].child != 0 ? -root : nodes[root].position;
}

/* Breadth first, with the list itself as the queue. NULL if there are more than most. */
static int32 *
list_nodes(const IndexNode *nodes, int32 root, int32 most, int32 *count)
{
    int32 capacity = LEAST_NODES;
    int32 *list = allocate(capacity * sizeof(int32));

    list[0] = root;
    *count = 1;
    for (int32 i = 0; i < *count; i++)
        for (int32 child = nodes[list[i]].child; child != 0; child = nodes[child].sibling)
        {
            count_search_step();
            check_interrupts_at(*count);
            if (*count >= most)
            {
                pfree(list);
                return NULL;
            }
            if (*count == capacity)
                list = reallocate_in(CurrentMemoryContext, list, (capacity *= 2) * sizeof(int32));
            list[(*count)++] = child;
        }
    return list;
}

int32 *
index_list(const LookupIndex *index, const IndexBucket *bucket, Span span, int32 most, int32 *count)
{
    bool has_several = index_has_several(bucket);
    int32 listed = 1;
    int32 *list = has_several ? list_nodes(index->nodes, -bucket->entries, most, &listed)
                              : allocate(sizeof(int32));
    int32 kept = 0;

    if (list == NULL)
        return NULL;
    for (int32 i = 0; i < listed; i++)
    {
        int64 position =
            index->aid.base + (has_several ? index->nodes[list[i]].position : bucket->entries);

        if (span_contains(span, position))
            list[kept++] = (int32)(position - span.begin);
    }
    sort_positions(list, kept);

    *count = 0;
    for (int32 i = 0; i < kept; i++)
        if (i == 0 || list[i] != list[i - 1])
            list[(*count)++] = list[i];
    return list;
}
