/* Equality, order and hashes of whole arrays, all as a built-in array has them. */
#include "postgres.h"

#include "call/element_comparer.h"

typedef struct Pair
{
    Comparer comparer;
    Reader left;
    Reader right;
} Pair;

static void
open_pair(Pair *pair, FunctionCallInfo fcinfo, int needs)
{
    pair->comparer = arg_comparer(fcinfo, needs);
    reader_open(&pair->left, PG_GETARG_DATUM(0), arg_type(fcinfo, 0));
    reader_open(&pair->right, PG_GETARG_DATUM(1), arg_type(fcinfo, 0));
}

static void
close_pair(Pair *pair)
{
    reader_close(&pair->left);
    reader_close(&pair->right);
}

/* How many of the first count elements a kernel finds equal. The loops go on from there. */
static int32
equal_prefix(const Pair *pair, int32 count)
{
    if (pair->comparer.kernel == KERNEL_NONE || reader_has_nulls(&pair->left) ||
        reader_has_nulls(&pair->right))
        return 0;
    return kernel_mismatch(pair->comparer.kernel, reader_slots(&pair->left),
                           reader_slots(&pair->right), count);
}

static bool
pair_is_equal(const Pair *pair)
{
    int32 count = pair->left.count;

    if (count != pair->right.count || pair->left.lower != pair->right.lower)
        return false;
    for (int32 i = equal_prefix(pair, count); i < count; i++)
    {
        check_interrupts_at(i);
        if (!equal_nullable(&pair->comparer, reader_element(&pair->left, i),
                            reader_element(&pair->right, i)))
            return false;
    }
    return true;
}

static int
pair_order(const Pair *pair)
{
    int32 count = Min(pair->left.count, pair->right.count);

    for (int32 i = equal_prefix(pair, count); i < count; i++)
    {
        int order = compare_nullable(&pair->comparer, reader_element(&pair->left, i),
                                     reader_element(&pair->right, i));

        check_interrupts_at(i);
        if (order != 0)
            return THREE_WAY(order, 0);
    }
    if (pair->left.count != pair->right.count)
        return THREE_WAY(pair->left.count, pair->right.count);
    return THREE_WAY(pair->left.lower, pair->right.lower);
}

static bool
arguments_are_equal(FunctionCallInfo fcinfo)
{
    Pair pair;
    bool is_equal;

    open_pair(&pair, fcinfo, NEEDS_EQUALITY);
    is_equal = pair_is_equal(&pair);
    close_pair(&pair);
    return is_equal;
}

static int
order_of_arguments(FunctionCallInfo fcinfo)
{
    Pair pair;
    int order;

    open_pair(&pair, fcinfo, NEEDS_ORDER);
    order = pair_order(&pair);
    close_pair(&pair);
    return order;
}

SQL_FUNCTION(exparray_eq)
{
    PG_RETURN_BOOL(arguments_are_equal(fcinfo));
}

SQL_FUNCTION(exparray_ne)
{
    PG_RETURN_BOOL(!arguments_are_equal(fcinfo));
}

SQL_FUNCTION(exparray_lt)
{
    PG_RETURN_BOOL(order_of_arguments(fcinfo) < 0);
}

SQL_FUNCTION(exparray_le)
{
    PG_RETURN_BOOL(order_of_arguments(fcinfo) <= 0);
}

SQL_FUNCTION(exparray_gt)
{
    PG_RETURN_BOOL(order_of_arguments(fcinfo) > 0);
}

SQL_FUNCTION(exparray_ge)
{
    PG_RETURN_BOOL(order_of_arguments(fcinfo) >= 0);
}

SQL_FUNCTION(exparray_cmp)
{
    PG_RETURN_INT32(order_of_arguments(fcinfo));
}

/* Of equal ones the second wins, as in array_larger. It is not ours to hand on read-write. */
SQL_FUNCTION(exparray_larger)
{
    return MakeExpandedObjectReadOnly(PG_GETARG_DATUM(order_of_arguments(fcinfo) > 0 ? 0 : 1),
                                      false, -1);
}

SQL_FUNCTION(exparray_smaller)
{
    return MakeExpandedObjectReadOnly(PG_GETARG_DATUM(order_of_arguments(fcinfo) < 0 ? 0 : 1),
                                      false, -1);
}

/* Hash indexes and partitions store the result, so it can never change. */
static uint64
hash_argument(FunctionCallInfo fcinfo, bool is_extended)
{
    const CallSite *site = call_site(fcinfo, 0);
    FmgrInfo *function = require_operator(site, is_extended ? TYPECACHE_HASH_EXTENDED_PROC_FINFO
                                                            : TYPECACHE_HASH_PROC_FINFO);
    Oid collation = PG_GET_COLLATION();
    Reader reader;
    uint64 hash = 1;

    reader_open(&reader, PG_GETARG_DATUM(0), &site->type);
    for (int32 i = 0; i < reader.count; i++)
    {
        NullableDatum element = reader_element(&reader, i);

        CHECK_FOR_INTERRUPTS();
        hash *= 31;
        if (element.isnull)
            continue;
        if (is_extended)
            hash += DatumGetUInt64(
                FunctionCall2Coll(function, collation, element.value, PG_GETARG_DATUM(1)));
        else
            hash += DatumGetUInt32(FunctionCall1Coll(function, collation, element.value));
    }
    reader_close(&reader);
    return hash;
}

SQL_FUNCTION(exparray_hash)
{
    PG_RETURN_UINT32((uint32)hash_argument(fcinfo, false));
}

SQL_FUNCTION(exparray_hash_extended)
{
    PG_RETURN_UINT64(hash_argument(fcinfo, true));
}
