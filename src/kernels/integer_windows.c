/* Windows and runs of integers. Their sums are exact, so a value that leaves is subtracted. */
#include "postgres.h"

#include "kernels/flags.h"
#include "kernels/quotient.h"
#include "kernels/windows.h"

/* From this length on, a run is worth a call of a vector kernel. */
#define LONG_RUN 32

#define SPECIALIZE_INTEGERS(function, type, ...)                                                   \
    ((type) == KERNEL_INT64   ? function(KERNEL_INT64, __VA_ARGS__)                                \
     : (type) == KERNEL_INT32 ? function(KERNEL_INT32, __VA_ARGS__)                                \
                              : function(KERNEL_INT16, __VA_ARGS__))

KERNEL_INLINE float8
result_of(Fold fold, const IntegerSeries *series, int128 sum, int64 counted)
{
    if (unlikely(counted == 0))
        return NAN;
    return nearest_quotient(sum, fold == FOLD_MEAN ? counted * series->unit : series->unit) *
           series->factor;
}

KERNEL_INLINE void
sum_windows(KernelType type, Fold fold, IntegerSeries series, bool skips, float8 *results)
{
    int128 sum = 0;
    int64 counted = 0;

    for (int32 start = 0; start < series.count; start += CHUNK_LENGTH)
    {
        int32 end = start + begin_chunk(start, series.count);
        int32 i = start;

        for (; i < Min(end, series.width); i++)
        {
            sum += get_bits(type, series.values, i);
            counted += !(skips && series.skipped[i]);
            results[i] = result_of(fold, &series, sum, counted);
        }
        for (; i < end; i++)
        {
            int64 coming = get_bits(type, series.values, i);
            int64 going = get_bits(type, series.values, i - series.width);

            sum += type == KERNEL_INT64 ? (int128)coming - going : coming - going;
            if (skips)
                counted += series.skipped[i - series.width] - series.skipped[i];
            results[i] = result_of(fold, &series, sum, counted);
        }
    }
}

void
kernel_sum_integer_windows(Fold fold, const IntegerSeries *series, float8 *results)
{
    if (series->skipped != NULL)
        SPECIALIZE_INTEGERS(sum_windows, series->type, fold, *series, true, results);
    else
        SPECIALIZE_INTEGERS(sum_windows, series->type, fold, *series, false, results);
}

KERNEL_INLINE void
sum_runs(KernelType type, Fold fold, IntegerSeries series, float8 *results)
{
    for (int64 first = 0; first < series.count; first += series.width)
    {
        int32 length = (int32)Min(series.count - first, series.width);
        int32 skipped = series.skipped != NULL ? count_nulls(series.skipped + first, length) : 0;
        int128 sum = 0;

        CHECK_FOR_INTERRUPTS();
        if (length >= LONG_RUN)
            sum = kernel_sum_integers(type, value_address(type, series.values, first), length);
        else
            for (int32 i = 0; i < length; i++)
                sum += get_bits(type, series.values, first + i);
        *results++ = result_of(fold, &series, sum, length - skipped);
    }
}

void
kernel_sum_integer_runs(Fold fold, const IntegerSeries *series, float8 *results)
{
    SPECIALIZE_INTEGERS(sum_runs, series->type, fold, *series, results);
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
