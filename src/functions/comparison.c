/* Equality and order of whole arrays, as a built-in array has them. */
#include "postgres.h"

#include "call/call_site.h"
#include "elements/comparer.h"

/* Arrays this short are mostly told apart before a kernel would have started. */
#define FEW 32

/* The flags of this many elements are compared at once. */
#define PART_LENGTH 1024

typedef struct Pair
{
    Comparer comparer;
    Reader left;
    Reader right;
} Pair;

/* The offsets come before the first element. Called first, so that the cache misses overlap. */
static pg_attribute_always_inline void
prefetch_first_elements(FunctionCallInfo fcinfo)
{
    if (element_is_varlena(arg_type(fcinfo, 0)))
    {
        prefetch_start(PG_GETARG_DATUM(0), 192);
        prefetch_start(PG_GETARG_DATUM(1), 192);
    }
}

static pg_attribute_always_inline void
open_pair(Pair *pair, FunctionCallInfo fcinfo)
{
    const ElementType *type = arg_type(fcinfo, 0);

    reader_open_front(&pair->left, PG_GETARG_DATUM(0), type);
    reader_open_front(&pair->right, PG_GETARG_DATUM(1), type);
}

static inline void
close_pair(Pair *pair)
{
    reader_close(&pair->left);
    reader_close(&pair->right);
}

/* The flags of a part, where its reader has any NULL. */
static inline View
flags_of_part(const Reader *reader, int32 first, int32 count)
{
    if (!reader_has_nulls(reader))
        return (View){0};
    return reader->is_expanded ? (View){.nulls = reader->view.nulls + first}
                               : reader_range(reader, first, count);
}

/* Up to which part of the first count elements the NULLs are in the same places. */
static pg_noinline int32
prefix_with_same_nulls(const Pair *pair, int32 count)
{
    for (int32 first = 0; first < count; first += PART_LENGTH)
    {
        int32 length = Min(count - first, PART_LENGTH);
        View left = flags_of_part(&pair->left, first, length);
        View right = flags_of_part(&pair->right, first, length);
        bool are_same =
            left.nulls != NULL && right.nulls != NULL
                ? memcmp(left.nulls, right.nulls, length) == 0
                : count_nulls(left.nulls != NULL ? left.nulls : right.nulls, length) == 0;

        CHECK_FOR_INTERRUPTS();
        reader_free_range(&pair->left, &left);
        reader_free_range(&pair->right, &right);
        if (!are_same)
            return first;
    }
    return count;
}

/* Up to which part the slots have the same bytes. */
static int32
prefix_with_same_slots(const Pair *pair, int32 count, Size width)
{
    const char *left = reader_slots(&pair->left);
    const char *right = reader_slots(&pair->right);

    for (int32 first = 0; first < count; first += PART_LENGTH)
    {
        CHECK_FOR_INTERRUPTS();
        if (memcmp(left + first * width, right + first * width,
                   Min(count - first, PART_LENGTH) * width) != 0)
            return first;
    }
    return count;
}

static int32
prefix_with_same_payloads(const Pair *pair, int32 count)
{
    for (int32 i = 0; i < count; i++)
    {
        NullableDatum left = reader_element(&pair->left, i);
        NullableDatum right = reader_element(&pair->right, i);

        check_interrupts_at(i);
        if (left.isnull != right.isnull ||
            (!left.isnull && !equal_bytes(&(ElementType){.length = -1}, left.value, right.value)))
            return i;
    }
    return count;
}

/*
 * How many of the first count elements are found equal by a kernel, or by their bytes. The loops go
 * on from there. The slot of a NULL is zero, so only its flag tells it from that value.
 */
static pg_noinline int32
equal_prefix(const Pair *pair, int32 count)
{
    const ElementTraits *element = pair->comparer.element;

    if (pair->comparer.kernel != KERNEL_NONE)
        count = kernel_mismatch(pair->comparer.kernel, reader_slots(&pair->left),
                                reader_slots(&pair->right), count);
    else if (element->field.calls_out)
        return 0;
    else if (element_is_varlena(&element->type))
        return prefix_with_same_payloads(pair, count);
    else
        count = prefix_with_same_slots(pair, count, element->type.width);
    if (reader_has_nulls(&pair->left) || reader_has_nulls(&pair->right))
        return prefix_with_same_nulls(pair, count);
    return count;
}

/* In a sort the first elements mostly differ, so the kernel starts only once they are equal. */
static inline int32
next_to_compare(const Pair *pair, int32 index, int32 count)
{
    int32 equal = index == 0 && (count >= FEW || pair->comparer.kernel == KERNEL_NONE)
                      ? equal_prefix(pair, count)
                      : 0;

    return Max(equal, index + 1);
}

/* As in a built-in array, another length or bound needs no equality of the elements. */
static bool
pair_is_equal(Pair *pair, FunctionCallInfo fcinfo)
{
    int32 count = pair->left.count;

    if (count != pair->right.count || pair->left.lower != pair->right.lower)
        return false;
    pair->comparer = arg_comparer(fcinfo, NEEDS_EQUALITY);
    for (int32 i = 0; i < count; i = next_to_compare(pair, i, count))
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

    for (int32 i = 0; i < count; i = next_to_compare(pair, i, count))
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

    prefetch_first_elements(fcinfo);
    open_pair(&pair, fcinfo);
    is_equal = pair_is_equal(&pair, fcinfo);
    close_pair(&pair);
    return is_equal;
}

static inline bool
is_packed_short(Datum datum)
{
    return is_plain(datum) && is_packed(datum) && !is_in_blocks(datum);
}

/* In a sort the first elements mostly differ, so two short packed values need not be unpacked. */
static pg_noinline int
order_of_packed_firsts(Pair *pair, FunctionCallInfo fcinfo)
{
    const ElementType *type = arg_type(fcinfo, 0);
    int order;

    if (!element_is_varlena(type) || !is_packed_short(PG_GETARG_DATUM(1)) ||
        !short_first(bytes_of_plain(PG_GETARG_DATUM(0)), type, &pair->left.room) ||
        !short_first(bytes_of_plain(PG_GETARG_DATUM(1)), type, &pair->right.room))
        return 0;
    order = compare_nullable(&pair->comparer,
                             (NullableDatum){.value = PointerGetDatum(&pair->left.room)},
                             (NullableDatum){.value = PointerGetDatum(&pair->right.room)});
    return THREE_WAY(order, 0);
}

static int
order_of_arguments(FunctionCallInfo fcinfo)
{
    Pair pair;
    int order;

    prefetch_first_elements(fcinfo);
    pair.comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    if (is_packed_short(PG_GETARG_DATUM(0)) && (order = order_of_packed_firsts(&pair, fcinfo)) != 0)
        return order;
    open_pair(&pair, fcinfo);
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
