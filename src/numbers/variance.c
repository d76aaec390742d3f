/* The sample variance and standard deviation, with the types of var_samp() and stddev_samp(). */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/numeric.h"

#include "call/call_site.h"
#include "numbers/numbers.h"
#include "numbers/total.h"

/* Two passes. The sum of the deviations makes up for the rounding of the mean. */
static float8
variance_of_floats(KernelType type, const View *view)
{
    int32 count = view->totals.count;
    float8 sum = type == KERNEL_FLOAT32
                     ? kernel_sum_float4_widened((const float4 *)view->slots, count)
                     : kernel_sum_float8((const float8 *)view->slots, count);
    float8 mean = sum / count;
    Deviations deviations = kernel_sum_deviations(type, view->slots, count, mean);
    float8 squares = deviations.sum_of_squares - deviations.sum * (deviations.sum / count);

    if (!(fabs(mean) < SAFE_TO_SQUARE &&
          deviations.sum_of_squares < SAFE_TO_SQUARE * SAFE_TO_SQUARE))
        return DatumGetFloat8(
            DirectFunctionCall1(float8_var_samp, float_aggregate_state(type, view)));
    return Max(squares, 0) / (count - 1);
}

static Datum
times(Datum left, Datum right)
{
    return DirectFunctionCall2(numeric_mul, left, right);
}

static Datum
minus(Datum left, Datum right)
{
    return DirectFunctionCall2(numeric_sub, left, right);
}

static bool
is_greater(Datum left, Datum right)
{
    return DatumGetBool(DirectFunctionCall2(numeric_gt, left, right));
}

static ExactSums
sum_integers(KernelType type, const View *view)
{
    const int64 base = INT64CONST(1) << 32;
    SquareSum squares = kernel_sum_squares(type, view->slots, view->totals.count);
    int128 high = (int128)squares.limbs[3] * base + squares.limbs[2];
    ExactSums sums = {
        numeric_of_int128(kernel_sum_integers(type, view->slots, view->totals.count)),
        numeric_of_int128((int128)squares.limbs[1] * base + squares.limbs[0]),
    };

    if (high != 0)
        sums.squares =
            DirectFunctionCall2(numeric_add, sums.squares,
                                times(numeric_of_int128(high), numeric_of_int128((int128)1 << 64)));
    return sums;
}

static Datum
with_point_moved(Datum whole, int32 places, int32 scale)
{
    Datum unit = numeric_of_decimal((Decimal){1, places, places * NUMERIC_BASE_DECIMALS});

    return DirectFunctionCall2(numeric_round, times(whole, unit), Int32GetDatum(scale));
}

static ExactSums
sum_units(const Units *units)
{
    ExactSums whole = sum_integers(KERNEL_INT64, &units->view);

    return (ExactSums){with_point_moved(whole.values, units->places, units->scale),
                       with_point_moved(whole.squares, 2 * units->places, 2 * units->scale)};
}

/* An infinity leads to NaN, which is greater than zero. */
static Datum
exact_variance(ExactSums sums, int64 count)
{
    Datum spread = minus(times(numeric_of(count), sums.squares), times(sums.values, sums.values));
    Datum zero = numeric_of(0);

    return is_greater(spread, zero)
               ? DirectFunctionCall2(numeric_div, spread, numeric_of(count * (count - 1)))
               : zero;
}

/*
 * stddev_samp() gives the root as many decimals as the variance has. sqrt() may give more, and if
 * rounding those off went up from below the half, that is taken back.
 */
static Datum
root_at_same_scale(Datum variance)
{
    Datum root = DirectFunctionCall1(numeric_sqrt, variance);
    Datum scale;
    Datum rounded;
    Datum excess;

    if (numeric_is_nan(DatumGetNumeric(variance)))
        return variance;
    scale = DirectFunctionCall1(numeric_scale, variance);
    rounded = DirectFunctionCall2(numeric_round, root, scale);
    excess = minus(rounded, root);
    if (is_greater(times(root, root), variance))
    {
        Datum truncated = DirectFunctionCall2(numeric_trunc, root, scale);

        if (!is_greater(minus(root, truncated), excess) && is_greater(excess, numeric_of(0)))
            return truncated;
    }
    return rounded;
}

static Datum
variance(FunctionCallInfo fcinfo, bool wants_root)
{
    KernelType type = call_site(fcinfo, 0)->element.kernel;
    Units units;
    bool is_in_units = fetch_units(PG_GETARG_DATUM(0), arg_type(fcinfo, 0), &units);
    const View *view = &units.view;
    int32 count = view->totals.count - view->totals.null_count;
    Datum exact;

    if (count < 2)
        PG_RETURN_NULL();
    if (kernel_is_float(type))
    {
        View dense = view_without_nulls(view);
        float8 result = variance_of_floats(type, &dense);

        PG_RETURN_FLOAT8(wants_root ? sqrt(result) : result);
    }

    /* The slot of a NULL is zero, and so adds nothing. */
    exact = exact_variance(is_in_units           ? sum_units(&units)
                           : type == KERNEL_NONE ? sums_of_numerics_and_squares(view)
                                                 : sum_integers(type, view),
                           count);
    return wants_root ? root_at_same_scale(exact) : exact;
}

SQL_FUNCTION(exparray_variance)
{
    return variance(fcinfo, false);
}

SQL_FUNCTION(exparray_stddev)
{
    return variance(fcinfo, true);
}
