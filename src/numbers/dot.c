/* The dot product, as sum(x::float8 * y::float8). */
#include "postgres.h"

#include <math.h>

#include "utils/float.h"

#include "call/call_site.h"
#include "numbers/numbers.h"

/* Leaves out the pairs that have a NULL. */
static void
keep_whole_pairs(View *left, View *right)
{
    const bool *nulls = nulls_of_either(left, right);
    int32 null_count = count_nulls(nulls, left->totals.count);

    left->nulls = right->nulls = nulls;
    left->totals.null_count = right->totals.null_count = null_count;
    *left = view_without_nulls(left);
    *right = view_without_nulls(right);
}

/* From first to last, with SQL's errors. */
static float8
dot_in_order(KernelType type, const View *left, const View *right)
{
    float8 sum = -0.0;

    for (int32 i = 0; i < left->totals.count; i++)
    {
        check_interrupts_at(i);
        sum = float8_pl(sum, float8_mul(number_as_float8(type, view_value(left, i)),
                                        number_as_float8(type, view_value(right, i))));
    }
    return isnan(sum) ? NAN : sum;
}

/* One of the views has a NULL. Returns false if there is no whole pair, or no finite sum. */
static bool
dot_among_nulls(KernelType type, const View *left, const View *right, float8 *sum)
{
    int32 pairs;

    *sum = kernel_dot_unflagged(
        type, left->slots, (left->totals.null_count > 0 ? left : right)->nulls, right->slots,
        (right->totals.null_count > 0 ? right : left)->nulls, left->totals.count, &pairs);
    return pairs > 0 && isfinite(*sum);
}

static pg_noinline Datum
dot_of_views(FunctionCallInfo fcinfo, KernelType type, View left, View right)
{
    float8 sum;

    require_equal_lengths(&left, &right);
    if (left.totals.null_count > 0 || right.totals.null_count > 0)
    {
        if (type != KERNEL_NONE && dot_among_nulls(type, &left, &right, &sum))
            PG_RETURN_FLOAT8(sum);
        keep_whole_pairs(&left, &right);
    }
    if (left.totals.count == 0)
        PG_RETURN_NULL();
    if (type == KERNEL_NONE)
    {
        left = numerics_as_float8(&left);
        right = numerics_as_float8(&right);
        type = KERNEL_FLOAT64;
    }
    sum = kernel_dot(type, left.slots, right.slots, left.totals.count);
    PG_RETURN_FLOAT8(isfinite(sum) ? sum : dot_in_order(type, &left, &right));
}

/* For short vectors, making views would be a good part of the time. */
SQL_FUNCTION(exparray_dot)
{
    KernelType type = call_site(fcinfo, 0)->element.kernel;
    Reader left;
    Reader right;

    if (type == KERNEL_NONE)
        return dot_of_views(fcinfo, type, fetch_for_float8(PG_GETARG_DATUM(0), arg_type(fcinfo, 0)),
                            fetch_for_float8(PG_GETARG_DATUM(1), arg_type(fcinfo, 0)));
    arg_reader(fcinfo, 0, &left);
    arg_reader(fcinfo, 1, &right);
    if (left.count == right.count && left.count > 0 && !reader_has_nulls(&left) &&
        !reader_has_nulls(&right))
    {
        float8 sum = kernel_dot(type, reader_slots(&left), reader_slots(&right), left.count);

        if (isfinite(sum))
            PG_RETURN_FLOAT8(sum);
    }
    return dot_of_views(fcinfo, type, reader_range(&left, 0, left.count),
                        reader_range(&right, 0, right.count));
}
