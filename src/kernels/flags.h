/*
 * Passes over a flag for each value, such as whether it is NULL. Values are of any one width, and
 * are only moved. What kernels.h says of variants and interrupts holds here too.
 */
#ifndef EXPARRAY_KERNELS_FLAGS_H
#define EXPARRAY_KERNELS_FLAGS_H

#include "miscadmin.h"

/* Bit i % 8 of a bitmap's byte i / 8 stands for value i. These are what a byte is XORed with. */
typedef enum BitSense
{
    SET_IF_FLAGGED = 0,
    CLEAR_IF_FLAGGED = 0xFF,
} BitSense;

/*
 * Copies the values that are not flagged, and says how many. target has room for at least those,
 * and the rest of that room is left undefined. target may be values, or start before them.
 */
extern int32 kernel_drop_flagged(int width, const void *values, const bool *flags, int32 count,
                                 void *target, int32 room);

typedef struct Dropping
{
    const char *values;
    const bool *flags;
    char *target;
} Dropping;

/* The same for two buffers, of the places that are flagged in neither. Targets have room for all.
 */
extern int32 kernel_drop_flagged_pairs(int width, const Dropping sides[2], int32 count);

/*
 * The reverse: fills count places, the flagged ones with zeros and the others with the values,
 * which are exactly enough. target may be values.
 */
extern void kernel_spread(int width, const void *values, int32 value_count, const uint8 *bitmap,
                          BitSense sense, int32 count, void *target);

/* Copies the values at these indexes. */
extern void kernel_gather(int width, const void *values, const int32 *indexes, int32 count,
                          void *target);

/* The bits past the last flag are clear. */
extern void kernel_flags_to_bitmap(const bool *flags, int32 count, BitSense sense, uint8 *bitmap);

/* From the bit first on. Returns how many are flagged. */
extern int32 kernel_bitmap_to_flags(const uint8 *bitmap, int32 first, int32 count, BitSense sense,
                                    bool *flags);

/* Flags the values that either does. */
extern void kernel_join_flags(const bool *left, const bool *right, int32 count, bool *flags);

/* Copies the values, of 2, 4 or 8 bytes, with these bits for each that is flagged, and so zero. */
extern void kernel_fill_flagged(int width, const void *values, const bool *flags, int32 count,
                                int64 filler, void *target);

extern int32 kernel_count_flags(const bool *flags, int32 count);

/* For few flags. Eight at a time: the product's top byte is their sum. */
static inline int32
count_few_flags(const bool *nulls, int32 count)
{
    int32 null_count = 0;
    int32 i = 0;

    for (; count - i >= 8; i += 8)
    {
        uint64 flags;

        memcpy(&flags, nulls + i, sizeof(flags));
        null_count += (int32)(flags * UINT64CONST(0x0101010101010101) >> 56);
    }
    for (; i < count; i++)
        null_count += nulls[i];
    return null_count;
}

#define FEW_FLAGS 256

static inline int32
count_nulls(const bool *nulls, int32 count)
{
    return count < FEW_FLAGS ? count_few_flags(nulls, count) : kernel_count_flags(nulls, count);
}

#endif
