/*
 * The look-up index of an expanded map would serve, but it is built for one key at a time. Here the
 * keys come in batches, so their cache misses can overlap, and a small state takes little memory.
 */
#include "postgres.h"

#include "expanded/builder.h"
#include "maps/edit.h"
#include "maps/numbering.h"
#include "maps/sorted.h"

#define FIRST_BUCKETS 16
#define BATCH 64

/* Up to this many buckets stay in the processor's cache, so they can be sparse. */
#define CACHED_BUCKETS 65536

Numbering
numbering_create(const Comparer *comparer, MemoryContext context)
{
    const ElementType *key = &comparer->element->type;
    Numbering numbering = {.keys = accumulator_create(key, context), .mask = FIRST_BUCKETS - 1};

    if (can_hash(comparer))
        numbering.buckets = allocate_zeroed(context, FIRST_BUCKETS * sizeof(NumberedHash));
    else
    {
        numbering.map = build_empty_map(&(MapType){*key, element_type_lookup(BOOLOID)});
        MemoryContextSetParent(numbering.map->header.eoh_context, context);
    }
    return numbering;
}

static void
double_buckets(Numbering *numbering)
{
    NumberedHash *old = numbering->buckets;
    uint32 mask = 2 * numbering->mask + 1;
    NumberedHash *buckets =
        allocate_zeroed(numbering->keys->context, ((Size)mask + 1) * sizeof(NumberedHash));

    for (uint32 i = 0; i <= numbering->mask; i++)
    {
        uint32 place = old[i].hash & mask;

        check_interrupts_at(i);
        if (old[i].count == 0)
            continue;
        while (buckets[place].count != 0)
            place = (place + 1) & mask;
        buckets[place] = old[i];
    }
    numbering->buckets = buckets;
    numbering->mask = mask;
    pfree(old);
}

static pg_noinline int32
add_key(Numbering *numbering, NumberedHash *bucket, uint32 hash, Datum key)
{
    int32 count = numbering_count(numbering) + 1;

    if (numbering->is_closed)
        return NO_ENTRY;
    accumulator_add(numbering->keys, key, false);
    *bucket = (NumberedHash){hash, count};
    if (count > numbering->mask / (numbering->mask < CACHED_BUCKETS ? 4 : 2))
        double_buckets(numbering);
    return count - 1;
}

/* Keys that get loops of their own. Both have slots as wide as a Datum. */
typedef enum KeyKind
{
    KEYS_INT64,
    KEYS_TEXT,
    KEYS_OTHER
} KeyKind;

static pg_attribute_always_inline Datum
key_at(KeyKind kind, const View *keys, int32 index)
{
    return kind == KEYS_OTHER ? view_value(keys, index) : ((const Datum *)keys->slots)[index];
}

static pg_attribute_always_inline bool
has_number(KeyKind kind, const Numbering *numbering, const Comparer *comparer, Datum key,
           int32 number)
{
    Datum known = key_at(kind, &numbering->keys->view, number);

    if (kind == KEYS_TEXT)
        return equal_bytes(&(ElementType){.length = -1}, key, known);
    return kind == KEYS_INT64 ? key == known : equal_values(comparer, key, known);
}

static pg_attribute_always_inline int32
number_by_hash(KeyKind kind, Numbering *numbering, const Comparer *comparer, Datum key, uint32 hash)
{
    for (uint32 place = hash;; place++)
    {
        NumberedHash *bucket = &numbering->buckets[place & numbering->mask];

        if (unlikely(bucket->count == 0))
            return add_key(numbering, bucket, hash, key);
        if (likely(bucket->hash == hash &&
                   has_number(kind, numbering, comparer, key, bucket->count - 1)))
            return bucket->count - 1;
    }
}

/* Asks for the slots that the home buckets name, and then for those slots' payloads. */
static inline void
prefetch_known_keys(const Numbering *numbering, const uint32 *hashes, int32 count)
{
    const View *known = &numbering->keys->view;
    int32 numbers[BATCH];

    for (int32 i = 0; i < count; i++)
    {
        const NumberedHash *home = &numbering->buckets[hashes[i] & numbering->mask];

        numbers[i] = home->hash == hashes[i] ? Max(home->count - 1, 0) : 0;
        __builtin_prefetch(view_slot(known, numbers[i]));
    }
    for (int32 i = 0; i < count && element_is_varlena(&known->type); i++)
        __builtin_prefetch(DatumGetPointer(view_value(known, numbers[i])));
}

/* Maps often have the same keys, so a key's own index is tried first, until that fails. */
static pg_attribute_always_inline void
number_batch(KeyKind kind, Numbering *numbering, const Comparer *comparer, const View *keys,
             int32 first, int32 count, int32 *numbers)
{
    uint32 hashes[BATCH];
    int32 done = 0;

    for (int32 most = Min(count, numbering_count(numbering) - first);
         done < most &&
         has_number(kind, numbering, comparer, key_at(kind, keys, first + done), first + done);
         done++)
        numbers[done] = first + done;
    for (int32 i = done; i < count; i++)
    {
        Datum key = key_at(kind, keys, first + i);

        hashes[i] = kind == KEYS_INT64 ? hash_word(key) : hash_value(comparer, key);
        __builtin_prefetch(&numbering->buckets[hashes[i] & numbering->mask]);
    }
    if (numbering->mask >= CACHED_BUCKETS)
        prefetch_known_keys(numbering, hashes + done, count - done);
    for (int32 i = done; i < count; i++)
        numbers[i] =
            number_by_hash(kind, numbering, comparer, key_at(kind, keys, first + i), hashes[i]);
}

/* The map loses no entry, so a key's number is its entry's index. */
static int32
number_by_order(Numbering *numbering, const Comparer *comparer, Datum key)
{
    int32 number;

    version_ready_for_edit(numbering->map);
    number = find_key(comparer, numbering->map->keys, key);
    if (number != NO_ENTRY)
        return number;
    map_add(numbering->map, comparer, key, (NullableDatum){.value = BoolGetDatum(true)});
    accumulator_add(numbering->keys, key, false);
    return numbering_count(numbering) - 1;
}

/* A type's functions may leave much behind for each key, so those keys go one by one. */
void
number_keys(Numbering *numbering, const Comparer *comparer, const View *keys, int32 first,
            int32 count, int32 *numbers)
{
    int32 step = may_call_out(comparer) ? 1 : BATCH;
    Scratch scratch = scratch_start();

    for (int32 done = 0; done < count; done += step)
    {
        int32 batch = Min(step, count - done);

        CHECK_FOR_INTERRUPTS();
        scratch_enter(&scratch);
        if (numbering->map != NULL)
            numbers[done] = number_by_order(numbering, comparer, view_value(keys, first + done));
        else if (comparer->kernel == KERNEL_INT64)
            number_batch(KEYS_INT64, numbering, comparer, keys, first + done, batch,
                         numbers + done);
        else if (comparer->element->base_type == TEXTOID)
            number_batch(KEYS_TEXT, numbering, comparer, keys, first + done, batch, numbers + done);
        else
            number_batch(KEYS_OTHER, numbering, comparer, keys, first + done, batch,
                         numbers + done);
        scratch_leave(&scratch);
    }
    scratch_free(&scratch);
}

Datum
map_of_distinct(const View *keys, const View *values, MapTraits *traits)
{
    Comparer comparer = key_comparer(&traits->key);
    const int32 *order = sort_keys(&comparer, keys);
    View sorted_keys = view_pick(keys, order, keys->totals.count);
    View sorted_values = view_pick(values, order, keys->totals.count);

    return flat_map_from_views(&sorted_keys, &sorted_values, todays_stamp(&traits->key));
}
