/* Loops with no checks, over the two buffers that bare_load fills. They are for timing only. */
#include "postgres.h"

#include "fmgr.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "extension/exparray/flat.h"

PG_MODULE_MAGIC;

#define LANES 32

#define FUNCTION(name)                                                                             \
    PG_FUNCTION_INFO_V1(name);                                                                     \
    Datum name(PG_FUNCTION_ARGS)

static void *left;
static void *right;
static int count;

/* There is room for the widest loop, whatever the elements are. */
static void *
replace_buffer(void *old, ArrayType *array)
{
    void *buffer = MemoryContextAllocZero(TopMemoryContext, count * sizeof(float8));

    if (old != NULL)
        pfree(old);
    return memcpy(buffer, ARR_DATA_PTR(array),
                  Min(ARR_SIZE(array) - ARR_DATA_OFFSET(array), count * sizeof(float8)));
}

FUNCTION(bare_load)
{
    ArrayType *first = PG_GETARG_ARRAYTYPE_P(0);

    count = ArrayGetNItems(ARR_NDIM(first), ARR_DIMS(first));
    left = replace_buffer(left, first);
    right = replace_buffer(right, PG_GETARG_ARRAYTYPE_P(1));
    PG_RETURN_INT32(count);
}

FUNCTION(bare_add_float8)
{
    float8 *restrict sums = left;
    const float8 *restrict values = right;

    for (int i = 0, end = count; i < end; i++)
        sums[i] += values[i];
    PG_RETURN_FLOAT8(0);
}

FUNCTION(bare_add_int8)
{
    int64 *restrict sums = left;
    const int64 *restrict values = right;

    for (int i = 0, end = count; i < end; i++)
        sums[i] += values[i];
    PG_RETURN_FLOAT8(0);
}

/* One running sum would measure the latency of an addition. */
#define DEFINE_DOT(Value)                                                                          \
    FUNCTION(bare_dot_##Value)                                                                     \
    {                                                                                              \
        const Value *first = left;                                                                 \
        const Value *second = right;                                                               \
        float8 lanes[LANES] = {0};                                                                 \
        float8 sum = 0;                                                                            \
        int64 done = 0;                                                                            \
                                                                                                   \
        for (; done + LANES <= count; done += LANES)                                               \
            for (int i = 0; i < LANES; i++)                                                        \
                lanes[i] += (float8)first[done + i] * second[done + i];                            \
        for (; done < count; done++)                                                               \
            sum += (float8)first[done] * second[done];                                             \
        for (int i = 0; i < LANES; i++)                                                            \
            sum += lanes[i];                                                                       \
        PG_RETURN_FLOAT8(sum);                                                                     \
    }

DEFINE_DOT(float8)
DEFINE_DOT(float4)

/* The least that a median can cost: one comparison of each value. */
FUNCTION(bare_count_float8)
{
    const float8 *values = left;
    int64 below = 0;

    for (int i = 0, end = count; i < end; i++)
        below += values[i] < 0.5;
    PG_RETURN_FLOAT8((float8)below);
}

FUNCTION(bare_filter_float8)
{
    const float8 *values = left;
    float8 *target = right;
    int64 kept = 0;

    for (int i = 0, end = count; i < end; i++)
    {
        float8 value = values[i];

        target[kept] = value;
        kept += value < 0.5;
    }
    PG_RETURN_FLOAT8((float8)kept);
}

/* Makes either kind of array whole in memory, and does no more. */
FUNCTION(bare_fetch)
{
    if (type_is_array(get_fn_expr_argtype(fcinfo->flinfo, 0)))
        PG_RETURN_INT32(ARR_DIMS(PG_GETARG_ARRAYTYPE_P(0))[0]);
    PG_RETURN_INT32(PG_GETARG_EXPARRAY_FLAT(0)->count);
}

/* A running sum, which is wrong once a huge value or a NaN has passed through it. */
FUNCTION(bare_moving)
{
    int width = PG_GETARG_INT32(0);
    const float8 *values = left;
    float8 *means = right;
    float8 sum = 0;

    for (int i = 0, end = count; i < end; i++)
    {
        sum += values[i] - (i >= width ? values[i - width] : 0);
        means[i] = sum / Min(i + 1, width);
    }
    PG_RETURN_FLOAT8(sum);
}

FUNCTION(bare_downsample)
{
    const float8 *values = left;
    float8 *means = right;
    int width = PG_GETARG_INT32(0);

    for (int first = 0, end = count; first + width <= end; first += width)
    {
        float8 sum = 0;

        for (int i = first; i < first + width; i++)
            sum += values[i];
        *means++ = sum / width;
    }
    PG_RETURN_FLOAT8(0);
}

FUNCTION(bare_deltas)
{
    const float8 *restrict values = left;
    float8 *restrict deltas = right;

    for (int i = 1, end = count; i < end; i++)
        deltas[i] = values[i] - values[i - 1];
    PG_RETURN_FLOAT8(0);
}

/* For values from 0 to under 1, and no more buckets than values. */
FUNCTION(bare_histogram)
{
    const float8 *values = left;
    int buckets = PG_GETARG_INT32(0);
    int64 *counts = memset(right, 0, buckets * sizeof(int64));

    for (int i = 0, end = count; i < end; i++)
        counts[(int)(values[i] * buckets)]++;
    PG_RETURN_FLOAT8(0);
}

/* For positive values. */
FUNCTION(bare_top)
{
    const float8 *values = left;
    int last = PG_GETARG_INT32(0) - 1;
    float8 *best = memset(right, 0, (last + 1) * sizeof(float8));

    for (int i = 0, end = count; i < end; i++)
        if (values[i] > best[last])
        {
            int place = last;

            for (; place > 0 && best[place - 1] < values[i]; place--)
                best[place] = best[place - 1];
            best[place] = values[i];
        }
    PG_RETURN_FLOAT8(best[0]);
}
