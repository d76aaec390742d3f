/* Which elements compare in a given way with a value. */
#ifndef EXPARRAY_MATCHES_H
#define EXPARRAY_MATCHES_H

#include "elements/comparer.h"
#include "expanded/builder.h"
#include "kernels/arithmetic.h"

static inline bool
is_about_equality(Comparison comparison)
{
    return comparison == COMPARISON_EQUAL || comparison == COMPARISON_NOT_EQUAL;
}

static inline bool
allows(Comparison comparison, int order)
{
    return comparison & (order < 0    ? COMPARISON_LESS
                         : order == 0 ? COMPARISON_EQUAL
                                      : COMPARISON_GREATER);
}

static inline bool
holds(const Comparer *comparer, Datum element, Comparison comparison, Datum value)
{
    if (is_about_equality(comparison))
        return equal_values(comparer, element, value) == (comparison == COMPARISON_EQUAL);
    return allows(comparison, compare_values(comparer, element, value));
}

/* The view has no NULLs, and the builder has room for all of it. */
extern void add_matches(Builder *builder, const Comparer *comparer, const View *view,
                        Comparison comparison, Datum value);

#endif
