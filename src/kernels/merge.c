/*
 * The merge of two sets, for every type.
 *
 * A step has no branch, but has to wait for the keys that the step before it chose. So long sets of
 * numbers are cut into strands, each a range of values, whose steps take turns and overlap.
 */
#include "postgres.h"

#include "kernels/sets.h"
#include "kernels/values.h"

/* With more, their pointers would not fit the registers of x86. */
#define STRANDS 3

/* The most keys that a strand takes from each set. */
#define STRAND_LENGTH 1024

/* Fewer turns than this are not worth the counting. */
#define FEWEST_TURNS 8

typedef struct Strand
{
    const char *left;
    const char *right;
    char *target;
} Strand;

KERNEL_INLINE KernelType
stored_as(KernelType type)
{
    return type == KERNEL_NONE ? KERNEL_INT64 : type;
}

/* Writes a key whether or not it is kept. */
KERNEL_INLINE void
step(KernelType type, MergeKind operation, const Merge *merge, Strand *strand)
{
    KernelType stored = stored_as(type);
    Size width = type_width(stored);
    int64 left = get_bits(stored, strand->left, 0);
    int64 right = get_bits(stored, strand->right, 0);
    int64 left_rank = type == KERNEL_NONE ? merge->compare(merge->context, left, right)
                                          : rank_of_bits(type, left);
    int64 right_rank = type == KERNEL_NONE ? 0 : rank_of_bits(type, right);
    Size takes_left = left_rank <= right_rank;
    Size takes_right = left_rank >= right_rank;

    if (operation != MERGE_UNION)
        set_bits(stored, strand->target, 0, left);
    else if (type == KERNEL_NONE || kernel_is_float(type))
        set_bits(stored, strand->target, 0, right ^ ((left ^ right) & -(int64)takes_left));
    else
        set_bits(stored, strand->target, 0, Min(left, right));
    strand->target += width * (operation == MERGE_UNION       ? 1
                               : operation == MERGE_INTERSECT ? left_rank == right_rank
                                                              : left_rank < right_rank);
    strand->left += width * takes_left;
    strand->right += width * takes_right;
}

static char *
append_keys(char *target, const char *keys, const char *end)
{
    while (keys < end)
    {
        Size size = Min((Size)(end - keys), CHUNK_LENGTH * sizeof(int64));

        CHECK_FOR_INTERRUPTS();
        memcpy(target, keys, size);
        target += size;
        keys += size;
    }
    return target;
}

/* Returns the end of what the strand has written. */
KERNEL_INLINE char *
finish_strand(KernelType type, MergeKind operation, const Merge *merge, Strand strand,
              const Strand *end)
{
    while (strand.left < end->left && strand.right < end->right)
    {
        CHECK_FOR_INTERRUPTS();
        step(type, operation, merge, &strand);
    }
    if (operation != MERGE_INTERSECT)
        strand.target = append_keys(strand.target, strand.left, end->left);
    if (operation == MERGE_UNION)
        strand.target = append_keys(strand.target, strand.right, end->right);
    return strand.target;
}

/* Where the strand ends that starts here. Each set has more than STRAND_LENGTH keys left. */
KERNEL_INLINE Strand
end_of_strand(KernelType type, Strand start)
{
    const char *left = value_address(type, start.left, STRAND_LENGTH);
    const char *right = value_address(type, start.right, STRAND_LENGTH);

    if (get_rank(type, left, 0) < get_rank(type, right, 0))
        right =
            value_address(type, start.right, kernel_bisect(type, start.right, STRAND_LENGTH, left));
    else
        left =
            value_address(type, start.left, kernel_bisect(type, start.left, STRAND_LENGTH, right));
    return (Strand){left, right, NULL};
}

/*
 * A step takes at most two keys. A strand that has used up its keys of one set may look at the next
 * key there, which is greater than all that it has left of the other.
 */
KERNEL_INLINE int64
safe_turns(KernelType type, const Strand *strands, const Strand *ends)
{
    int64 bytes = PG_INT64_MAX;

    UNROLL_FULLY
    for (int i = 0; i < STRANDS; i++)
        bytes = Min(bytes, (ends[i].left - strands[i].left) + (ends[i].right - strands[i].right));
    return bytes / type_width(type) / 2;
}

/* Returns where the next round starts. */
KERNEL_INLINE Strand
merge_round(KernelType type, MergeKind operation, Strand start)
{
    int64 results[STRANDS][2 * STRAND_LENGTH];
    Strand strands[STRANDS];
    Strand ends[STRANDS];

    UNROLL_FULLY
    for (int i = 0; i < STRANDS; i++)
    {
        strands[i] = i == 0 ? start : ends[i - 1];
        strands[i].target = (char *)results[i];
        ends[i] = end_of_strand(type, strands[i]);
    }
    for (int64 turns; (turns = safe_turns(type, strands, ends)) >= FEWEST_TURNS;)
        for (; turns > 0; turns--)
        {
            UNROLL_FULLY
            for (int i = 0; i < STRANDS; i++)
                step(type, operation, NULL, &strands[i]);
        }
    UNROLL_FULLY
    for (int i = 0; i < STRANDS; i++)
        start.target = append_keys(start.target, (char *)results[i],
                                   finish_strand(type, operation, NULL, strands[i], &ends[i]));
    return (Strand){ends[STRANDS - 1].left, ends[STRANDS - 1].right, start.target};
}

KERNEL_INLINE int32
merge_by(KernelType type, MergeKind operation, const Merge *merge, char *target)
{
    KernelType stored = stored_as(type);
    Strand at = {merge->left, merge->right, target};
    Strand end = {value_address(stored, merge->left, merge->left_count),
                  value_address(stored, merge->right, merge->right_count), NULL};

    while (type != KERNEL_NONE && Min(end.left - at.left, end.right - at.right) / type_width(type) >
                                      (int64)STRANDS * STRAND_LENGTH)
    {
        CHECK_FOR_INTERRUPTS();
        at = merge_round(type, operation, at);
    }
    return (int32)((finish_strand(type, operation, merge, at, &end) - target) / type_width(stored));
}

KERNEL_INLINE int32
merge_keys(KernelType type, const Merge *merge, char *target)
{
    return merge->operation == MERGE_UNION       ? merge_by(type, MERGE_UNION, merge, target)
           : merge->operation == MERGE_INTERSECT ? merge_by(type, MERGE_INTERSECT, merge, target)
                                                 : merge_by(type, MERGE_EXCEPT, merge, target);
}

int32
kernel_merge(const Merge *merge, void *target)
{
    if (merge->type == KERNEL_NONE)
        return merge_keys(KERNEL_NONE, merge, target);
    return SPECIALIZE(merge_keys, merge->type, merge, target);
}
