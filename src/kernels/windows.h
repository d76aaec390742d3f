/* Aggregates over the windows and runs of a buffer of numbers. kernels.h's rules hold here too. */
#ifndef EXPARRAY_KERNELS_WINDOWS_H
#define EXPARRAY_KERNELS_WINDOWS_H

#include <math.h>

#include "kernels/kernels.h"

typedef enum Fold
{
    FOLD_MEAN,
    FOLD_SUM,
    FOLD_MIN,
    FOLD_MAX,
} Fold;

/* What a fold starts from. As in SQL, a sum can be -0 but a mean cannot. */
static inline float8
fold_identity(Fold fold)
{
    return fold == FOLD_MIN ? NAN : fold == FOLD_MAX ? -INFINITY : fold == FOLD_SUM ? -0.0 : 0.0;
}

/*
 * results[i] folds the values up to i, at most width of them, and no other value affects it.
 * Returns false if a sum may not be finite: overflow gives an infinity or a NaN, not an error.
 */
extern bool kernel_fold_windows(Fold fold, const float8 *values, int32 count, int32 width,
                                float8 *results);

/* The same for each run of width values, of which the last may be short. */
extern bool kernel_fold_runs(Fold fold, const float8 *values, int32 count, int32 width,
                             float8 *results);

/* Integers that each stand for value / unit * factor. */
typedef struct IntegerSeries
{
    KernelType type;
    const void *values;
    const bool *skipped; /* values that are zero and do not count; or absent */
    int32 count;
    int32 width;
    int64 unit;    /* its product with the length of a window fits an int64 */
    float8 factor; /* a power of two */
} IntegerSeries;

/*
 * For FOLD_SUM and FOLD_MEAN: the float8 that is nearest to the exact result, or NaN where no value
 * counts. They return false if there is such a place.
 */
extern bool kernel_sum_integer_windows(Fold fold, const IntegerSeries *series, float8 *results);
extern bool kernel_sum_integer_runs(Fold fold, const IntegerSeries *series, float8 *results);

/* For FOLD_MIN and FOLD_MAX, where no value is skipped and each stands for itself. */
extern void kernel_pick_in_integer_runs(Fold fold, const IntegerSeries *series, float8 *results);

#endif
