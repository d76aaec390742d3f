/*
 * The part of arithmetic_template.h that sums products and squares. Local copies of the lanes can
 * stay in registers.
 */

/* Only float8 values have products that can underflow. */
LOOP_INLINE int64
TYPED(underflows)(float8 left, float8 right)
{
#ifdef HALF_LAST_STEP
    if (sizeof(VALUE) == 8)
        return -(int64)((left * right == 0) & (left != 0) & (right != 0));
#endif
    return 0;
}

LOOP_FUNCTION void
TYPED(add_products)(const void *left_buffer, const void *right_buffer, int32 count, float8 *lanes)
{
    const VALUE *left = left_buffer;
    const VALUE *right = right_buffer;
    float8 sums[FLOAT_SUM_LANES];
    int64 underflows[STEP_LANES] = {0};

    memcpy(sums, lanes, sizeof(sums));
    for (; count >= FLOAT_SUM_LANES; count -= FLOAT_SUM_LANES)
    {
        if (sizeof(VALUE) == 8)
        {
            prefetch_ahead(left, FLOAT_SUM_LANES * sizeof(VALUE));
            prefetch_ahead(right, FLOAT_SUM_LANES * sizeof(VALUE));
        }
        UNROLL_FULLY
        for (int first = 0; first < FLOAT_SUM_LANES; first += STEP_LANES)
            for (int i = 0; i < STEP_LANES; i++)
            {
                sums[first + i] += (float8)left[first + i] * (float8)right[first + i];
                underflows[i] |=
                    TYPED(underflows)((float8)left[first + i], (float8)right[first + i]);
            }
        left += FLOAT_SUM_LANES;
        right += FLOAT_SUM_LANES;
    }
    memcpy(lanes, sums, sizeof(sums));
    for (int i = 0; i < count; i++)
    {
        lanes[i] += (float8)left[i] * (float8)right[i];
        underflows[0] |= TYPED(underflows)((float8)left[i], (float8)right[i]);
    }
    for (int i = 0; i < STEP_LANES; i++)
        if (underflows[i] != 0)
            lanes[0] = NAN;
}

#ifdef HALF_LAST_STEP

LOOP_FUNCTION void
TYPED(add_deviations)(const void *buffer, int32 count, float8 centre, float8 *restrict sums,
                      float8 *restrict squares)
{
    const VALUE *values = buffer;

    for (; count >= FLOAT_SUM_LANES; count -= FLOAT_SUM_LANES, values += FLOAT_SUM_LANES)
    {
        INDEPENDENT_TURNS
        for (int i = 0; i < FLOAT_SUM_LANES; i++)
        {
            float8 deviation = values[i] - centre;

            sums[i] += deviation;
            squares[i] += deviation * deviation;
        }
    }
    for (int i = 0; i < count; i++)
    {
        float8 deviation = values[i] - centre;

        sums[i] += deviation;
        squares[i] += deviation * deviation;
    }
}

#else

/* Long multiplication by halves of 32 bits, with the carries left in the limbs. */
LOOP_INLINE void
TYPED(add_square)(SquareSum *sum, VALUE value)
{
    uint64 magnitude = value < 0 ? -(uint64)value : (uint64)value;
    uint64 low = (uint32)magnitude;
    uint64 high = sizeof(VALUE) == 8 ? magnitude >> 32 : 0;
    uint64 cross = 2 * high * low;

    sum->limbs[0] += (uint32)(low * low);
    sum->limbs[1] += (int64)(low * low >> 32) + (uint32)cross;
    sum->limbs[2] += (int64)(cross >> 32) + (uint32)(high * high);
    sum->limbs[3] += (int64)(high * high >> 32);
}

LOOP_FUNCTION void
TYPED(add_squares)(const void *buffer, int32 count, SquareSum *sum)
{
    const VALUE *values = buffer;
    SquareSum local = *sum;

    for (int32 i = 0; i < count; i++)
        TYPED(add_square)(&local, values[i]);
    *sum = local;
}

#endif
