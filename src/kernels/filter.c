/*
 * Keeping the values that compare in a given way with a key.
 */
#include "postgres.h"

#include <math.h>

#include "kernels/arithmetic_variant.h"
#include "kernels/values.h"

#define EVERY_OUTCOME (COMPARISON_LESS | COMPARISON_EQUAL | COMPARISON_GREATER)

/* One of C's <, <= and ==, and the answer that a value must give. */
typedef struct Test
{
    Comparison comparison;
    bool wanted;
    int64 key;
} Test;

/* C says no for a NaN, so negating < or <= puts it above all numbers, as SQL does. */
static Test
test_for(KernelType type, Comparison comparison, const void *key)
{
    int64 infinity = type == KERNEL_FLOAT32 ? FLOAT32_INFINITY_BITS : FLOAT64_INFINITY_BITS;
    int64 sign = type == KERNEL_FLOAT32 ? PG_INT32_MIN : PG_INT64_MIN;
    bool wanted = (comparison & COMPARISON_GREATER) == 0;
    Test test = {.comparison = wanted ? comparison : comparison ^ EVERY_OUTCOME, .wanted = wanted};
    int64 bits = get_bits(type, key, 0);

    if (kernel_is_float(type) && rank_of_bits(type, bits) > infinity)
    {
        /* Less than NaN is at most infinity, equal to it is not, and nothing is below -infinity. */
        bool holds_for_all = test.comparison == COMPARISON_LESS_OR_EQUAL;

        test.wanted = test.comparison == COMPARISON_LESS ? wanted : !wanted;
        test.comparison = holds_for_all ? COMPARISON_LESS : COMPARISON_LESS_OR_EQUAL;
        bits = holds_for_all ? sign | infinity : infinity;
    }
    set_bits(type, &test.key, 0, bits);
    return test;
}

int32
kernel_filter(KernelType type, const void *values, int32 count, Comparison comparison,
              const void *key, void *target)
{
    Test test = test_for(type, comparison, key);
    int32 kept = 0;

    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
        kept += kernel_arithmetic_loops[type].filter(
            value_address(type, values, start), begin_chunk(start, count), test.comparison,
            test.wanted, &test.key, value_address(type, target, kept));
    return kept;
}

KERNEL_INLINE int32
where(KernelType type, const void *values, const bool *flags, int32 count, Comparison comparison,
      int64 key, int32 first, int32 *target)
{
    int64 kept = 0;

    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int32 end = start + begin_chunk(start, count);

        for (int32 i = start; i < end; i++)
        {
            int64 rank = get_rank(type, values, i);

            target[kept] = first + i;
            kept += comparison >> ((rank >= key) + (rank > key)) & (flags == NULL || !flags[i]);
        }
    }
    return (int32)kept;
}

int32
kernel_where(KernelType type, const void *values, const bool *flags, int32 count,
             Comparison comparison, const void *key, int32 first, int32 *target)
{
    return SPECIALIZE(where, type, values, flags, count, comparison, get_rank(type, key, 0), first,
                      target);
}
