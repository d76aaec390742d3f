/*
 * Checks of the dot product, the sums of squares, selection and the filter.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "kernels/arithmetic.h"
#include "kernels/variant.h"

#include "harness.h"

static double
number_at(const Input *input, int32 index)
{
    return is_float(input->type) ? float_at(input, index) : (double)bits_at(input, index);
}

/* kernel_sum_float8 defines the order, and has a check of its own. */
static bool
is_sum_of(float8 result, const float8 *terms, int32 count)
{
    float8 sum = kernel_sum_float8(terms, count);

    return memcmp((const char *)&result, (const char *)&sum, sizeof(sum)) == 0;
}

bool
check_dot(const Input *input)
{
    Input other =
        make_input(input->type, (Pattern)(random_bits() % PATTERN_COUNT), input->count, 3);
    float8 *products = palloc(input->count * sizeof(float8));
    bool ok = true;

    for (int32 i = 0; i < input->count; i++)
    {
        products[i] = number_at(input, i) * number_at(&other, i);
        if (products[i] == 0 && number_at(input, i) != 0 && number_at(&other, i) != 0)
            products[i] = NAN;
    }
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
        ok &= is_sum_of(kernel_dot(input->type, input->values, other.values, input->count),
                        products, input->count);
    pfree(products);
    free_input(&other);
    return ok;
}

static bool
check_deviations(const Input *input)
{
    const float8 centre = 0.3;
    float8 *plain = palloc(input->count * sizeof(float8));
    float8 *squares = palloc(input->count * sizeof(float8));
    bool ok = true;

    for (int32 i = 0; i < input->count; i++)
    {
        plain[i] = float_at(input, i) - centre;
        squares[i] = plain[i] * plain[i];
    }
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        Deviations sums = kernel_sum_deviations(input->type, input->values, input->count, centre);

        ok &= is_sum_of(sums.sum, plain, input->count) &&
              is_sum_of(sums.sum_of_squares, squares, input->count);
    }
    pfree(squares);
    pfree(plain);
    return ok;
}

/* Exact sums are compared by their remainders. */
bool
check_squares(const Input *input)
{
    const int64 prime = 2147483629;
    int64 expected = 0;
    bool ok = true;

    if (is_float(input->type))
        return check_deviations(input);
    for (int32 i = 0; i < input->count; i++)
        expected = (expected + (bits_at(input, i) % prime) * (bits_at(input, i) % prime)) % prime;
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        SquareSum sum = kernel_sum_squares(input->type, input->values, input->count);
        int64 remainder = 0;

        for (int limb = lengthof(sum.limbs) - 1; limb >= 0; limb--)
            remainder = ((remainder << 32) % prime + sum.limbs[limb]) % prime;
        ok &= remainder == expected;
    }
    return ok;
}

static bool
selects(const Input *input, const Input *sorted, int32 first, int32 second)
{
    Input found = make_input(input->type, RANDOM_BITS, 2, 0);
    bool ok;

    interrupt_checks = 0;
    InterruptPending = true;
    kernel_select(input->type, input->values, input->count, first, second, found.values);
    InterruptPending = false;
    ok = bits_at(&found, 0) == bits_at(sorted, first) &&
         bits_at(&found, 1) == bits_at(sorted, second) && interrupt_checks >= input->count / 16384;
    free_input(&found);
    return ok;
}

bool
check_select(const Input *input)
{
    int32 last = input->count - 1;
    Input sorted;
    bool ok = true;

    if (input->count == 0)
        return true;
    sorted = copy_input(input);
    kernel_sort(sorted.type, sorted.values, sorted.count);
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        int32 anywhere = (int32)(random_bits() % input->count);

        ok &= selects(input, &sorted, 0, 0) && selects(input, &sorted, last, last) &&
              selects(input, &sorted, last / 2, (last + 1) / 2) &&
              selects(input, &sorted, anywhere, Min(anywhere + 1, last));
    }
    free_input(&sorted);
    return ok;
}

static const SortSteps *real_steps;
static int64 values_partitioned;

/* Only a pivot that halves the range is left alone. Short parts are being sorted, not selected. */
static int32
partition_at_least(KernelType type, void *values, int32 count, int64 pivot)
{
    Input bounds = {type, 2, 0, (int64[2]){0}};
    int64 low;

    if (count > SORT_LEAF_BYTES_MAX / (int)sizeof(int32))
    {
        kernel_min(type, values, count, value_at(&bounds, 0));
        kernel_max(type, values, count, value_at(&bounds, 1));
        low = bits_at(&bounds, 0);
        if ((uint64)pivot - (uint64)low != ((uint64)bits_at(&bounds, 1) - (uint64)low) / 2)
            pivot = low;
        values_partitioned += count;
    }
    return real_steps->partition(type, values, count, pivot);
}

/* Each bit of a value allows a poor split and a halving. The other splits add up to 8 passes. */
bool
check_select_with_worst_pivots(const Input *input)
{
    int64 passes_allowed = (int64)width_of(input->type) * 8 * 2 + 8;
    Input sorted = copy_input(input);
    SortSteps steps = *kernel_sort_steps;
    bool ok;

    kernel_sort(sorted.type, sorted.values, sorted.count);
    real_steps = kernel_sort_steps;
    steps.partition = partition_at_least;
    kernel_sort_steps = &steps;
    values_partitioned = 0;
    ok = selects(input, &sorted, input->count / 2, input->count / 2 + 1);
    kernel_sort_steps = real_steps;
    free_input(&sorted);
    return ok && values_partitioned <= passes_allowed * input->count;
}

static bool
filters(const Input *input, Comparison comparison, const Input *keys, int32 key)
{
    Input expected = copy_input(input);
    Input result = copy_input(input);
    int32 kept = 0;
    bool ok = true;

    for (int32 i = 0; i < input->count; i++)
        if (comparison & 1 << (compare_at(input, i, keys, key) + 1))
            put_bits(&expected, kept++, bits_at(input, i));
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        memset(result.values, 0x55, input->count * width_of(input->type));
        ok &= kernel_filter(input->type, input->values, input->count, comparison,
                            value_at(keys, key), result.values) == kept &&
              memcmp(result.values, expected.values, kept * width_of(input->type)) == 0;
    }
    free_input(&result);
    free_input(&expected);
    return ok;
}

static bool
lists_places(const Input *input, Comparison comparison, const Input *keys, int32 key)
{
    int32 *places = palloc(input->count * sizeof(int32));
    int32 count = kernel_where(input->type, input->values, NULL, input->count, comparison,
                               value_at(keys, key), -7, places);
    int32 kept = 0;
    bool ok = true;

    for (int32 i = 0; i < input->count; i++)
        if (comparison & 1 << (compare_at(input, i, keys, key) + 1))
            ok = ok && kept < count && places[kept++] == i - 7;
    pfree(places);
    return ok && kept == count;
}

bool
check_filter(const Input *input)
{
    Input keys = make_keys(input);
    bool ok = true;

    for (int32 key = 0; key < keys.count; key++)
        ok &= filters(input, (Comparison)(1 + random_bits() % 6), &keys, key) &&
              lists_places(input, (Comparison)(1 + random_bits() % 6), &keys, key);
    free_input(&keys);
    return ok;
}
