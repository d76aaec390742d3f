#include "postgres.h"

#include "index/key_order.h"

/* The allocator rounds up to a power of two. */
#define NODE_SIZE 1024
#define LEAST_CAPACITY 8

static inline int32
link_size(int level)
{
    return level == 0 ? sizeof(int32) : sizeof(OrderNode *);
}

static inline int32
capacity_at(const KeyOrder *order, int level)
{
    return level == 0 ? order->leaf_capacity : order->inner_capacity;
}

static inline char *
slot_at(const KeyOrder *order, OrderNode *node, int64 index)
{
    return node->bytes + index * order->width;
}

static inline char *
link_at(const KeyOrder *order, OrderNode *node, int level, int64 index)
{
    return node->bytes + MAXALIGN(capacity_at(order, level) * order->width) +
           index * link_size(level);
}

static inline OrderNode *
child_on_path(const KeyOrder *order, int level)
{
    return *(OrderNode **)link_at(order, order->path[level].node, level, order->path[level].index);
}

static OrderNode *
new_node(const KeyOrder *order, int level)
{
    int32 capacity = capacity_at(order, level);
    OrderNode *node = allocate_in(order->aid.context, offsetof(OrderNode, bytes) +
                                                          MAXALIGN(capacity * order->width) +
                                                          (Size)capacity * link_size(level));

    node->count = 0;
    return node;
}

static int32
capacity_for(int32 width, int level)
{
    int32 room = NODE_SIZE - offsetof(OrderNode, bytes) - MAXIMUM_ALIGNOF;

    return Max(room / (width + link_size(level)), LEAST_CAPACITY);
}

KeyOrder *
order_create(int32 width, int32 count, uint64 identity)
{
    MemoryContext context = AllocSetContextCreate(CurrentMemoryContext, "exparray key order", 0,
                                                  ALLOCSET_SMALL_INITSIZE * 4, 64 * 1024);
    KeyOrder *order = allocate_in(context, sizeof(KeyOrder));

    *order = (KeyOrder){
        .aid = aid_start(context, identity, 0, count / 16 + 64),
        .width = width,
        .leaf_capacity = capacity_for(width, 0),
        .inner_capacity = capacity_for(width, 1),
        .height = 1,
        .leaves = 1,
    };
    order->path[0].node = new_node(order, 0);
    return order;
}

bool
order_seek(KeyOrder *order, const OrderProbe *probe)
{
    OrderStep *leaf = &order->path[0];
    bool is_equal;

    order->is_at_last_result = false;
    for (int level = order->height - 1; level > 0; level--)
    {
        OrderStep *step = &order->path[level];

        step->index = probe->count_less(probe, slot_at(order, step->node, 1),
                                        (int32)step->node->count - 1, &is_equal);
        step->index += is_equal;
        order->path[level - 1].node = child_on_path(order, level);
    }
    leaf->index = probe->count_less(probe, leaf->node->bytes, (int32)leaf->node->count, &is_equal);
    return is_equal;
}

/* From the path's node at a level down to the start of its first leaf, or the end of its last. */
static void
descend(KeyOrder *order, int level, bool to_end)
{
    order->is_at_last_result = false;
    for (; level > 0; level--)
    {
        order->path[level].index = to_end ? (int32)order->path[level].node->count - 1 : 0;
        order->path[level - 1].node = child_on_path(order, level);
    }
    order->path[0].index = to_end ? (int32)order->path[0].node->count : 0;
}

void
order_seek_start(KeyOrder *order)
{
    descend(order, order->height - 1, false);
}

void
order_seek_end(KeyOrder *order)
{
    descend(order, order->height - 1, true);
}

/* Only the sole leaf of a tree can be empty. */
static bool
move_to_leaf_beside(KeyOrder *order, int32 direction)
{
    for (int level = 1; level < order->height; level++)
    {
        OrderStep *step = &order->path[level];

        if (span_contains((Span){0, step->node->count}, step->index + direction))
        {
            step->index += direction;
            order->path[level - 1].node = child_on_path(order, level);
            descend(order, level - 1, direction < 0);
            return true;
        }
    }
    return false;
}

bool
order_settle(KeyOrder *order)
{
    return order->path[0].index < order->path[0].node->count || move_to_leaf_beside(order, 1);
}

bool
order_step_back(KeyOrder *order)
{
    if (order->path[0].index == 0 && !move_to_leaf_beside(order, -1))
        return false;
    order->path[0].index--;
    return true;
}

/* Moves the entries from an index on to another place, where they become the last. */
static void
move_tail(const KeyOrder *order, int level, OrderNode *source, int64 from, OrderNode *target,
          int64 to)
{
    int64 count = source->count - from;

    memmove(slot_at(order, target, to), slot_at(order, source, from), count * order->width);
    memmove(link_at(order, target, level, to), link_at(order, source, level, from),
            count * link_size(level));
    source->count = from;
    target->count = to + count;
}

static void
insert_in_node(const KeyOrder *order, int level, OrderNode *node, int64 index, const char *slot,
               const void *link)
{
    move_tail(order, level, node, index, node, index + 1);
    slot_copy(slot_at(order, node, index), slot, order->width);
    slot_copy(link_at(order, node, level, index), link, link_size(level));
}

static bool
is_at_very_end(const KeyOrder *order)
{
    for (int level = 0; level < order->height; level++)
        if (order->path[level].index != order->path[level].node->count - (level > 0))
            return false;
    return true;
}

void
order_insert(KeyOrder *order, const char *slot, int32 position)
{
    OrderNode *fresh[ORDER_MOST_LEVELS];
    const void *link = &position;
    int splits = 0;
    bool is_appending;

    for (; splits < order->height && order->path[splits].node->count == capacity_at(order, splits);
         splits++)
        fresh[splits] = new_node(order, splits);
    is_appending = splits > 0 && is_at_very_end(order);
    if (splits > 0 && splits == order->height)
    {
        OrderNode *old_root = order->path[splits - 1].node;

        order->path[splits] = (OrderStep){new_node(order, splits), 0};
        insert_in_node(order, splits, order->path[splits].node, 0, old_root->bytes, &old_root);
        order->height++;
    }

    order->is_at_last_result = false;
    order->leaves += splits > 0;
    for (int level = 0; level < splits; level++)
    {
        OrderNode *node = order->path[level].node;
        int32 index = order->path[level].index + (level > 0);

        /* Keys that come in order would leave every node half empty. */
        int64 kept = is_appending ? node->count * 7 / 8 : node->count / 2;

        move_tail(order, level, node, kept, fresh[level], 0);
        if (index > kept)
            insert_in_node(order, level, fresh[level], index - kept, slot, link);
        else
            insert_in_node(order, level, node, index, slot, link);
        slot = fresh[level]->bytes;
        link = &fresh[level];
    }
    insert_in_node(order, splits, order->path[splits].node,
                   order->path[splits].index + (splits > 0), slot, link);
}

bool
order_remove(KeyOrder *order)
{
    order->is_at_last_result = false;
    for (int level = 0;; level++)
    {
        const OrderStep *step = &order->path[level];

        move_tail(order, level, step->node, step->index + 1, step->node, step->index);
        if (step->node->count > 0 || (level == 0 && order->leaves == 1))
            return level == 0;
        order->leaves -= level == 0;
        pfree(step->node);
    }
}
