/*
 * Walks the keys of an expanded map in order, through the tree of its store (index/key_order.h).
 * The first walk builds that. Each function takes a version of any age, and keys that are not
 * toasted.
 */
#ifndef EXPARRAY_MAP_ORDER_H
#define EXPARRAY_MAP_ORDER_H

#include "call/call_site.h"
#include "maps/keys.h"

typedef enum Way
{
    FORWARD,
    BACKWARD
} Way;

/* Both ends are included, and one that is NULL is open. */
typedef struct KeyRange
{
    NullableDatum low;
    NullableDatum high;
} KeyRange;

#define ALL_KEYS ((KeyRange){.low.isnull = true, .high.isnull = true})

static inline KeyRange
detoasted_range(const ElementType *key, KeyRange range)
{
    return (KeyRange){detoasted(key, range.low), detoasted(key, range.high)};
}

/* The indexes of some entries. */
typedef struct Picks
{
    int32 *indexes;
    int32 count;
} Picks;

/* The nearest key past one, or the first on that way if it is NULL. It lasts as a view does. */
extern NullableDatum next_in_order(const Comparer *comparer, Exparray *keys, NullableDatum after,
                                   Way way);

/* The entries of a range in key order, but no more than the first most. The keys are then current.
 */
extern Picks range_in_order(const Comparer *comparer, Exparray *keys, KeyRange range, int32 most);

/* For keys that have no hash. */
extern int32 find_in_order(const Comparer *comparer, Exparray *keys, Datum sought);

/* The indexes of all keys, ascending. If will_recur, the next call has no need to sort. */
extern int32 *all_in_order(const Comparer *comparer, Exparray *keys, bool will_recur);

#endif
