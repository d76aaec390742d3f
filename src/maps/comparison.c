/* Equality and order of whole maps: entry by entry in key order, each key before its value. */
#include "postgres.h"

#include "maps/arguments.h"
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

/* If it needs only equality, the result is 0 or 1. */
static pg_attribute_always_inline int
compare_arguments(FunctionCallInfo fcinfo, int needs)
{
    MapTraits *traits = arg_map_traits(fcinfo);
    Datum left = PG_GETARG_DATUM(0);
    Datum right = PG_GETARG_DATUM(1);
    Pair pair;
    MemoryContext caller;
    int order;

    pair.keys = key_comparer(&traits->key);
    pair.values = value_comparer(traits, needs);
    if (have_same_bytes(left, right))
        return 0;
    caller = enter_own_context();
    order = needs == NEEDS_ORDER ? order_of_entries(&pair, left, right, traits)
                                 : !have_equal_entries(&pair, left, right, traits);
    leave_own_context(caller);
    return order;
}

SQL_FUNCTION(expmap_eq)
{
    PG_RETURN_BOOL(compare_arguments(fcinfo, NEEDS_EQUALITY) == 0);
}

SQL_FUNCTION(expmap_ne)
{
    PG_RETURN_BOOL(!DatumGetBool(expmap_eq(fcinfo)));
}

SQL_FUNCTION(expmap_cmp)
{
    PG_RETURN_INT32(compare_arguments(fcinfo, NEEDS_ORDER));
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
