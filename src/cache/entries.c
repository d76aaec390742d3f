/*
 * Relies on the server: a TOAST pointer keeps its meaning during a statement, unless its table gets
 * a relcache invalidation or the OID counter wraps all the way round.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "utils/inval.h"

#include "cache/entries.h"
#include "expanded/rows.h"

int read_cache_size;
EntryList cached;

static void
forget_entries(void *arg)
{
    cached.context = NULL;
    cached.count = 0;
}

/* May run in the middle of a read, so it frees nothing. */
static void
on_relation_change(Datum arg, Oid relation)
{
    for (int i = 0; i < cached.count; i++)
        if (!OidIsValid(relation) || relation == cached.list[i].entry->toast_table)
            cached.is_stale = true;
}

static pg_noinline void
start_cache(void)
{
    static bool is_listening;

    if (!is_listening)
        CacheRegisterRelcacheCallback(on_relation_change, (Datum)0);
    is_listening = true;

    if (cached.context != NULL)
        MemoryContextDelete(cached.context);
    cached.context = small_context_create(TopTransactionContext, "exparray read cache");
    cached.on_delete.func = forget_entries;
    MemoryContextRegisterResetCallback(cached.context, &cached.on_delete);
    cached.statement = GetCurrentStatementStartTimestamp();
    cached.is_stale = false;
}

static void
evict_last(void)
{
    MemoryContextDelete(cached.list[--cached.count].entry->context);
}

static void
evict_by_count(Size extra)
{
    Size used = extra;
    int kept = 0;

    cached.uncounted = 0;
    for (; kept < cached.count; kept++)
    {
        const Entry *entry = cached.list[kept].entry;

        used += entry->toasted_size + entry->blocks_size + (entry->image != NULL ? entry->size : 0);
        for (const Exparray *part = entry->twin.array; part != NULL; part = part->keys)
            used += store_memory(part->store);
        if (kept > 0 && used > cache_limit())
            break;
    }
    while (cached.count > kept)
        evict_last();
}

/* A scan of short values makes no count, as all of them together are a hundredth of the limit. */
void
evict_to_fit(Size extra)
{
    if (cached.list[0].entry->is_packed ||
        cached.list[0].size >= cache_limit() / CACHE_ENTRIES / 100)
        evict_by_count(extra);
}

/* A count goes over every twin, so it is made only once they have grown by a part of the limit. */
void
stored_note_growth(Size size)
{
    cached.uncounted += size;
    if (cached.uncounted > cache_limit() / 8 && cached.count > 1)
        evict_by_count(0);
}

static void
put_first(Listed listed, int place)
{
    memmove(cached.list + 1, cached.list, place * sizeof(Listed));
    cached.list[0] = listed;
}

/*
 * Among the older half, so that a short value in each row of a scan does not push a long one out.
 */
static void
evict_cheapest(void)
{
    int cheapest = cached.count - 1;
    Entry *entry;

    for (int i = cheapest - 1; i >= CACHE_ENTRIES / 2; i--)
        if (cached.list[i].size < cached.list[cheapest].size)
            cheapest = i;
    entry = cached.list[cheapest].entry;
    memmove(cached.list + cheapest, cached.list + cheapest + 1,
            (--cached.count - cheapest) * sizeof(Listed));
    MemoryContextDelete(entry->context);
}

static inline uint32
tag_of(const struct varlena *toasted)
{
    struct varatt_external pointer;

    if (!VARATT_IS_EXTERNAL_ONDISK(toasted))
        return VARSIZE_ANY(toasted);
    VARATT_EXTERNAL_GET_POINTER(pointer, toasted);
    return pointer.va_valueid;
}

static pg_noinline Entry *
add_entry(const struct varlena *toasted, Size toasted_size)
{
    MemoryContext context = small_context_create(CurrentMemoryContext, "exparray cached value");
    Entry *entry = allocate_in(context, sizeof(Entry));

    *entry = (Entry){
        .context = context,
        .toasted = allocate_in(context, toasted_size),
        .toasted_size = toasted_size,
        .size = toast_raw_datum_size(PointerGetDatum(toasted)),
        .is_packed = !is_stored(PointerGetDatum(toasted)),
    };
    memcpy(entry->toasted, toasted, toasted_size);
    if (VARATT_IS_EXTERNAL_ONDISK(toasted))
    {
        struct varatt_external pointer;

        VARATT_EXTERNAL_GET_POINTER(pointer, toasted);
        entry->toast_table = pointer.va_toastrelid;
    }

    MemoryContextSetParent(context, cached.context);
    if (cached.count == CACHE_ENTRIES)
        evict_cheapest();
    put_first((Listed){entry, tag_of(toasted), entry->size}, cached.count++);
    evict_to_fit(0);
    return entry;
}

/* -1 if it has none. */
static inline int
place_of(const struct varlena *toasted)
{
    uint32 tag = tag_of(toasted);
    Size size = VARSIZE_ANY(toasted);

    for (int i = 0; i < cached.count; i++)
    {
        const Entry *entry = cached.list[i].entry;

        if (cached.list[i].tag == tag && entry->toasted_size == size &&
            memcmp(entry->toasted, toasted, size) == 0)
            return i;
    }
    return -1;
}

Entry *
find_other_entry(Datum datum)
{
    const struct varlena *toasted = (const struct varlena *)DatumGetPointer(datum);
    int place;

    if (cached.context == NULL || !cache_is_current())
        start_cache();
    place = place_of(toasted);
    if (place < 0)
        return add_entry(toasted, VARSIZE_ANY(toasted));
    if (place > 0)
        put_first(cached.list[place], place);
    return cached.list[0].entry;
}

bool
has_entry(Datum datum)
{
    return is_pointer_in_use(datum) ||
           (cached.count > 0 && cache_is_current() &&
            place_of((const struct varlena *)DatumGetPointer(datum)) >= 0);
}

bool
stored_is_left_out(Datum datum)
{
    return cached.count == CACHE_ENTRIES &&
           place_of((const struct varlena *)DatumGetPointer(datum)) < 0 &&
           toast_raw_datum_size(datum) <= cache_limit();
}
