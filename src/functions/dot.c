/* The dot product, as sum(x::float8 * y::float8). */
#include "postgres.h"

#include <math.h>

#include "utils/float.h"

#include "call/numbers.h"

/* Leaves out the pairs that have a NULL. */
static void
keep_whole_pairs(View *left, View *right)
{
    const bool *nulls = nulls_of_either(left, right);
    Totals totals = totals_measure(&left->type, left->slots, nulls, left->totals.count);

    left->nulls = right->nulls = nulls;
    left->totals.null_count = right->totals.null_count = totals.null_count;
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

SQL_FUNCTION(exparray_dot)
{
    const CallSite *site = call_site(fcinfo, 0);
    KernelType type = site->kernel;
    View left = arg_view(fcinfo, 0);
    View right = fetch_view(PG_GETARG_DATUM(1), &site->type);
    float8 sum;

    require_equal_lengths(&left, &right);
    if (left.totals.null_count > 0 || right.totals.null_count > 0)
        keep_whole_pairs(&left, &right);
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
