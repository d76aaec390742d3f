/*
 * The hidden order of a map's keys, a search aid: a B+ tree from a copy of a key's slot to the
 * key's position. The entry of a deleted key stays until a reader comes upon it and removes it.
 * Nodes are never merged: the tree is made anew when it has grown sparse.
 *
 * The tree has one cursor, which is at an entry or just past the last one of a leaf.
 */
#ifndef EXPARRAY_KEY_ORDER_H
#define EXPARRAY_KEY_ORDER_H

#include "base/element.h"
#include "index/search_aid.h"

/* A node that splits leaves four entries or more on the left, so no tree gets this high. */
#define ORDER_MOST_LEVELS 32

/* Its slots come first, then its positions or its children. A child's slot bounds it from below. */
typedef struct OrderNode
{
    int64 count;
    char bytes[FLEXIBLE_ARRAY_MEMBER];
} OrderNode;

typedef struct OrderStep
{
    OrderNode *node;
    int32 index;
} OrderStep;

typedef struct KeyOrder
{
    SearchAid aid;
    int32 width;
    int32 leaf_capacity;
    int32 inner_capacity;
    int32 height;
    int64 leaves;
    OrderStep path[ORDER_MOST_LEVELS]; /* the cursor, from the leaf up to the root */
    bool is_at_last_result;            /* set by a reader, and cleared by a seek or an edit */
    int64 uncovered; /* positions that the tree gave up for the sake of a shorter version */
} KeyOrder;

/* A key that is looked for. */
typedef struct OrderProbe
{
    /* How many of the ascending slots hold lesser keys, and whether the next key is equal. */
    int32 (*count_less)(const struct OrderProbe *probe, const char *slots, int32 count,
                        bool *is_equal);
    const void *comparer;
    Datum sought;
} OrderProbe;

/* An empty tree for about count keys, under CurrentMemoryContext. */
extern KeyOrder *order_create(int32 width, int32 count, uint64 identity);

static inline bool
order_is_sparse(const KeyOrder *order, int32 count)
{
    return (order->leaves - 4) * order->leaf_capacity > 2 * (int64)count;
}

/* Moves the cursor past the lesser keys, and says whether it is then at an equal one. */
extern bool order_seek(KeyOrder *order, const OrderProbe *probe);
extern void order_seek_start(KeyOrder *order);
extern void order_seek_end(KeyOrder *order);

/* These move to the entry at or after the cursor, and to the one before it, if there is one. */
extern bool order_settle(KeyOrder *order);
extern bool order_step_back(KeyOrder *order);

static inline void
order_pass_entry(KeyOrder *order)
{
    order->path[0].index++;
}

static inline char *
order_slot(const KeyOrder *order)
{
    return order->path[0].node->bytes + (Size)order->path[0].index * order->width;
}

static inline int32 *
order_position(const KeyOrder *order)
{
    char *positions = order->path[0].node->bytes + MAXALIGN(order->leaf_capacity * order->width);

    return (int32 *)positions + order->path[0].index;
}

/* Inserts at the cursor, and leaves the cursor anywhere. A failure changes nothing. */
extern void order_insert(KeyOrder *order, const char *slot, int32 position);

/* Removes the entry at the cursor. Returns false if that lost the cursor its place. */
extern bool order_remove(KeyOrder *order);

#endif
