/*
 * Sets, as buffers whose values ascend with no repeat. What kernels.h says of buffers, variants and
 * interrupts holds here too.
 */
#ifndef EXPARRAY_KERNELS_SETS_H
#define EXPARRAY_KERNELS_SETS_H

#include "kernels/kernels.h"

/*
 * Makes a set of any values, and says how many it has: of equal ones, the first that kernel_sort
 * would give. Ascending values take one pass. target is another buffer, with room for all.
 */
extern int32 kernel_distinct(KernelType type, const void *values, int32 count, void *target);

typedef enum MergeKind
{
    MERGE_UNION,
    MERGE_INTERSECT,
    MERGE_EXCEPT,
} MergeKind;

typedef struct Merge
{
    MergeKind operation;
    const void *left;
    const void *right;
    int32 left_count;
    int32 right_count;

    /* With KERNEL_NONE the keys are any words of 64 bits, and this orders them. */
    KernelType type;
    int (*compare)(const void *context, uint64 left, uint64 right);
    const void *context;
} Merge;

/*
 * Writes the resulting set, and says how many keys it has: of two equal ones, the left. target has
 * room for the left set, and in a union for both.
 */
extern int32 kernel_merge(const Merge *merge, void *target);

#endif
