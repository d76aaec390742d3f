/*
 * Sorting each type by way of 32-bit or 64-bit integers. Distinct bit patterns never tie there, so
 * the result does not depend on how a variant gets to it.
 */
#include "postgres.h"

#include "kernels/quicksort.h"
#include "kernels/values.h"
#include "kernels/variant.h"

#define INT16_VALUES (1 << 16)

/* Below this, walking a counter for each possible value costs more than a quicksort. */
#define COUNTING_SORT_MIN INT16_VALUES

static void
sort_int16_by_counting(int16 *values, int32 count)
{
    int32 *tallies = palloc0(INT16_VALUES * sizeof(int32));

    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int32 end = start + begin_chunk(start, count);

        for (int32 i = start; i < end; i++)
            tallies[values[i] - PG_INT16_MIN]++;
    }
    for (int32 value = PG_INT16_MIN; value <= PG_INT16_MAX; value++)
    {
        int32 tally = tallies[value - PG_INT16_MIN];

        for (int32 start = 0; start < tally; start += CHUNK_LENGTH)
            for (int32 left = begin_chunk(start, tally); left > 0; left--)
                *values++ = (int16)value;
    }
    pfree(tallies);
}

static void
sort_int16_by_widening(int16 *values, int32 count)
{
    int32 *widened = palloc(count * sizeof(int32));

    for (int32 i = 0; i < count; i++)
        widened[i] = values[i];
    kernel_quicksort(KERNEL_INT32, widened, count);
    for (int32 i = 0; i < count; i++)
        values[i] = (int16)widened[i];
    pfree(widened);
}

static void
sort_floats(KernelType type, void *values, int32 count)
{
    const ScanLoops *loops = &kernel_scan_loops[type];

    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
        loops->to_sort_keys(value_address(type, values, start), begin_chunk(start, count));
    kernel_quicksort(type == KERNEL_FLOAT64 ? KERNEL_INT64 : KERNEL_INT32, values, count);
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
        loops->from_sort_keys(value_address(type, values, start), begin_chunk(start, count));
}

void
kernel_sort(KernelType type, void *values, int32 count)
{
    if (count < 2)
        return;
    if (kernel_is_float(type))
        sort_floats(type, values, count);
    else if (type != KERNEL_INT16)
        kernel_quicksort(type, values, count);
    else if (count < COUNTING_SORT_MIN)
        sort_int16_by_widening(values, count);
    else
        sort_int16_by_counting(values, count);
}
