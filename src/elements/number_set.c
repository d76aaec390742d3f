#include "postgres.h"

#include "elements/lookup_hash.h"
#include "elements/number_set.h"
#include "kernels/values.h"

/* In a fuller table, more searches would go on to a second cell, by a mispredicted branch. */
#define CELLS_PER_NUMBER 4

/* Bits for this wide a range take less room than a table. */
#define RANGE_PER_NUMBER 128

/* The cells of this many numbers are fetched together. */
#define BATCH 64

typedef enum Action
{
    ACTION_ADD,
    ACTION_FIND,
    ACTION_REMOVE,
} Action;

NumberSet
number_set_create(KernelType type, const View *view)
{
    uint64 count = view->totals.count;
    NumberSet set = {.type = type};
    uint64 range = 0;

    if (count > 0)
    {
        int64 bound;

        kernel_min(type, view->slots, view->totals.count, &bound);
        set.least = get_rank(type, &bound, 0);
        kernel_max(type, view->slots, view->totals.count, &bound);
        range = (uint64)get_rank(type, &bound, 0) - (uint64)set.least;
    }
    set.cells = range + 1;
    if (range > count * RANGE_PER_NUMBER)
    {
        set.cells = count * CELLS_PER_NUMBER;
        set.ranks = allocate_zeroed(CurrentMemoryContext, (set.cells + 1) * sizeof(int64));
    }
    set.bits = allocate_zeroed(CurrentMemoryContext, (set.cells / 64 + 1) * sizeof(uint64));
    return set;
}

void
number_set_free(NumberSet *set)
{
    if (set->ranks != NULL)
        pfree(set->ranks);
    pfree(set->bits);
}

/* The cell that has the rank, or else the free one that would take it. */
KERNEL_INLINE uint64
search_table(const NumberSet *set, int64 rank, uint64 cell)
{
    if (unlikely(rank == 0))
        return set->cells;
    while (Min((uint64)set->ranks[cell], (uint64)(set->ranks[cell] ^ rank)) != 0)
    {
        count_search_step();
        cell = cell + 1 < set->cells ? cell + 1 : 0;
    }
    return cell;
}

KERNEL_INLINE bool
act_on_cell(const NumberSet *set, Action action, uint64 cell)
{
    uint64 word = set->bits[cell / 64];
    uint64 bit = UINT64CONST(1) << cell % 64;

    count_search_step();
    if (action != ACTION_FIND)
        set->bits[cell / 64] = action == ACTION_ADD ? word | bit : word & ~bit;
    return (word & bit) != 0;
}

KERNEL_INLINE void
act_on_batch(KernelType type, NumberSet set, Action action, const void *values, int32 count,
             bool *was_member)
{
    uint64 homes[BATCH];

    if (set.ranks == NULL)
    {
        for (int32 i = 0; i < count; i++)
        {
            uint64 cell = (uint64)get_rank(type, values, i) - (uint64)set.least;

            was_member[i] = act_on_cell(&set, action, Min(cell, set.cells));
        }
        return;
    }
    for (int32 i = 0; i < count; i++)
    {
        homes[i] = hash_word(get_rank(type, values, i)) * set.cells >> 32;
        __builtin_prefetch(&set.ranks[homes[i]]);
    }
    for (int32 i = 0; i < count; i++)
    {
        int64 rank = get_rank(type, values, i);
        uint64 cell = search_table(&set, rank, homes[i]);

        if (action == ACTION_ADD)
            set.ranks[cell] = rank;
        was_member[i] = act_on_cell(&set, action, cell);
    }
}

KERNEL_INLINE int32
act(KernelType type, const NumberSet *set, Action action, const void *values, int32 count,
    bool *was_member)
{
    int32 members = 0;

    for (int32 start = 0; start < count; start += BATCH)
    {
        int32 length = Min(begin_chunk(start, count), BATCH);
        bool room[BATCH];
        bool *flags = was_member != NULL ? was_member + start : room;

        act_on_batch(type, *set, action, value_address(type, values, start), length, flags);
        members += count_nulls(flags, length);
    }
    return members;
}

int32
number_set_add(NumberSet *set, const void *values, int32 count, bool *was_member)
{
    return SPECIALIZE(act, set->type, set, ACTION_ADD, values, count, was_member);
}

int32
number_set_find(NumberSet *set, const void *values, int32 count)
{
    return SPECIALIZE(act, set->type, set, ACTION_FIND, values, count, NULL);
}

int32
number_set_remove(NumberSet *set, const void *values, int32 count)
{
    return SPECIALIZE(act, set->type, set, ACTION_REMOVE, values, count, NULL);
}
