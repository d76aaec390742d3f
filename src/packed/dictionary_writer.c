/*
 * There are two ways to find the entries. If the elements mostly repeat a cycle, the entries are
 * the cycle and whatever strays from it, so that the indexes only count up. Otherwise they are the
 * distinct elements, in the order in which they first come.
 */
#include "postgres.h"

#include "port/pg_bitutils.h"

#include "packed/blocks_writer.h"
#include "packed/dictionary.h"

#define LONGEST_CYCLE 2048
#define CYCLE_PROBES 32

/* Elements that take fewer bits than this are hardly longer than their indexes would be. */
#define FEWEST_BITS 6

#define MOST_ENTRIES (1 << 20)

/* Reading one element fetches its entry's block, so that of fixed-width entries is kept small. */
#define ENTRY_BLOCK_BYTES 2048

typedef struct Finder
{
    const View *view;
    int32 *places; /* of each entry, in the view */
    int32 entries;
    int32 capacity;

    /* With a cycle, each of its steps has a bucket. Otherwise they are a hash table. */
    int32 cycle;
    int32 *buckets; /* an entry, counting from 1 */
    uint32 *hashes; /* of each entry */
    int bucket_bits;
    int64 collisions;
} Finder;

static inline const char *
bytes_of_element(const View *view, int32 index, Size *size)
{
    const char *bytes = view_slot(view, index);

    *size = view->type.length;
    if (element_is_varlena(&view->type))
    {
        bytes = DatumGetPointer(view_value(view, index));
        *size = VARSIZE(bytes);
    }
    return bytes;
}

/* Bit for bit. Neither is NULL. */
static inline bool
are_same(const View *view, int32 one, int32 other)
{
    Size size;
    Size other_size;
    const char *bytes;
    const char *other_bytes;

    if (view->type.by_value)
        return view_value(view, one) == view_value(view, other);
    bytes = bytes_of_element(view, one, &size);
    other_bytes = bytes_of_element(view, other, &other_size);
    return size == other_size && memcmp(bytes, other_bytes, size) == 0;
}

static inline bool
are_same_or_null(const View *view, int32 one, int32 other)
{
    return view_is_null(view, one) || view_is_null(view, other) || are_same(view, one, other);
}

/* No output depends on it. */
static inline uint32
hash_of(const View *view, int32 index)
{
    const uint64 odd = UINT64CONST(0x9e3779b97f4a7c15);
    uint64 hash = 0;

    if (view->type.by_value)
        hash = view_value(view, index);
    else
    {
        Size size;
        const char *bytes = bytes_of_element(view, index, &size);
        uint64 word = 0;

        for (; size > sizeof(word); size -= sizeof(word), bytes += sizeof(word))
        {
            memcpy(&word, bytes, sizeof(word));
            hash = (hash ^ hash >> 29 ^ word) * odd;
        }
        copy_few_bytes(&word, bytes, size);
        hash ^= word;
    }
    hash = (hash ^ hash >> 29) * odd;
    return (uint32)((hash ^ hash >> 32) * odd >> 32);
}

/* The probes lie where the elements change, since a run would pass for any cycle. Or 0. */
static int32
cycle_in(const View *view)
{
    int32 longest = Min(view->totals.count / 2, LONGEST_CYCLE);
    int32 span = view->totals.count - longest - 1;
    int32 probes[CYCLE_PROBES];
    int found = 0;

    for (int probe = 0; probe < CYCLE_PROBES; probe++)
    {
        int32 place = (int32)((int64)span * probe / CYCLE_PROBES);
        int32 end = Min(span, place + Min(span / CYCLE_PROBES, 256));

        while (place < end && are_same_or_null(view, place, place + 1))
            place++;
        if (place < end)
            probes[found++] = place + 1;
    }
    for (int32 lag = 2; lag <= longest && found >= CYCLE_PROBES / 2; lag++)
    {
        int misses = 0;

        /* The first probe has to match, which rules out most lags at once. */
        for (int i = 0; i < found && misses <= 2; i++)
            if (view_is_null(view, probes[i] + lag) ||
                !are_same(view, probes[i], probes[i] + lag) ||
                !are_same_or_null(view, probes[i] - 1, probes[i] - 1 + lag))
                misses += i == 0 ? 3 : 1;
        if (misses <= 2)
            return lag;
    }
    return 0;
}

static inline int32 *
first_bucket(const Finder *finder, uint32 hash)
{
    return &finder->buckets[hash >> (32 - finder->bucket_bits)];
}

static inline int32 *
next_bucket(Finder *finder, int32 *bucket)
{
    finder->collisions++;
    return bucket + 1 < finder->buckets + ((Size)1 << finder->bucket_bits) ? bucket + 1
                                                                           : finder->buckets;
}

static void
make_room_for_block(Finder *finder)
{
    if (finder->entries + BLOCK_ELEMENTS <= finder->capacity)
        return;
    finder->capacity = Max(2 * finder->capacity, 2 * BLOCK_ELEMENTS);
    finder->places =
        reallocate_in(CurrentMemoryContext, finder->places, finder->capacity * sizeof(int32));
    finder->hashes =
        reallocate_in(CurrentMemoryContext, finder->hashes, finder->capacity * sizeof(uint32));
    if (finder->cycle > 0 && finder->buckets != NULL)
        return;
    if (finder->buckets != NULL)
        pfree(finder->buckets);
    StaticAssertStmt(LONGEST_CYCLE <= 4 * BLOCK_ELEMENTS, "the first buckets hold any cycle");
    finder->bucket_bits = pg_leftmost_one_pos32(finder->capacity) + 1;
    finder->buckets = allocate_zeroed(CurrentMemoryContext, sizeof(int32) << finder->bucket_bits);
    for (int32 entry = 0; entry < finder->entries; entry++)
    {
        int32 *bucket = first_bucket(finder, finder->hashes[entry]);

        while (*bucket != 0)
            bucket = next_bucket(finder, bucket);
        *bucket = entry + 1;
    }
}

static inline int32
entry_for(Finder *finder, int32 place)
{
    const View *view = finder->view;
    uint32 hash = 0;
    int32 *bucket;

    if (finder->cycle > 0)
    {
        bucket = &finder->buckets[place % finder->cycle];
        if (*bucket != 0 && are_same(view, finder->places[*bucket - 1], place))
            return *bucket - 1;
    }
    else
        for (bucket = first_bucket(finder, hash = hash_of(view, place)); *bucket != 0;
             bucket = next_bucket(finder, bucket))
            if (finder->hashes[*bucket - 1] == hash &&
                are_same(view, finder->places[*bucket - 1], place))
                return *bucket - 1;
    finder->places[finder->entries] = place;
    finder->hashes[finder->entries] = hash;
    *bucket = ++finder->entries;
    return *bucket - 1;
}

/*
 * If each element comes three times, in no order, the first k have about 3k^2 / 2n repeats.
 * Elements that were chosen to collide would take quadratic time.
 */
static bool
is_promising(const Finder *finder, int32 done, int32 dense)
{
    int32 count = finder->view->totals.count;
    int32 dense_count = count - finder->view->totals.null_count;

    if (finder->entries > Min(dense_count / 3 * 2, MOST_ENTRIES) ||
        finder->collisions > (int64)64 * done)
        return false;
    return finder->cycle > 0 || (int64)dense * dense < (int64)32 * dense_count ||
           dense - finder->entries >= 8;
}

/* Returns false once it is clear that the value would take more than most. */
static bool
add_indexes(Blocks *blocks, Finder *finder, Size most)
{
    const View *view = finder->view;
    int32 dense = 0;

    while (blocks->count < view->totals.count)
    {
        int32 first = blocks->count;
        int32 indexes[BLOCK_ELEMENTS];
        View block = {.type = index_type,
                      .totals.count = Min(view->totals.count - first, BLOCK_ELEMENTS),
                      .slots = (const char *)indexes,
                      .nulls = view->totals.null_count > 0 ? view->nulls + first : NULL};

        make_room_for_block(finder);
        for (int32 i = 0; i < block.totals.count; i++)
        {
            block.totals.null_count += view_is_null(&block, i);
            indexes[i] = view_is_null(&block, i) ? 0 : entry_for(finder, first + i);
        }
        dense += block.totals.count - block.totals.null_count;
        if (!is_promising(finder, first + block.totals.count, dense))
            return false;
        add_blocks(blocks, &block, BLOCK_ELEMENTS);
        if ((double)blocks_size(blocks) * view->totals.count > (double)most * blocks->count)
            return false;
    }
    return true;
}

void *
pack_with_dictionary(const View *view, Size most)
{
    Finder finder = {.view = view, .cycle = cycle_in(view)};
    Blocks indexes = {0};
    Blocks entries = {.is_uneven = true};
    void *value = NULL;

    if (finder.cycle == 0 &&
        most * 8 < (Size)(view->totals.count - view->totals.null_count) * FEWEST_BITS)
        return NULL;
    if (add_indexes(&indexes, &finder, most) && finder.entries > 0)
    {
        View picked = view_pick(view, finder.places, finder.entries);

        add_blocks(&entries, &picked,
                   element_is_varlena(&view->type)
                       ? BLOCK_ELEMENTS
                       : Min(ENTRY_BLOCK_BYTES / view->type.width + 1, BLOCK_ELEMENTS));
        if (PACKED_HEADER_SIZE + DICTIONARY_HEADER_SIZE + blocks_size(&indexes) +
                blocks_size(&entries) <=
            most)
            value = value_of_blocks(view, &indexes, &entries);
        pfree(unconstify(char *, picked.slots));
    }
    free_blocks(&indexes);
    free_blocks(&entries);
    pfree(finder.places);
    pfree(finder.hashes);
    pfree(finder.buckets);
    return value;
}
