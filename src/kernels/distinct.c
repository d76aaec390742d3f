/*
 * Making a set of a buffer's values.
 */
#include "postgres.h"

#include "kernels/flags.h"
#include "kernels/sets.h"
#include "kernels/values.h"
#include "kernels/variant.h"

/* Few enough that the second pass over them finds them in the nearest cache. */
#define PART_LENGTH 1024

/* Returns -1 if the values may not be in order. Sorted ones may be their own target. */
static int32
drop_repeats(KernelType type, const void *values, int32 count, bool is_sorted, void *target)
{
    bool is_repeat[PART_LENGTH + 1];
    int32 kept = 0;

    is_repeat[0] = false;
    for (int32 start = 0; start < count; start += PART_LENGTH)
    {
        const void *part = value_address(type, values, start);
        int32 length = Min(count - start, PART_LENGTH);
        int32 pairs = Min(count - start - 1, PART_LENGTH);

        if (!kernel_scan_loops[type].flag_repeats(part, pairs, is_repeat + 1) && !is_sorted)
            return -1;
        kept += kernel_drop_flagged(type_width(type), part, is_repeat, length,
                                    value_address(type, target, kept), length);
        is_repeat[0] = is_repeat[pairs];
    }
    return kept;
}

int32
kernel_distinct(KernelType type, const void *values, int32 count, void *target)
{
    int32 kept = drop_repeats(type, values, count, false, target);

    if (kept >= 0)
        return kept;
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
        memcpy(value_address(type, target, start), value_address(type, values, start),
               (Size)begin_chunk(start, count) * type_width(type));
    kernel_sort(type, target, count);
    return drop_repeats(type, target, count, true, target);
}
