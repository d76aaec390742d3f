/*
 * Checks of the minimum, the maximum and the sums.
 */
#include "postgres.h"

#include <math.h>

#include "harness.h"

#define LANES 32

bool
check_min_and_max(const Input *input)
{
    Input result;
    int32 least = 0;
    int32 greatest = 0;
    bool ok = true;

    if (input->count == 0)
        return true;
    for (int32 i = 1; i < input->count; i++)
    {
        if (compare_at(input, i, input, least) <= 0)
            least = i;
        if (compare_at(input, i, input, greatest) >= 0)
            greatest = i;
    }

    result = make_input(input->type, RANDOM_BITS, 1, 0);
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        kernel_min(input->type, input->values, input->count, result.values);
        ok &= bits_at(&result, 0) == bits_at(input, least);
        kernel_max(input->type, input->values, input->count, result.values);
        ok &= bits_at(&result, 0) == bits_at(input, greatest);
    }
    free_input(&result);
    return ok;
}

static bool
check_integer_sum(const Input *input)
{
    int128 expected = 0;
    bool ok = true;

    for (int32 i = 0; i < input->count; i++)
        expected += bits_at(input, i);
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
        ok &= kernel_sum_integers(input->type, input->values, input->count) == expected;
    return ok;
}

static double
add(double left, double right, bool single_precision)
{
    return single_precision ? (float4)left + (float4)right : left + right;
}

static double
sum_in_documented_order(const Input *input, bool single_precision)
{
    double lanes[LANES];

    for (int lane = 0; lane < LANES; lane++)
        lanes[lane] = -0.0;
    for (int32 i = 0; i < input->count; i++)
        lanes[i % LANES] = add(lanes[i % LANES], float_at(input, i), single_precision);
    for (int distance = LANES / 2; distance > 0; distance /= 2)
        for (int lane = 0; lane < distance; lane++)
            lanes[lane] = add(lanes[lane], lanes[lane + distance], single_precision);
    return isnan(lanes[0]) ? NAN : lanes[0];
}

static bool
same_bits(double left, double right)
{
    Input both = {KERNEL_FLOAT64, 2, 0, (double[]){left, right}};

    return bits_at(&both, 0) == bits_at(&both, 1);
}

static bool
check_float_sum(const Input *input)
{
    double narrow = sum_in_documented_order(input, true);
    double wide = sum_in_documented_order(input, false);
    bool ok = true;

    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        if (input->type == KERNEL_FLOAT64)
            ok &= same_bits(kernel_sum_float8(input->values, input->count), wide);
        else
            ok &= same_bits(kernel_sum_float4(input->values, input->count), narrow) &&
                  same_bits(kernel_sum_float4_widened(input->values, input->count), wide);
    }
    return ok;
}

bool
check_sum(const Input *input)
{
    return is_float(input->type) ? check_float_sum(input) : check_integer_sum(input);
}
