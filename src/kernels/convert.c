#include "postgres.h"

#include <math.h>

#include "kernels/convert.h"
#include "kernels/flags.h"
#include "kernels/values.h"

/* At -O2, gcc vectorises only loops of a constant length. */
#define STRIDE 64

/* Few enough values that their copies stay in the nearest cache. */
#define PART_LENGTH 512

/* Each of these returns whether the cast fails. */
KERNEL_INLINE bool
put_integer(KernelType to, void *target, int index, int64 value)
{
    if (to == KERNEL_FLOAT64)
        ((float8 *)target)[index] = (float8)value;
    else if (to == KERNEL_FLOAT32)
        ((float4 *)target)[index] = (float4)value;
    else
        set_bits(to, target, index, value);
    return !kernel_is_float(to) && get_bits(to, target, index) != value;
}

KERNEL_INLINE bool
put_float(KernelType to, void *target, int index, float8 value)
{
    float8 limit = (float8)(UINT64CONST(1) << (8 * type_width(to) - 1));
    float8 whole;
    bool fits;

    if (to == KERNEL_FLOAT64)
    {
        ((float8 *)target)[index] = value;
        return false;
    }
    if (to == KERNEL_FLOAT32)
    {
        float4 narrow = ((float4 *)target)[index] = (float4)value;

        return ((fabsf(narrow) == INFINITY) & (fabs(value) != INFINITY)) |
               ((narrow == 0) & (value != 0));
    }
    whole = rint(value);
    fits = whole >= -limit && whole < limit;
    set_bits(to, target, index, fits ? (int64)whole : 0);
    return !fits;
}

KERNEL_INLINE int
convert_some(KernelType from, KernelType to, const void *restrict values, int count,
             void *restrict target)
{
    int fails = 0;

    for (int i = 0; i < count; i++)
        fails |= from == KERNEL_FLOAT64   ? put_float(to, target, i, ((const float8 *)values)[i])
                 : from == KERNEL_FLOAT32 ? put_float(to, target, i, ((const float4 *)values)[i])
                                          : put_integer(to, target, i, get_bits(from, values, i));
    return fails;
}

KERNEL_INLINE bool
convert_to(KernelType to, KernelType from, const void *values, int32 count, void *target)
{
    int fails = 0;
    int32 done = 0;

    for (; count - done >= STRIDE; done += STRIDE)
    {
        CHECK_FOR_INTERRUPTS();
        fails |= convert_some(from, to, value_address(from, values, done), STRIDE,
                              value_address(to, target, done));
    }
    return (fails | convert_some(from, to, value_address(from, values, done), count - done,
                                 value_address(to, target, done))) == 0;
}

KERNEL_INLINE bool
convert_from(KernelType from, KernelType to, const void *values, int32 count, void *target)
{
    return SPECIALIZE(convert_to, to, from, values, count, target);
}

bool
kernel_convert(KernelType from, KernelType to, const void *values, int32 count, void *target)
{
    return SPECIALIZE(convert_from, from, to, values, count, target);
}

void
kernel_widen(KernelType type, const void *values, const bool *skipped, int32 count, float8 filler,
             float8 *results)
{
    if (skipped == NULL)
        kernel_convert(type, KERNEL_FLOAT64, values, count, results);
    for (int32 start = 0; skipped != NULL && start < count; start += PART_LENGTH)
    {
        int32 length = Min(count - start, PART_LENGTH);
        const void *part = value_address(type, values, start);
        float8 widened[PART_LENGTH];

        if (type != KERNEL_FLOAT64)
        {
            kernel_convert(type, KERNEL_FLOAT64, part, length, widened);
            part = widened;
        }
        kernel_fill_flagged(sizeof(float8), part, skipped + start, length,
                            get_bits(KERNEL_FLOAT64, &filler, 0), results + start);
    }
}
