/*
 * The part of arithmetic_template.h that works on pairs. What is done to one pair has no branch
 * once the operation and the shape are constants, so that compilers vectorise the loops.
 */

#ifdef HALF_LAST_STEP

/* Rounding twice gives two float4 operands the result of float4 arithmetic, as compilers know. */
#define OPERAND float8
#define NUMBER_OF(job, is_narrow) ((is_narrow) ? (VALUE)(job)->real : (job)->real)

/* Whether the number is a value of the type, so that nothing needs widening. */
#define IS_NARROW(job) (sizeof(VALUE) == 8 || (VALUE)(job)->real == (job)->real)

LOOP_INLINE float8
TYPED(unrounded)(Operation operation, float8 left, float8 right)
{
    return operation == OPERATION_ADD        ? left + right
           : operation == OPERATION_SUBTRACT ? left - right
           : operation == OPERATION_MULTIPLY ? left * right
                                             : left / right;
}

LOOP_INLINE VALUE
TYPED(result)(Operation operation, float8 left, float8 right)
{
    VALUE result = (VALUE)TYPED(unrounded)(operation, left, right);

    return result != result ? NAN : result;
}

LOOP_INLINE bool
TYPED(fails)(Operation operation, float8 left, float8 right)
{
    float8 unrounded = TYPED(unrounded)(operation, left, right);
    VALUE result = (VALUE)unrounded;
    bool overflows =
        (fabs(result) == INFINITY) & (fabs(left) != INFINITY) & (fabs(right) != INFINITY);

    if (operation == OPERATION_MULTIPLY)
        return overflows | ((result == 0) & (left != 0) & (right != 0));
    if (operation == OPERATION_DIVIDE)
        return overflows | ((result == 0) & (left != 0) & (fabs(right) != INFINITY)) |
               ((right == 0) & (left == left));
    return overflows | ((result == 0) & (unrounded != 0));
}

LOOP_INLINE BITS
TYPED(magnitude)(VALUE value)
{
    BITS bits;

    memcpy(&bits, &value, sizeof(bits));
    return bits & (BITS)(PG_INT64_MAX >> (64 - 8 * sizeof(BITS)));
}

/* Negative if the value is finite, and adding it to another can overflow. */
LOOP_INLINE BITS
TYPED(is_huge)(VALUE value)
{
    BITS magnitude = TYPED(magnitude)(value);

    return (TYPED(magnitude)(HALF_LAST_STEP) - 1 - magnitude) &
           (magnitude - TYPED(magnitude)(INFINITY));
}

/* Negative if the pair may fail. One operand can clear a sum, which spares reading the other. */
LOOP_INLINE BITS
TYPED(alarm)(Operation operation, Shape shape, bool is_narrow, float8 left, float8 right)
{
    bool is_sum = operation == OPERATION_ADD || operation == OPERATION_SUBTRACT;

    if (is_sum && is_narrow)
        return TYPED(is_huge)((VALUE)(shape == SHAPE_NUMBER_LEFT ? left : right));
    return -(BITS)TYPED(fails)(operation, left, right);
}

#else

#define OPERAND VALUE
#define NUMBER_OF(job, is_narrow) ((VALUE)(job)->integer)
#define IS_NARROW(job) true

/* Wraps around. A skipped pair may have a zero divisor, but the least value is never over -1. */
LOOP_INLINE VALUE
TYPED(result)(Operation operation, VALUE left, VALUE right)
{
    if (operation == OPERATION_DIVIDE)
        return (VALUE)((QUOTIENT)left / (QUOTIENT)(right + (right == 0)));
    return (VALUE)(operation == OPERATION_ADD        ? (uint64)left + (uint64)right
                   : operation == OPERATION_SUBTRACT ? (uint64)left - (uint64)right
                                                     : (uint64)left * (uint64)right);
}

/* Negative if the pair fails. */
LOOP_INLINE BITS
TYPED(alarm)(Operation operation, Shape shape, bool is_narrow, VALUE left, VALUE right)
{
    VALUE result;
    int64 product;

    if (operation == OPERATION_DIVIDE)
        return (BITS)(-((right == 0) | ((left == LEAST) & (right == -1))));
    result = TYPED(result)(operation, left, right);
    if (operation == OPERATION_ADD)
        return (BITS)((left ^ result) & (right ^ result));
    if (operation == OPERATION_SUBTRACT)
        return (BITS)((left ^ result) & (left ^ right));
    if (sizeof(VALUE) == 8)
        return (BITS)(-pg_mul_s64_overflow(left, right, &product));
    if (sizeof(VALUE) == 4)
        return (BITS)(-((float8)left * (float8)right != (float8)result));
    return (BITS)(-((int32)left * (int32)right != (int32)result));
}

LOOP_INLINE bool
TYPED(fails)(Operation operation, VALUE left, VALUE right)
{
    return TYPED(alarm)(operation, SHAPE_TWO_ARRAYS, true, left, right) < 0;
}

#endif

/* A local copy, which no write to the target can change. */
typedef struct TYPED(Pairs)
{
    const VALUE *left;
    const VALUE *right;
    OPERAND number;
} TYPED(Pairs);

LOOP_INLINE
TYPED(Pairs) TYPED(pairs)(Shape shape, bool is_narrow, const Elementwise *job, int32 start)
{
    return (TYPED(Pairs)){
        shape == SHAPE_NUMBER_LEFT ? NULL : (const VALUE *)job->left + start,
        shape == SHAPE_NUMBER_RIGHT ? NULL : (const VALUE *)job->right + start,
        NUMBER_OF(job, is_narrow),
    };
}

#define LEFT_AT(i) (shape == SHAPE_NUMBER_LEFT ? pairs.number : pairs.left[i])
#define RIGHT_AT(i) (shape == SHAPE_NUMBER_RIGHT ? pairs.number : pairs.right[i])

LOOP_INLINE bool
TYPED(may_fail_as)(Operation operation, Shape shape, const Elementwise *job, bool is_narrow,
                   int32 start, int32 count)
{
    TYPED(Pairs) pairs = TYPED(pairs)(shape, is_narrow, job, start);
    BITS alarms = 0;
    int64 done = 0;

    for (; done + CHECK_STRIDE <= count; done += CHECK_STRIDE)
    {
        UNROLL(4)
        for (int i = 0; i < CHECK_STRIDE; i++)
            alarms |=
                TYPED(alarm)(operation, shape, is_narrow, LEFT_AT(done + i), RIGHT_AT(done + i));
    }
    for (; done < count; done++)
        alarms |= TYPED(alarm)(operation, shape, is_narrow, LEFT_AT(done), RIGHT_AT(done));
    return alarms < 0;
}

LOOP_FUNCTION bool
TYPED(may_fail)(const Elementwise *job, int32 start, int32 count)
{
    if (IS_NARROW(job))
        return FOR_JOB(TYPED(may_fail_as), job, true, start, count);
    return FOR_JOB(TYPED(may_fail_as), job, false, start, count);
}

LOOP_FUNCTION Fault
TYPED(first_fault)(const Elementwise *job, int32 start, int32 count)
{
    Shape shape = job->shape;
    TYPED(Pairs) pairs = TYPED(pairs)(shape, false, job, start);

    for (int32 i = 0; i < count; i++)
    {
        if ((job->skipped != NULL && job->skipped[start + i]) ||
            !TYPED(fails)(job->operation, LEFT_AT(i), RIGHT_AT(i)))
            continue;
        if (job->operation == OPERATION_DIVIDE && RIGHT_AT(i) == 0)
            return FAULT_DIVISION_BY_ZERO;
#ifdef HALF_LAST_STEP
        if (TYPED(result)(job->operation, LEFT_AT(i), RIGHT_AT(i)) == 0)
            return FAULT_UNDERFLOW;
#endif
        return FAULT_OVERFLOW;
    }
    return FAULT_NONE;
}

LOOP_INLINE void
TYPED(compute_as)(Operation operation, Shape shape, const Elementwise *job, bool is_narrow,
                  int32 start, int32 count, VALUE *results)
{
    TYPED(Pairs) pairs = TYPED(pairs)(shape, is_narrow, job, start);
    int64 done = 0;

    for (; done + STRIDE <= count; done += STRIDE)
    {
        if (shape != SHAPE_NUMBER_LEFT)
            prefetch_ahead(pairs.left + done, STRIDE * sizeof(VALUE));
        if (shape != SHAPE_NUMBER_RIGHT)
            prefetch_ahead(pairs.right + done, STRIDE * sizeof(VALUE));
        INDEPENDENT_TURNS
        UNROLL(4)
        for (int i = 0; i < STRIDE; i++)
            results[done + i] = TYPED(result)(operation, LEFT_AT(done + i), RIGHT_AT(done + i));
    }
    for (; done < count; done++)
        results[done] = TYPED(result)(operation, LEFT_AT(done), RIGHT_AT(done));
}

LOOP_INLINE void
TYPED(clear_skipped)(BITS *results, const uint8 *skipped, int32 count)
{
    int64 done = 0;

    for (; done + STRIDE <= count; done += STRIDE)
    {
        INDEPENDENT_TURNS
        for (int i = 0; i < STRIDE; i++)
            results[done + i] &= (BITS)(skipped[done + i] - 1);
    }
    for (; done < count; done++)
        results[done] &= (BITS)(skipped[done] - 1);
}

LOOP_FUNCTION void
TYPED(compute)(const Elementwise *job, int32 start, int32 count, void *target)
{
    if (IS_NARROW(job))
        FOR_JOB(TYPED(compute_as), job, true, start, count, (VALUE *)target + start);
    else
        FOR_JOB(TYPED(compute_as), job, false, start, count, (VALUE *)target + start);
    if (job->skipped != NULL)
        TYPED(clear_skipped)((BITS *)target + start, (const uint8 *)job->skipped + start, count);
}

#undef RIGHT_AT
#undef LEFT_AT
#undef IS_NARROW
#undef NUMBER_OF
#undef OPERAND
