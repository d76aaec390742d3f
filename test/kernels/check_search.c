/*
 * Checks of kernel_find(), kernel_mismatch() and kernel_bisect().
 */
#include "postgres.h"

#include <math.h>

#include "harness.h"

bool
check_find(const Input *input)
{
    Input keys = make_keys(input);
    bool ok = true;

    for (int32 key = 0; key < keys.count; key++)
    {
        int32 expected = 0;

        while (expected < input->count && compare_at(input, expected, &keys, key) != 0)
            expected++;
        for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
            ok &= kernel_find(input->type, input->values, input->count, value_at(&keys, key)) ==
                  expected;
    }
    free_input(&keys);
    return ok;
}

static bool
mismatch_is_right(const Input *left, const Input *right)
{
    int32 expected = 0;
    bool ok = true;

    while (expected < left->count && compare_at(left, expected, right, expected) == 0)
        expected++;
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
        ok &= kernel_mismatch(left->type, left->values, right->values, left->count) == expected;
    return ok;
}

bool
check_mismatch(const Input *input)
{
    Input other = copy_input(input);
    int64 sign_bit = PG_INT64_MIN >> (64 - 8 * width_of(input->type));
    bool ok;

    /* Zeros and NaNs of the other sign are no difference. */
    if (is_float(input->type))
        for (int32 i = 0; i < input->count; i++)
            if (float_at(input, i) == 0 || isnan(float_at(input, i)))
                put_bits(&other, i, bits_at(input, i) ^ sign_bit);
    ok = mismatch_is_right(input, &other);

    /* Each difference goes before the previous one. */
    for (int32 i = input->count - 1; i >= 0; i = i > 0 ? (int32)(random_bits() % i) : -1)
    {
        put_bits(&other, i, bits_at(&other, i) ^ (i % 2 ? 1 : sign_bit));
        ok &= mismatch_is_right(input, &other);
    }
    free_input(&other);
    return ok;
}

bool
check_bisect(const Input *input)
{
    Input keys = make_keys(input);
    Input sorted = copy_input(input);
    bool ok = true;

    kernel_sort(input->type, sorted.values, input->count);
    for (int32 key = 0; key < keys.count; key++)
    {
        int32 expected = 0;

        while (expected < input->count && compare_at(&sorted, expected, &keys, key) < 0)
            expected++;
        for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
            ok &= kernel_bisect(input->type, sorted.values, input->count, value_at(&keys, key)) ==
                  expected;
    }
    free_input(&sorted);
    free_input(&keys);
    return ok;
}
