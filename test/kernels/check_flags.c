/*
 * Checks of flags.h, and of the other kernels that take flags.
 */
#include "postgres.h"

#include "kernels/arithmetic.h"
#include "kernels/flags.h"

#include "harness.h"

static bool *
make_flags(int32 count, int percent)
{
    bool *flags = palloc(count);

    for (int32 i = 0; i < count; i++)
        flags[i] = (int)(random_bits() % 100) < percent;
    return flags;
}

static Input
unflagged(const Input *input, const bool *flags)
{
    int32 count = 0;
    Input dense;

    for (int32 i = 0; i < input->count; i++)
        count += !flags[i];
    dense = make_input(input->type, ZEROS, count, 0);
    for (int32 i = 0, kept = 0; i < input->count; i++)
        if (!flags[i])
            put_bits(&dense, kept++, bits_at(input, i));
    return dense;
}

static bool
bitmap_is_right(const bool *flags, int32 count, BitSense sense, uint8 *bitmap)
{
    int32 first = (int32)(random_bits() % (Min(count, 20) + 1));
    bool *again = palloc(count - first);
    int32 flagged;
    bool ok = true;

    kernel_flags_to_bitmap(flags, count, sense, bitmap);
    for (int32 i = 0; i < (count + 7) / 8 * 8; i++)
        ok &= (bitmap[i / 8] >> i % 8 & 1) == (i < count && flags[i] == (sense == SET_IF_FLAGGED));
    flagged = kernel_bitmap_to_flags(bitmap, first, count - first, sense, again);
    for (int32 i = first; i < count; i++)
        flagged -= flags[i];
    ok &= flagged == 0 && memcmp(again, flags + first, count - first) == 0;
    pfree(again);
    return ok;
}

/* Into buffers with no room to spare, and in place. */
static bool
moves_are_right(const Input *input, const bool *flags, const uint8 *bitmap, BitSense sense)
{
    int width = (int)width_of(input->type);
    int32 count = input->count;
    Input expected = unflagged(input, flags);
    Input dense = make_input(input->type, RANDOM_BITS, expected.count, 0);
    Input spread = make_input(input->type, RANDOM_BITS, count, 0);
    Input own = copy_input(input);
    bool ok =
        kernel_drop_flagged(width, input->values, flags, count, dense.values, dense.count) ==
            expected.count &&
        kernel_drop_flagged(width, own.values, flags, count, own.values, count) == expected.count &&
        same_bytes(&dense, &expected);

    kernel_spread(width, expected.values, expected.count, bitmap, sense, count, spread.values);
    kernel_spread(width, own.values, expected.count, bitmap, sense, count, own.values);
    for (int32 i = 0; i < count; i++)
        ok &= bits_at(&spread, i) == (flags[i] ? 0 : bits_at(input, i));
    ok &= same_bytes(&own, &spread);
    free_input(&own);
    free_input(&spread);
    free_input(&dense);
    free_input(&expected);
    return ok;
}

static bool
dot_is_right(const Input *left, const bool *left_flags)
{
    int32 count = left->count;
    Input right = make_input(left->type, UNIFORM, count, 0);
    bool *right_flags = make_flags(count, 10);
    bool *either = palloc(count);
    int32 pairs;
    float8 sums[2] = {kernel_dot_unflagged(left->type, left->values, left_flags, right.values,
                                           right_flags, count, &pairs)};
    Input dense[2];
    bool ok = true;

    kernel_join_flags(left_flags, right_flags, count, either);
    for (int32 i = 0; i < count; i++)
        ok &= either[i] == (left_flags[i] || right_flags[i]);
    dense[0] = unflagged(left, either);
    dense[1] = unflagged(&right, either);
    sums[1] = kernel_dot(left->type, dense[0].values, dense[1].values, dense[0].count);
    ok &=
        pairs == dense[0].count && memcmp((char *)&sums[0], (char *)&sums[1], sizeof(float8)) == 0;
    free_input(&dense[1]);
    free_input(&dense[0]);
    free_input(&right);
    pfree(either);
    pfree(right_flags);
    return ok;
}

/* The slots of NULLs. */
static Input
with_flagged_as_zeros(const Input *input, const bool *flags)
{
    Input sparse = copy_input(input);

    for (int32 i = 0; i < input->count; i++)
        if (flags[i])
            put_bits(&sparse, i, 0);
    return sparse;
}

static bool
extreme_is_right(const Input *sparse, const bool *flags, bool greatest)
{
    int64 bits;
    Input result = {sparse->type, 1, 0, &bits};
    int32 first = -1;
    int32 last = -1;

    for (int32 i = 0; i < sparse->count; i++)
    {
        int order = first < 0 ? 1 : compare_at(sparse, i, sparse, first) * (greatest ? 1 : -1);

        first = !flags[i] && order > 0 ? i : first;
        last = !flags[i] && order >= 0 ? i : last;
    }
    if (first < 0)
        return true;
    kernel_extreme(sparse->type, sparse->values, flags, sparse->count, greatest, &bits);
    return bits_at(&result, 0) == bits_at(sparse, last) &&
           kernel_first_extreme(sparse->type, sparse->values, flags, sparse->count, greatest) ==
               first;
}

static bool
filling_is_right(const Input *sparse, const bool *flags)
{
    Input filler = make_input(sparse->type, RANDOM_BITS, 1, 0);
    Input filled = make_input(sparse->type, RANDOM_BITS, sparse->count, 0);
    bool ok = true;

    kernel_fill_flagged((int)width_of(sparse->type), sparse->values, flags, sparse->count,
                        bits_at(&filler, 0), filled.values);
    for (int32 i = 0; i < sparse->count; i++)
        ok &= bits_at(&filled, i) == (flags[i] ? bits_at(&filler, 0) : bits_at(sparse, i));
    free_input(&filled);
    free_input(&filler);
    return ok;
}

bool
check_flags(const Input *input)
{
    static const int percents[] = {0, 10, 50, 99, 100};
    bool *flags = make_flags(input->count, percents[random_bits() % lengthof(percents)]);
    BitSense sense = random_bits() % 2 == 0 ? SET_IF_FLAGGED : CLEAR_IF_FLAGGED;
    uint8 *bitmap = palloc((input->count + 7) / 8);
    Input sparse = with_flagged_as_zeros(input, flags);
    bool ok = filling_is_right(&sparse, flags);

    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
        ok &= bitmap_is_right(flags, input->count, sense, bitmap) &&
              moves_are_right(input, flags, bitmap, sense) && dot_is_right(input, flags) &&
              extreme_is_right(&sparse, flags, false) && extreme_is_right(&sparse, flags, true);
    free_input(&sparse);
    pfree(bitmap);
    pfree(flags);
    return ok;
}
