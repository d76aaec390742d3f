/*
 * Filtering values of 32 or 64 bits with AVX2. Each vector is shuffled so that the values to keep
 * come first, and is stored whole; the next one overwrites the rest.
 */
#include "postgres.h"

#include "kernels/arithmetic_variant.h"

#ifdef KERNEL_HAVE_X86

#include "kernels/avx2.h"

/* A bit for each lane in which left < right, or with is_equality left == right. */
VECTOR_INLINE uint32
integer_lanes(KernelType type, bool is_equality, Vector left, Vector right)
{
    if (type == KERNEL_INT64)
        return _mm256_movemask_pd(_mm256_castsi256_pd(
            is_equality ? _mm256_cmpeq_epi64(left, right) : _mm256_cmpgt_epi64(right, left)));
    return _mm256_movemask_ps(_mm256_castsi256_ps(is_equality ? _mm256_cmpeq_epi32(left, right)
                                                              : _mm256_cmpgt_epi32(right, left)));
}

#define FLOAT_LANES(suffix, comparison, left, right)                                               \
    _mm256_movemask_##suffix(                                                                      \
        (comparison) == COMPARISON_LESS    ? _mm256_cmp_##suffix(left, right, _CMP_LT_OQ)          \
        : (comparison) == COMPARISON_EQUAL ? _mm256_cmp_##suffix(left, right, _CMP_EQ_OQ)          \
                                           : _mm256_cmp_##suffix(left, right, _CMP_LE_OQ))

VECTOR_INLINE uint32
lanes_that_hold(KernelType type, Comparison comparison, Vector values, Vector keys, uint32 all)
{
    if (type == KERNEL_FLOAT64)
        return FLOAT_LANES(pd, comparison, _mm256_castsi256_pd(values), _mm256_castsi256_pd(keys));
    if (type == KERNEL_FLOAT32)
        return FLOAT_LANES(ps, comparison, _mm256_castsi256_ps(values), _mm256_castsi256_ps(keys));
    if (comparison == COMPARISON_LESS_OR_EQUAL)
        return integer_lanes(type, false, keys, values) ^ all;
    return integer_lanes(type, comparison == COMPARISON_EQUAL, values, keys);
}

VECTOR_INLINE int32
filter_by(KernelType type, Comparison comparison, const void *values, int32 count, bool wanted,
          const void *key, void *target)
{
    int lanes = VECTOR_BYTES / type_width(type);
    uint32 all = (1U << lanes) - 1;
    uint32 to_dropped = wanted ? all : 0;
    const Vector *shuffles = kernel_shuffles_avx2(lanes);
    Vector keys = lanes == 4 ? _mm256_set1_epi64x(get_bits(type, key, 0))
                             : _mm256_set1_epi32((int32)get_bits(type, key, 0));
    int64 kept = 0;
    int32 done = 0;

    UNROLL(4)
    for (; done + lanes <= count; done += lanes)
    {
        Vector vector = load_vector(value_address(type, values, done));
        uint32 dropped = lanes_that_hold(type, comparison, vector, keys, all) ^ to_dropped;

        store_vector(value_address(type, target, kept),
                     _mm256_permutevar8x32_epi32(vector, shuffles[dropped]));
        kept += lanes - _mm_popcnt_u64(dropped);
    }
    return (int32)kept + kernel_arithmetic_loops_avx2[type].filter(
                             value_address(type, values, done), count - done, comparison, wanted,
                             key, value_address(type, target, kept));
}

#define DEFINE_FILTER(name, type)                                                                  \
    static TARGET_AVX2 int32 name(const void *values, int32 count, Comparison comparison,          \
                                  bool wanted, const void *key, void *target)                      \
    {                                                                                              \
        if (comparison == COMPARISON_LESS)                                                         \
            return filter_by(type, COMPARISON_LESS, values, count, wanted, key, target);           \
        if (comparison == COMPARISON_EQUAL)                                                        \
            return filter_by(type, COMPARISON_EQUAL, values, count, wanted, key, target);          \
        return filter_by(type, COMPARISON_LESS_OR_EQUAL, values, count, wanted, key, target);      \
    }

DEFINE_FILTER(filter_int32, KERNEL_INT32)
DEFINE_FILTER(filter_int64, KERNEL_INT64)
DEFINE_FILTER(filter_float32, KERNEL_FLOAT32)
DEFINE_FILTER(filter_float64, KERNEL_FLOAT64)

void
kernel_use_filters_avx2(ArithmeticLoops *loops)
{
    loops[KERNEL_INT32].filter = filter_int32;
    loops[KERNEL_INT64].filter = filter_int64;
    loops[KERNEL_FLOAT32].filter = filter_float32;
    loops[KERNEL_FLOAT64].filter = filter_float64;
}

#endif
