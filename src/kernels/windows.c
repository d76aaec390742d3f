#include "postgres.h"

#include <math.h>

#include "kernels/values.h"
#include "kernels/windows.h"

/* From this length on, a run is worth a call of a vector kernel. */
#define LONG_RUN 64

#define FOR_FOLD(function, fold, ...)                                                              \
    ((fold) == FOLD_MEAN  ? function(FOLD_MEAN, __VA_ARGS__)                                       \
     : (fold) == FOLD_SUM ? function(FOLD_SUM, __VA_ARGS__)                                        \
     : (fold) == FOLD_MIN ? function(FOLD_MIN, __VA_ARGS__)                                        \
                          : function(FOLD_MAX, __VA_ARGS__))

/* NaN is the greatest, and of equal values the later wins. */
KERNEL_INLINE float8
combine(Fold fold, float8 earlier, float8 later)
{
    float8 less = earlier < later ? earlier : later;

    /* In any plainer form, gcc branches on which is less, or makes each step wait for the test. */
    if (fold == FOLD_MIN && unlikely(isnan(less)))
    {
        __asm__ volatile("");
        return earlier;
    }
    if (fold == FOLD_MIN)
        return less;
    if (fold == FOLD_MAX)
        return unlikely(isnan(earlier)) ? earlier : earlier > later ? earlier : later;
    return earlier + later;
}

KERNEL_INLINE bool
is_in_doubt(Fold fold, float8 result)
{
    return (fold == FOLD_MEAN || fold == FOLD_SUM) && !isfinite(result);
}

/*
 * The values fall into blocks as long as a window, so a window is the end of one block and the
 * start of the next. A block is gone through from both sides at once: forwards for its own results,
 * and backwards for the ends that the next block needs, which wait in that one's results.
 */
KERNEL_INLINE bool
fold_block(Fold fold, const float8 *values, int64 left, int64 width, float8 *results, bool is_first)
{
    float8 start = fold_identity(fold);
    float8 end = start;
    int64 length = Min(left, width);
    bool has_doubt = false;

    for (int64 i = 0, mirror = length - 1; i < length; i++, mirror--)
    {
        float8 result = start = combine(fold, start, values[i]);

        if (unlikely(i % CHUNK_LENGTH == CHUNK_LENGTH - 1))
            CHECK_FOR_INTERRUPTS();
        if (!is_first)
            result = combine(fold, results[i], start);
        has_doubt |= is_in_doubt(fold, result);
        results[i] = fold == FOLD_MEAN ? result / (float8)(is_first ? i + 1 : width) : result;
        if (likely(width + mirror < left))
            results[width + mirror] = end;
        end = combine(fold, values[mirror], end);
    }
    return has_doubt;
}

KERNEL_INLINE bool
fold_windows(Fold fold, const float8 *values, int32 count, int32 width, float8 *results)
{
    bool has_doubt = fold_block(fold, values, count, width, results, true);

    for (int64 first = width; first < count; first += width)
    {
        CHECK_FOR_INTERRUPTS();
        has_doubt |= fold_block(fold, values + first, count - first, width, results + first, false);
    }
    return !has_doubt;
}

bool
kernel_fold_windows(Fold fold, const float8 *values, int32 count, int32 width, float8 *results)
{
    return FOR_FOLD(fold_windows, fold, values, count, width, results);
}

static float8
fold_long_run(Fold fold, const float8 *values, int32 length)
{
    float8 result;

    if (fold == FOLD_MEAN || fold == FOLD_SUM)
        return kernel_sum_float8(values, length);
    (fold == FOLD_MIN ? kernel_min : kernel_max)(KERNEL_FLOAT64, values, length, &result);
    return result;
}

KERNEL_INLINE bool
fold_runs(Fold fold, const float8 *values, int32 count, int32 width, float8 *results)
{
    bool has_doubt = false;

    for (int64 first = 0; first < count; first += width)
    {
        int32 length = (int32)Min(count - first, width);
        float8 result = values[first];

        CHECK_FOR_INTERRUPTS();
        if (length >= LONG_RUN)
            result = fold_long_run(fold, values + first, length);
        else
            for (int32 i = 1; i < length; i++)
                result = combine(fold, result, values[first + i]);
        has_doubt |= is_in_doubt(fold, result);
        *results++ = fold == FOLD_MEAN ? (fold_identity(fold) + result) / length : result;
    }
    return !has_doubt;
}

bool
kernel_fold_runs(Fold fold, const float8 *values, int32 count, int32 width, float8 *results)
{
    return FOR_FOLD(fold_runs, fold, values, count, width, results);
}
