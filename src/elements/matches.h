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

/* The order is -1, 0 or 1. */
static inline bool
allows(Comparison comparison, int order)
{
    return comparison >> (order + 1) & 1;
}

static pg_attribute_always_inline bool
holds(Datum element, Comparison comparison, const Pivot *pivot)
{
    if (is_about_equality(comparison))
        return equals_pivot(element, pivot) == (comparison == COMPARISON_EQUAL);
    return allows(comparison, compare_with_pivot(element, pivot));
}

/* The view has no NULLs, and the builder has room for all of it. */
extern void add_matches(Builder *builder, const Comparer *comparer, const View *view,
                        Comparison comparison, Datum value);

#endif
