/*
 * The ScanLoops of one type. scan_loops.h includes this once for each, having defined:
 *
 *   VALUE          the C type
 *   BITS           the signed integer type of the same width
 *   INFINITY_BITS  for a float type only
 *
 * The inner loops have constant lengths and no branches, which is what compilers need to turn them
 * into vector code at -O2.
 */

#define TYPED(name) SCAN_NAME(name, VALUE)
#define VALUES_IN(bytes) ((int32)((bytes) / sizeof(VALUE)))

#ifdef INFINITY_BITS
#define IS_NAN(value) ((value) != (value))
#else
#define IS_NAN(value) false
#endif

SCAN_INLINE bool
TYPED(equal)(VALUE left, VALUE right)
{
    return (left == right) | (IS_NAN(left) & IS_NAN(right));
}

/* Skips whole blocks without a match, then looks at one value at a time. */
SCAN_FUNCTION int32
TYPED(find)(const void *buffer, int32 count, const void *key)
{
    const VALUE *values = buffer;
    VALUE wanted = *(const VALUE *)key;
    int64 start = 0;

    for (; start + VALUES_IN(SEARCH_BYTES) <= count; start += VALUES_IN(SEARCH_BYTES))
    {
        BITS lanes[VALUES_IN(VECTOR_BYTES)] = {0};
        BITS found = 0;

        UNROLL_FULLY
        for (int first = 0; first < VALUES_IN(SEARCH_BYTES); first += VALUES_IN(VECTOR_BYTES))
            for (int i = 0; i < VALUES_IN(VECTOR_BYTES); i++)
                lanes[i] |= (BITS)(-(BITS)TYPED(equal)(values[start + first + i], wanted));
        for (int i = 0; i < VALUES_IN(VECTOR_BYTES); i++)
            found |= lanes[i];
        if (found)
            break;
    }
    while (start < count && !TYPED(equal)(values[start], wanted))
        start++;
    return (int32)start;
}

SCAN_INLINE bool
TYPED(same_block)(const void *left, const void *right)
{
    BITS difference = 0;

    UNROLL(8)
    for (int i = 0; i < VALUES_IN(SEARCH_BYTES); i++)
        difference |= ((const BITS *)left)[i] ^ ((const BITS *)right)[i];
    return difference == 0;
}

/* Skips the blocks with the same bits. Floats may be equal in the others too. */
SCAN_FUNCTION int32
TYPED(mismatch)(const void *left_buffer, const void *right_buffer, int32 count)
{
    const VALUE *left = left_buffer;
    const VALUE *right = right_buffer;

    for (int32 start = 0; start < count; start += VALUES_IN(SEARCH_BYTES))
    {
        int32 end = start + VALUES_IN(SEARCH_BYTES);

        if (end <= count && TYPED(same_block)(left + start, right + start))
            continue;
        for (int32 i = start; i < Min(end, count); i++)
            if (!TYPED(equal)(left[i], right[i]))
                return i;
    }
    return count;
}

/* Returns other than 0 if any pair may be out of order. */
SCAN_INLINE BITS
TYPED(flag_block)(const VALUE *restrict values, int32 count, uint8 *restrict flags)
{
    const BITS *bits = (const BITS *)values;
    BITS disorder = 0;

    for (int i = 0; i < count; i++)
    {
        flags[i] = TYPED(equal)(values[i], values[i + 1]);
        disorder |= (BITS)((bits[i] ^ bits[i + 1]) & ((BITS)(values[i] < values[i + 1]) - 1));
    }
    return disorder;
}

SCAN_FUNCTION bool
TYPED(flag_repeats)(const void *buffer, int32 count, bool *flags)
{
    const VALUE *values = buffer;
    BITS disorder = 0;

    for (; count >= BLOCK_LENGTH; count -= BLOCK_LENGTH)
    {
        disorder |= TYPED(flag_block)(values, BLOCK_LENGTH, (uint8 *)flags);
        values += BLOCK_LENGTH;
        flags += BLOCK_LENGTH;
    }
    return (disorder | TYPED(flag_block)(values, count, (uint8 *)flags)) == 0;
}

SCAN_INLINE VALUE
TYPED(better)(VALUE best, VALUE value, bool greatest)
{
    if (greatest)
        return ((value > best) | IS_NAN(value)) ? value : best;
    return ((value < best) | IS_NAN(best)) ? value : best;
}

/* What any value is at least as good as. */
SCAN_INLINE VALUE
TYPED(worst)(bool greatest)
{
#ifdef INFINITY_BITS
    return greatest ? -INFINITY : NAN;
#else
    const VALUE most = (VALUE)(PG_INT64_MAX >> (64 - 8 * sizeof(VALUE)));

    return (VALUE)(greatest ? -most - 1 : most);
#endif
}

/* A zero takes the worst's bits by a mask: given a choice of floats, gcc would branch. */
SCAN_INLINE void
TYPED(take_in)(VALUE *best, BITS *zeros, VALUE value, bool greatest, bool skips_zeros)
{
    BITS mask = (BITS)(-(BITS)(skips_zeros & (value == 0)));
    union
    {
        VALUE value;
        BITS bits;
    } taken = {value}, worst = {TYPED(worst)(greatest)};

    taken.bits = (BITS)(taken.bits | (mask & worst.bits));
    *zeros = (BITS)(*zeros - mask);
    *best = TYPED(better)(*best, taken.value, greatest);
}

/* Returns how many zeros it skipped. */
SCAN_INLINE int32
TYPED(extreme_by)(const VALUE *values, int32 count, bool greatest, bool skips_zeros, VALUE *result)
{
    VALUE best = TYPED(worst)(greatest);
    BITS zeros = 0;
    int64 start = 0;

    if (count >= 2 * VALUES_IN(LANES_BYTES))
    {
        VALUE lanes[VALUES_IN(LANES_BYTES)];
        BITS lane_zeros[VALUES_IN(LANES_BYTES)] = {0};

        for (int i = 0; i < VALUES_IN(LANES_BYTES); i++)
            lanes[i] = best;
        for (; start + VALUES_IN(LANES_BYTES) <= count; start += VALUES_IN(LANES_BYTES))
        {
            UNROLL_FULLY
            for (int first = 0; first < VALUES_IN(LANES_BYTES); first += VALUES_IN(VECTOR_BYTES))
                for (int i = 0; i < VALUES_IN(VECTOR_BYTES); i++)
                    TYPED(take_in)
            (&lanes[first + i], &lane_zeros[first + i], values[start + first + i], greatest,
             skips_zeros);
        }
        for (int i = 0; i < VALUES_IN(LANES_BYTES); i++)
        {
            best = TYPED(better)(best, lanes[i], greatest);
            zeros = (BITS)(zeros + (skips_zeros ? lane_zeros[i] : 0));
        }
    }
    for (; start < count; start++)
        TYPED(take_in)(&best, &zeros, values[start], greatest, skips_zeros);
    *result = best;
    return (int32)zeros;
}

SCAN_FUNCTION void
TYPED(min)(const void *values, int32 count, void *result)
{
    TYPED(extreme_by)(values, count, false, false, result);
}

SCAN_FUNCTION void
TYPED(max)(const void *values, int32 count, void *result)
{
    TYPED(extreme_by)(values, count, true, false, result);
}

SCAN_FUNCTION int32
TYPED(nonzero_extreme)(const void *values, int32 count, bool greatest, void *result)
{
    return greatest ? TYPED(extreme_by)(values, count, true, true, result)
                    : TYPED(extreme_by)(values, count, false, true, result);
}

#ifndef INFINITY_BITS

/*
 * A wrapping sum loses only its upper bits, and a sum of the upper halves of the values restores
 * them. The halves are biased to be unsigned, since x86 has no signed shift of 64-bit lanes.
 */
SCAN_INLINE void
TYPED(add_block)(const VALUE *values, int32 count, int128 *sum)
{
    uint64 wrapped = 0;
    uint64 biased_high = 0;
    int64 high = 0;

    UNROLL(8)
    for (int i = 0; i < count; i++)
    {
        wrapped += (uint64)values[i];
        biased_high += ((uint64)values[i] ^ (uint64)PG_INT64_MIN) >> 32;
    }
    if (sizeof(VALUE) == 8)
        high = (int64)biased_high - ((int64)count << 31);
    *sum += (int128)high * (INT64CONST(1) << 32) + (int64)(wrapped - ((uint64)high << 32));
}

SCAN_FUNCTION void
TYPED(add_exactly)(const void *buffer, int32 count, int128 *sum)
{
    const VALUE *values = buffer;

    for (; count >= BLOCK_LENGTH; count -= BLOCK_LENGTH, values += BLOCK_LENGTH)
        TYPED(add_block)(values, BLOCK_LENGTH, sum);
    TYPED(add_block)(values, count, sum);
}

#else

/* The local copy of the lanes can stay in registers. */
#define DEFINE_ADD_TO_LANES(name, Sum)                                                             \
    SCAN_FUNCTION void TYPED(name)(const void *buffer, int32 count, void *lanes)                   \
    {                                                                                              \
        const VALUE *values = buffer;                                                              \
        Sum sums[FLOAT_SUM_LANES];                                                                 \
                                                                                                   \
        memcpy(sums, lanes, sizeof(sums));                                                         \
        for (; count >= FLOAT_SUM_LANES; count -= FLOAT_SUM_LANES, values += FLOAT_SUM_LANES)      \
        {                                                                                          \
            UNROLL_FULLY                                                                           \
            for (int first = 0; first < FLOAT_SUM_LANES; first += VALUES_IN(VECTOR_BYTES))         \
                for (int i = 0; i < VALUES_IN(VECTOR_BYTES); i++)                                  \
                    sums[first + i] += values[first + i];                                          \
        }                                                                                          \
        for (int i = 0; i < count; i++)                                                            \
            sums[i] += values[i];                                                                  \
        memcpy(lanes, sums, sizeof(sums));                                                         \
    }

DEFINE_ADD_TO_LANES(add_to_lanes, VALUE)
DEFINE_ADD_TO_LANES(add_to_float8_lanes, float8)

/*
 * Inverting the magnitude of the negative floats orders them all as integers, but leaves the
 * negative NaNs first. Subtracting the number of those wraps them around to the end.
 */
SCAN_INLINE BITS
TYPED(convert)(BITS bits, bool to_key)
{
    const BITS magnitude_mask = (BITS)(PG_INT64_MAX >> (64 - 8 * sizeof(BITS)));
    const uint64 negative_nans = magnitude_mask - INFINITY_BITS;

    if (!to_key)
        bits = (BITS)(bits + negative_nans);
    bits ^= (bits >> (8 * sizeof(BITS) - 1)) & magnitude_mask;
    return to_key ? (BITS)(bits - negative_nans) : bits;
}

SCAN_INLINE void
TYPED(convert_all)(BITS *values, int32 count, bool to_key)
{
    for (; count >= VALUES_IN(LANES_BYTES); count -= VALUES_IN(LANES_BYTES))
    {
        UNROLL(4)
        for (int i = 0; i < VALUES_IN(LANES_BYTES); i++)
            values[i] = TYPED(convert)(values[i], to_key);
        values += VALUES_IN(LANES_BYTES);
    }
    for (int i = 0; i < count; i++)
        values[i] = TYPED(convert)(values[i], to_key);
}

SCAN_FUNCTION void
TYPED(to_sort_keys)(void *values, int32 count)
{
    TYPED(convert_all)(values, count, true);
}

SCAN_FUNCTION void
TYPED(from_sort_keys)(void *values, int32 count)
{
    TYPED(convert_all)(values, count, false);
}

#endif

#undef DEFINE_ADD_TO_LANES
#undef IS_NAN
#undef VALUES_IN
#undef TYPED
#undef INFINITY_BITS
#undef BITS
#undef VALUE
