/* Equality and order of whole maps: entry by entry in key order, each key before its value. */
#include "postgres.h"

#include "maps/arguments.h"
#include "maps/comparison.h"
#include "maps/labels.h"
#include "maps/ordered_reader.h"

typedef struct Pair
{
    Comparer keys;
    Comparer values;
    OrderedReader left;
    OrderedReader right;
} Pair;

/* Equal maps mostly have equal bytes, and a grouping compares few others. */
static inline bool
have_same_bytes(Datum left, Datum right)
{
    Size size;

    if (!is_plain(left) || !is_plain(right))
        return false;
    size = VARSIZE_ANY_EXHDR(DatumGetPointer(left));
    return size == VARSIZE_ANY_EXHDR(DatumGetPointer(right)) &&
           memcmp(VARDATA_ANY(DatumGetPointer(left)), VARDATA_ANY(DatumGetPointer(right)), size) ==
               0;
}

static bool
have_equal_entries(Pair *pair, Datum left, Datum right, MapTraits *traits)
{
    if ((!is_plain(left) || !is_plain(right)) &&
        map_count(left, traits) != map_count(right, traits))
        return false;
    ordered_open(&pair->left, left, traits);
    ordered_open(&pair->right, right, traits);
    if (pair->left.count != pair->right.count)
        return false;
    for (int32 i = 0; i < pair->left.count; i++)
    {
        check_interrupts_at(i);
        if (!equal_values(&pair->keys, ordered_key(&pair->left, i), ordered_key(&pair->right, i)) ||
            !equal_nullable(&pair->values, ordered_value(&pair->left, i),
                            ordered_value(&pair->right, i)))
            return false;
    }
    return true;
}

/* Equal strings need no collation. */
static inline int
order_of_values(const Comparer *values, NullableDatum left, NullableDatum right)
{
    if (values->is_bytewise && equal_nullable(values, left, right))
        return 0;
    return compare_nullable(values, left, right);
}

static int
order_of_entries(Pair *pair, Datum left, Datum right, MapTraits *traits)
{
    ordered_open(&pair->left, left, traits);
    ordered_open(&pair->right, right, traits);
    for (int32 i = 0; i < Min(pair->left.count, pair->right.count); i++)
    {
        int order =
            compare_keys(&pair->keys, ordered_key(&pair->left, i), ordered_key(&pair->right, i));

        check_interrupts_at(i);
        if (order == 0)
            order = order_of_values(&pair->values, ordered_value(&pair->left, i),
                                    ordered_value(&pair->right, i));
        if (order != 0)
            return THREE_WAY(order, 0);
    }
    return THREE_WAY(pair->left.count, pair->right.count);
}

static pg_attribute_always_inline int
order_of_label_values(const Comparer *values, const CompactPart *left, const CompactPart *right,
                      int32 index)
{
    Input one;
    Input other;

    if (unlikely(compact_is_null(left, index) || compact_is_null(right, index)))
        return compact_is_null(left, index) - compact_is_null(right, index);
    if (left->type->by_value)
        return compare_values(values, compact_get(left, index, NULL),
                              compact_get(right, index, NULL));
    one = compact_bytes(left, index);
    other = compact_bytes(right, index);
    if (are_same_label(one, other))
        return 0;
    return varstr_cmp((const char *)one.next, (int)input_size(one), (const char *)other.next,
                      (int)input_size(other), values->collation);
}

static pg_attribute_always_inline int
order_of_labels(const Comparer *values, const CompactMap *left, const CompactMap *right)
{
    for (int32 i = 0; i < Min(left->count, right->count); i++)
    {
        Input one = compact_bytes(&left->keys, i);
        Input other = compact_bytes(&right->keys, i);
        int order = are_same_label(one, other)
                        ? order_of_label_values(values, &left->values, &right->values, i)
                        : compare_bytes(one.next, input_size(one), other.next, input_size(other));

        if (order != 0)
            return THREE_WAY(order, 0);
    }
    return THREE_WAY(left->count, right->count);
}

static pg_noinline int
compare_any(Datum left, Datum right, MapTraits *traits, int needs)
{
    MemoryContext caller;
    Pair pair;
    int order;

    pair.keys = key_comparer(&traits->key);
    pair.values = value_comparer(traits, needs);
    caller = enter_own_context();
    order = needs == NEEDS_ORDER ? order_of_entries(&pair, left, right, traits)
                                 : !have_equal_entries(&pair, left, right, traits);
    leave_own_context(caller);
    return order;
}

/* If it needs only equality, all that the result tells is whether it is 0. */
static pg_attribute_always_inline int
compare(Datum left, Datum right, MapTraits *traits, int needs)
{
    Comparer values = value_comparer(traits, needs);
    CompactMap one;
    CompactMap other;

    prefetch_start(left, 128);
    prefetch_start(right, 128);
    if (have_same_bytes(left, right))
        return 0;
    if (are_plain_values(&values) && open_labels(&one, left, traits) &&
        open_labels(&other, right, traits))
        return order_of_labels(&values, &one, &other);
    return compare_any(left, right, traits, needs);
}

int
compare_maps(Datum left, Datum right, MapTraits *traits)
{
    return compare(left, right, traits, NEEDS_ORDER);
}

SQL_FUNCTION(expmap_eq)
{
    PG_RETURN_BOOL(compare(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1), arg_map_traits(fcinfo),
                           NEEDS_EQUALITY) == 0);
}

SQL_FUNCTION(expmap_ne)
{
    PG_RETURN_BOOL(!DatumGetBool(expmap_eq(fcinfo)));
}

SQL_FUNCTION(expmap_cmp)
{
    PG_RETURN_INT32(compare_maps(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1), arg_map_traits(fcinfo)));
}

SQL_FUNCTION(expmap_lt)
{
    PG_RETURN_BOOL(DatumGetInt32(expmap_cmp(fcinfo)) < 0);
}

SQL_FUNCTION(expmap_le)
{
    PG_RETURN_BOOL(DatumGetInt32(expmap_cmp(fcinfo)) <= 0);
}

SQL_FUNCTION(expmap_gt)
{
    PG_RETURN_BOOL(DatumGetInt32(expmap_cmp(fcinfo)) > 0);
}

SQL_FUNCTION(expmap_ge)
{
    PG_RETURN_BOOL(DatumGetInt32(expmap_cmp(fcinfo)) >= 0);
}
