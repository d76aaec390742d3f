/* Aggregates over the windows and runs of a buffer of float8. kernels.h's rules hold here too. */
#ifndef EXPARRAY_KERNELS_WINDOWS_H
#define EXPARRAY_KERNELS_WINDOWS_H

#include <math.h>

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

#endif
