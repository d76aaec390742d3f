/*
 * The ArithmeticLoops of one type. arithmetic_loops.h includes this once for each, having defined:
 *
 *   VALUE           the C type
 *   BITS            the signed integer type of the same width
 *   LEAST           integers: the least value
 *   QUOTIENT        integers: a type whose division truncates to the right quotient
 *   HALF_LAST_STEP  floats: the least magnitude that can take a finite value to infinity
 */

#define TYPED(name) LOOP_NAME(name, VALUE)

/* The lanes of a sum that one vector of values feeds. */
#define STEP_LANES ((int)(32 / sizeof(VALUE)))

#include "kernels/elementwise_template.h"
#include "kernels/moments_template.h"

/* Copying first and deciding after leaves no branch to mispredict. */
LOOP_INLINE int32
TYPED(filter_by)(Comparison comparison, const VALUE *values, int32 count, bool wanted, VALUE key,
                 VALUE *target)
{
    Size kept = 0;

    UNROLL(8)
    for (int32 i = 0; i < count; i++)
    {
        VALUE value = values[i];
        bool holds = comparison == COMPARISON_LESS    ? value < key
                     : comparison == COMPARISON_EQUAL ? value == key
                                                      : value <= key;

        target[kept] = value;
        kept += holds == wanted;
    }
    return (int32)kept;
}

LOOP_FUNCTION int32
TYPED(filter)(const void *values, int32 count, Comparison comparison, bool wanted, const void *key,
              void *target)
{
    VALUE value = *(const VALUE *)key;

    if (comparison == COMPARISON_LESS)
        return TYPED(filter_by)(COMPARISON_LESS, values, count, wanted, value, target);
    if (comparison == COMPARISON_EQUAL)
        return TYPED(filter_by)(COMPARISON_EQUAL, values, count, wanted, value, target);
    return TYPED(filter_by)(COMPARISON_LESS_OR_EQUAL, values, count, wanted, value, target);
}

#undef STEP_LANES
#undef TYPED
#undef HALF_LAST_STEP
#undef QUOTIENT
#undef LEAST
#undef BITS
#undef VALUE
