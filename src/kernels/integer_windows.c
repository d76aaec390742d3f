/* Windows and runs of integers. Their sums are exact, so a value that leaves is subtracted. */
#include "postgres.h"

#include "kernels/arithmetic_variant.h"
#include "kernels/flags.h"
#include "kernels/quotient.h"
#include "kernels/windows.h"

/* From this length on, a run is worth a call of a vector kernel. */
#define LONG_RUN 32

#define SPECIALIZE_INTEGERS(function, type, ...)                                                   \
    ((type) == KERNEL_INT64   ? function(KERNEL_INT64, __VA_ARGS__)                                \
     : (type) == KERNEL_INT32 ? function(KERNEL_INT32, __VA_ARGS__)                                \
                              : function(KERNEL_INT16, __VA_ARGS__))

/* A sum of integers, as WideSums has it. */
typedef struct WideSum
{
    uint64 wrapped;
    int64 high;
    int32 counted;
} WideSum;

KERNEL_INLINE void
exchange(KernelType type, WideSum *sum, int64 coming, int64 going)
{
    sum->wrapped += (uint64)coming - (uint64)going;
    if (type == KERNEL_INT64)
        sum->high += (coming >> 32) - (going >> 32);
}

KERNEL_INLINE void
put_sum(WideSums *sums, int64 index, WideSum sum)
{
    sums->wrapped[index] = sum.wrapped;
    sums->high[index] = sum.high;
    sums->counted[index] = sum.counted;
}

/* Returns whether a value counts in every sum. */
static bool
divide_sums(Fold fold, const IntegerSeries *series, WideSums *sums, int32 count, float8 *results)
{
    int32 longest = Min(series->width, series->count);
    int32 empty = 0;

    CHECK_FOR_INTERRUPTS();
    sums->most_counted = fold == FOLD_MEAN ? longest : 1;
    for (int32 i = 0; fold == FOLD_SUM && i < count; i++)
        sums->counted[i] = sums->counted[i] > 0;
    sums->unit = series->unit;
    sums->factor = series->factor;
    if (count == SUMS_AT_ONCE && longest <= MOST_SUMMED &&
        (sums->most_counted * sums->unit) >> EXACT_BITS == 0 &&
        kernel_arithmetic_loops[KERNEL_INT64].divide_sums(sums, results))
    {
        for (int32 i = 0; i < SUMS_AT_ONCE; i++)
            empty += sums->counted[i] == 0;
        return empty == 0;
    }
    for (int32 i = 0; i < count; i++)
    {
        int64 low = (int64)(sums->wrapped[i] - ((uint64)sums->high[i] << 32));
        int128 sum = (int128)sums->high[i] * (INT64CONST(1) << 32) + low;
        int64 divisor = sums->counted[i] * sums->unit;

        empty += divisor == 0;
        results[i] = divisor == 0 ? NAN : nearest_quotient(sum, divisor) * sums->factor;
    }
    return empty == 0;
}

KERNEL_INLINE bool
sum_windows(KernelType type, Fold fold, const IntegerSeries *series, bool skips, float8 *results)
{
    const void *values = series->values;
    const bool *skipped = series->skipped;
    int64 width = series->width;
    WideSum sum = {0};
    WideSums sums;
    bool is_full = true;

    for (int64 start = 0; start < series->count; start += SUMS_AT_ONCE)
    {
        int64 end = Min(start + SUMS_AT_ONCE, series->count);
        int64 i = start;

        for (; i < Min(end, width); i++)
        {
            exchange(type, &sum, get_bits(type, values, i), 0);
            sum.counted += !(skips && skipped[i]);
            put_sum(&sums, i - start, sum);
        }
        UNROLL(2)
        for (; i < end; i++)
        {
            exchange(type, &sum, get_bits(type, values, i), get_bits(type, values, i - width));
            if (skips)
                sum.counted += skipped[i - width] - skipped[i];
            put_sum(&sums, i - start, sum);
        }
        is_full &= divide_sums(fold, series, &sums, (int32)(end - start), results + start);
    }
    return is_full;
}

bool
kernel_sum_integer_windows(Fold fold, const IntegerSeries *series, float8 *results)
{
    if (series->skipped != NULL)
        return SPECIALIZE_INTEGERS(sum_windows, series->type, fold, series, true, results);
    return SPECIALIZE_INTEGERS(sum_windows, series->type, fold, series, false, results);
}

KERNEL_INLINE WideSum
sum_of_run(KernelType type, const void *values, const bool *skipped, int32 length)
{
    WideSum sum = {.counted = length};
    int128 whole;

    if (length < LONG_RUN)
    {
        for (int32 i = 0; i < length; i++)
        {
            exchange(type, &sum, get_bits(type, values, i), 0);
            if (skipped != NULL)
                sum.counted -= skipped[i];
        }
        return sum;
    }
    whole = kernel_sum_integers(type, values, length);
    return (WideSum){(uint64)whole, (int64)(whole >> 32),
                     length - (skipped != NULL ? count_nulls(skipped, length) : 0)};
}

KERNEL_INLINE bool
sum_runs(KernelType type, Fold fold, const IntegerSeries *series, bool skips, float8 *results)
{
    IntegerSeries own = *series; /* which no write to the sums can change */
    WideSums sums;
    bool is_full = true;

    if (skips && own.skipped == NULL)
        pg_unreachable();
    for (int64 first = 0; first < own.count; results += SUMS_AT_ONCE)
    {
        int32 runs = 0;

        for (; runs < SUMS_AT_ONCE && first < own.count; runs++, first += own.width)
            put_sum(&sums, runs,
                    sum_of_run(type, value_address(type, own.values, first),
                               skips ? own.skipped + first : NULL,
                               (int32)Min(own.count - first, own.width)));
        is_full &= divide_sums(fold, series, &sums, runs, results);
    }
    return is_full;
}

bool
kernel_sum_integer_runs(Fold fold, const IntegerSeries *series, float8 *results)
{
    if (series->skipped != NULL)
        return SPECIALIZE_INTEGERS(sum_runs, series->type, fold, series, true, results);
    return SPECIALIZE_INTEGERS(sum_runs, series->type, fold, series, false, results);
}

KERNEL_INLINE void
pick_in_runs(KernelType type, bool is_max, IntegerSeries series, float8 *results)
{
    for (int64 first = 0; first < series.count; first += series.width)
    {
        int32 length = (int32)Min(series.count - first, series.width);
        const void *run = value_address(type, series.values, first);
        int64 best = get_bits(type, run, 0);

        CHECK_FOR_INTERRUPTS();
        if (length >= LONG_RUN)
        {
            int64 found;

            (is_max ? kernel_max : kernel_min)(type, run, length, &found);
            best = get_bits(type, &found, 0);
        }
        else
            for (int32 i = 1; i < length; i++)
                best =
                    is_max ? Max(best, get_bits(type, run, i)) : Min(best, get_bits(type, run, i));
        *results++ = (float8)best;
    }
}

void
kernel_pick_in_integer_runs(Fold fold, const IntegerSeries *series, float8 *results)
{
    if (fold == FOLD_MAX)
        SPECIALIZE_INTEGERS(pick_in_runs, series->type, true, *series, results);
    else
        SPECIALIZE_INTEGERS(pick_in_runs, series->type, false, *series, results);
}
