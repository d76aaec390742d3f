/* The short ways to the nearest quotient, beside the long division. */
#include "postgres.h"

#include "harness.h"
#include "kernels/arithmetic_variant.h"
#include "kernels/quotient.h"
#include "kernels/windows.h"

#define MOST_TRIES 64

/* Makes a quotient that is halfway between two floats, or as near to that as can be. */
static int128
hard_dividend(int64 below, int shift)
{
    int128 halfway = (int64)(random_bits() >> 10 | UINT64CONST(1) << 53 | 1);

    return shift < 0 ? halfway * below >> -shift : halfway * below << shift;
}

static bool
singles_are_right(void)
{
    int64 below = (int64)(random_bits() >> (4 + random_bits() % 60)) + 1;
    int128 above = hard_dividend(below, (int)(random_bits() % 64) - 52);
    bool ok = true;

    for (int128 near = above - 1; near <= above + 1; near++)
        ok &= nearest_quotient(near, below) == nearest_long_quotient(near, below) &&
              nearest_quotient(-near, below) == nearest_long_quotient(-near, below);
    return ok;
}

/* One sum is hard, since a doubt about any has them all done again. A short divisor leaves none. */
static bool
batch_is_right(void)
{
    static WideSums sums = {.most_counted = 1, .factor = 0.25};
    int64 below = (int64)(random_bits() >> (12 + random_bits() % 52)) + 1;
    int shift = 81 - 54 - bit_length(below) - (int)(random_bits() % 40);
    int128 above = hard_dividend(below, shift) + (int)(random_bits() % 3) - 1;
    int place = (int)(random_bits() % SUMS_AT_ONCE);
    float8 results[SUMS_AT_ONCE];
    bool ok = true;

    above = random_bits() % 2 == 0 ? above : -above;
    sums.unit = below;
    sums.wrapped[place] = (uint64)above;
    sums.high[place] = (int64)(above >> 32) - (int64)(random_bits() % MOST_SUMMED);
    sums.counted[place] = 1;
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
        ok &= kernel_arithmetic_loops[KERNEL_INT64].divide_sums(&sums, results)
                  ? results[place] == nearest_long_quotient(above, below) / 4
                  : below >> SHORT_DIVISOR_BITS != 0;
    sums.wrapped[place] = sums.high[place] = 0;
    return ok;
}

static bool
windows_are_right(const Input *input)
{
    static const int64 units[] = {1, 625, INT64CONST(152587890625), INT64CONST(59604644775390625)};
    IntegerSeries series = {.type = input->type,
                            .values = input->values,
                            .count = input->count,
                            .width = 1 + (int32)(random_bits() % 150),
                            .unit = units[random_bits() % lengthof(units)],
                            .factor = 1};
    Fold fold = random_bits() % 2 == 0 ? FOLD_MEAN : FOLD_SUM;
    float8 *results = palloc(input->count * sizeof(float8));
    int128 sum = 0;
    bool ok;

    select_variant(random_bits() % 2 == 0 ? KERNEL_PORTABLE : kernel_best_variant());
    ok = kernel_sum_integer_windows(fold, &series, results);
    for (int32 i = 0; i < input->count; i++)
    {
        sum +=
            (int128)bits_at(input, i) - (i >= series.width ? bits_at(input, i - series.width) : 0);
        ok &= results[i] ==
              nearest_long_quotient(sum, series.unit *
                                             (fold == FOLD_MEAN ? Min(i + 1, series.width) : 1));
    }
    pfree(results);
    return ok;
}

bool
check_quotient(const Input *input)
{
    bool ok = is_float(input->type) || windows_are_right(input);

    for (int32 i = 0; i < Min(input->count, MOST_TRIES); i++)
        ok &= singles_are_right() && (i % 8 != 0 || batch_is_right());
    return ok;
}
