/*
 * A stable argsort, as a plain sort of 64-bit entries: a key above, and its index below to break
 * ties. Keys too wide for that are sorted by their leading bits first, and each run that ties there
 * is then sorted by the remaining bits. Those are at most 28, so they always fit.
 */
#include "postgres.h"

#include "kernels/quicksort.h"
#include "kernels/values.h"

typedef struct Argsort
{
    const void *values;
    int32 count;

    /* A key is the distance of a rank from that of the value that goes first. */
    int64 first_rank;
    bool descending;

    int index_bits;
    int deferred_bits; /* the low bits of a key that the first sort leaves out */
    uint64 *entries;
} Argsort;

KERNEL_INLINE uint64
low_bits(uint64 number, int bits)
{
    return number & ((UINT64CONST(1) << bits) - 1);
}

KERNEL_INLINE uint64
get_key(KernelType type, const Argsort *sort, int32 index)
{
    uint64 distance = (uint64)get_rank(type, sort->values, index) - (uint64)sort->first_rank;

    return sort->descending ? -distance : distance;
}

/* Entries are sorted as signed integers, so their top bit stays clear. */
static void
plan_entries(KernelType type, Argsort *sort)
{
    int64 least;
    int64 greatest;
    int key_bits;

    kernel_min(type, sort->values, sort->count, &least);
    kernel_max(type, sort->values, sort->count, &greatest);
    least = get_rank(type, &least, 0);
    greatest = get_rank(type, &greatest, 0);
    key_bits = bit_length((uint64)greatest - (uint64)least);

    sort->first_rank = sort->descending ? greatest : least;
    sort->index_bits = bit_length(sort->count - 1);
    sort->deferred_bits = Max(key_bits + sort->index_bits - 63, 0);
}

KERNEL_INLINE void
sort_by_leading_bits(KernelType type, Argsort sort)
{
    for (int32 start = 0; start < sort.count; start += CHUNK_LENGTH)
    {
        int32 end = start + begin_chunk(start, sort.count);

        for (int32 i = start; i < end; i++)
            sort.entries[i] = get_key(type, &sort, i) >> sort.deferred_bits << sort.index_bits | i;
    }
    kernel_quicksort(KERNEL_INT64, sort.entries, sort.count);
}

static void
sort_by_deferred_bits(KernelType type, const Argsort *sort, uint64 *run, int32 count)
{
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int32 end = start + begin_chunk(start, count);

        for (int32 i = start; i < end; i++)
        {
            int32 index = (int32)low_bits(run[i], sort->index_bits);
            uint64 deferred = low_bits(get_key(type, sort, index), sort->deferred_bits);

            run[i] = deferred << sort->index_bits | index;
        }
    }
    kernel_quicksort(KERNEL_INT64, run, count);
}

static void
sort_tied_runs(KernelType type, const Argsort *sort)
{
    uint64 *entries = sort->entries;
    int32 run_start = 0;

    for (int32 i = 1; i <= sort->count; i++)
    {
        if (i % CHUNK_LENGTH == 0)
            CHECK_FOR_INTERRUPTS();
        if (i < sort->count && (entries[i] ^ entries[i - 1]) >> sort->index_bits == 0)
            continue;
        if (i - run_start > 1)
            sort_by_deferred_bits(type, sort, entries + run_start, i - run_start);
        run_start = i;
    }
}

void
kernel_argsort(KernelType type, const void *values, int32 count, bool descending, int32 *order)
{
    Argsort sort = {.values = values, .count = count, .descending = descending};

    if (count == 0)
        return;
    plan_entries(type, &sort);
    sort.entries = palloc_extended(count * sizeof(uint64), MCXT_ALLOC_HUGE);
    SPECIALIZE(sort_by_leading_bits, type, sort);
    if (sort.deferred_bits > 0)
        sort_tied_runs(type, &sort);

    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int32 end = start + begin_chunk(start, count);

        for (int32 i = start; i < end; i++)
            order[i] = (int32)low_bits(sort.entries[i], sort.index_bits);
    }
    pfree(sort.entries);
}
