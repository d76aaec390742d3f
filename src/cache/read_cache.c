#include "postgres.h"

#include "access/detoast.h"
#include "access/toast_compression.h"
#include "access/xact.h"
#include "utils/inval.h"

#include "cache/read_cache.h"
#include "expanded/version.h"

#define CACHE_ENTRIES 32

/* Starting a slice takes about as long as copying this many bytes out of a TOAST table. */
#define SLICE_COST 8192

typedef struct Entry
{
    MemoryContext context; /* holds the entry and all that it points to */
    struct varlena *toasted;
    Size toasted_size;
    Oid toast_table; /* invalid for an inline value */
    Size size;       /* once detoasted */
    const char *image;
    Size spent;      /* on slices, in bytes */
    Oid checked_for; /* the element type that reader was opened with, if any */
    FlatReader reader;
    StoredTwin twin;
} Entry;

int read_cache_size;

static struct
{
    MemoryContext context;
    MemoryContextCallback on_delete;
    TimestampTz statement;
    bool is_stale;
    int count;
    Entry *entries[CACHE_ENTRIES]; /* the most recently used first */
} cache;

static void
forget_entries(void *arg)
{
    cache.context = NULL;
    cache.count = 0;
}

/* May run in the middle of a read, so it frees nothing. */
static void
on_relation_change(Datum arg, Oid relation)
{
    for (int i = 0; i < cache.count; i++)
        if (!OidIsValid(relation) || relation == cache.entries[i]->toast_table)
            cache.is_stale = true;
}

static pg_noinline void
start_cache(void)
{
    static bool is_listening;

    if (!is_listening)
        CacheRegisterRelcacheCallback(on_relation_change, (Datum)0);
    is_listening = true;

    if (cache.context != NULL)
        MemoryContextDelete(cache.context);
    cache.context = small_context_create(TopTransactionContext, "exparray read cache");
    cache.on_delete.func = forget_entries;
    MemoryContextRegisterResetCallback(cache.context, &cache.on_delete);
    cache.statement = GetCurrentStatementStartTimestamp();
    cache.is_stale = false;
}

static Size
cache_limit(void)
{
    return (Size)read_cache_size * 1024;
}

static void
evict_last(void)
{
    MemoryContextDelete(cache.entries[--cache.count]->context);
}

/* The entry in use, the first, stays whatever its size. */
static void
evict_to_fit(Size extra)
{
    Size used = extra;
    int kept = 0;

    for (; kept < cache.count; kept++)
    {
        const Entry *entry = cache.entries[kept];

        used += entry->toasted_size + (entry->image != NULL ? entry->size : 0);
        if (entry->twin.array != NULL)
            used += MemoryContextMemAllocated(entry->twin.array->store->context, true);
        if (kept > 0 && used > cache_limit())
            break;
    }
    while (cache.count > kept)
        evict_last();
}

static void
put_first(Entry *entry, int place)
{
    memmove((void *)(cache.entries + 1), (void *)cache.entries, place * sizeof(Entry *));
    cache.entries[0] = entry;
}

/*
 * Among the older half, so that a short value in each row of a scan does not push a long one out.
 */
static void
evict_cheapest(void)
{
    int cheapest = cache.count - 1;
    Entry *entry;

    for (int i = cheapest - 1; i >= CACHE_ENTRIES / 2; i--)
        if (cache.entries[i]->size < cache.entries[cheapest]->size)
            cheapest = i;
    entry = cache.entries[cheapest];
    memmove((void *)(cache.entries + cheapest), (void *)(cache.entries + cheapest + 1),
            (--cache.count - cheapest) * sizeof(Entry *));
    MemoryContextDelete(entry->context);
}

static pg_noinline Entry *
add_entry(const struct varlena *toasted, Size toasted_size)
{
    MemoryContext context = small_context_create(CurrentMemoryContext, "exparray cached value");
    Entry *entry = allocate_in(context, sizeof(Entry));

    *entry = (Entry){
        .context = context,
        .twin.context = context,
        .toasted = allocate_in(context, toasted_size),
        .toasted_size = toasted_size,
        .size = toast_raw_datum_size(PointerGetDatum(toasted)),
    };
    memcpy(entry->toasted, toasted, toasted_size);
    if (VARATT_IS_EXTERNAL_ONDISK(toasted))
    {
        struct varatt_external pointer;

        VARATT_EXTERNAL_GET_POINTER(pointer, toasted);
        entry->toast_table = pointer.va_toastrelid;
    }

    MemoryContextSetParent(context, cache.context);
    if (cache.count == CACHE_ENTRIES)
        evict_cheapest();
    put_first(entry, cache.count++);
    evict_to_fit(0);
    return entry;
}

static inline bool
has_same_bytes(const Entry *entry, const struct varlena *toasted)
{
    /* A constant length is compared inline. */
    if (entry->toasted_size == TOAST_POINTER_SIZE)
        return memcmp(entry->toasted, toasted, TOAST_POINTER_SIZE) == 0;
    return memcmp(entry->toasted, toasted, entry->toasted_size) == 0;
}

static inline Entry *
find_entry(Datum datum)
{
    const struct varlena *toasted = (const struct varlena *)DatumGetPointer(datum);
    Size toasted_size = VARSIZE_ANY(toasted);

    if (cache.context == NULL || cache.is_stale ||
        cache.statement != GetCurrentStatementStartTimestamp())
        start_cache();
    for (int i = 0; i < cache.count; i++)
    {
        Entry *entry = cache.entries[i];

        if (entry->toasted_size == toasted_size && has_same_bytes(entry, toasted))
        {
            if (i > 0)
                put_first(entry, i);
            return entry;
        }
    }
    return add_entry(toasted, toasted_size);
}

static void
load_image(Entry *entry)
{
    MemoryContext context = small_context_create(CurrentMemoryContext, "exparray cached bytes");
    MemoryContext previous;
    const struct varlena *image;

    evict_to_fit(entry->size);
    previous = MemoryContextSwitchTo(context);
    image = detoast_attr(entry->toasted);
    MemoryContextSwitchTo(previous);
    if (VARSIZE(image) != entry->size)
        flat_report_damage("It is not as long as it claims.");
    MemoryContextSetParent(context, entry->context);
    entry->image = (const char *)image;
}

static const char *
fetch_slice(void *toasted, Size offset, Size length)
{
    struct varlena *slice = detoast_attr_slice(toasted, (int32)(offset - VARHDRSZ), (int32)length);

    if (VARSIZE(slice) != length + VARHDRSZ)
        flat_report_damage("It is not as long as it claims.");

    /* Behind a length word, the bytes are not aligned for every type. */
    return memmove(slice, VARDATA(slice), length);
}

/* Counts the cost of a read, and loads the whole value if that has become the cheaper way. */
static void
charge(Entry *entry, Size offset, Size length)
{
    ToastCompressionId method = toast_get_compression_id(entry->toasted);
    bool is_compressed = method != TOAST_INVALID_COMPRESSION_ID;

    /* Decompression starts at the first byte, and lz4 needs all of its input. */
    entry->spent += SLICE_COST + length + (is_compressed ? offset : 0);
    if (method == TOAST_LZ4_COMPRESSION_ID)
        entry->spent += toast_datum_size(PointerGetDatum(entry->toasted));
    if (entry->spent > entry->size && (is_compressed || entry->size <= cache_limit()))
        load_image(entry);
}

static const char *
fetch_from_entry(void *source, Size offset, Size length)
{
    Entry *entry = source;

    if (entry->image == NULL)
        charge(entry, offset, length);
    if (entry->image != NULL)
        return entry->image + offset;
    return fetch_slice(entry->toasted, offset, length);
}

static pg_noinline void
open_entry(Entry *entry, const ElementType *type)
{
    FlatReader reader = {
        .type = type, .fetch = fetch_from_entry, .source = entry, .size = entry->size};

    flat_open_fetched(&reader);
    entry->reader = reader;
    entry->checked_for = type->oid;
}

void
stored_open(FlatReader *reader, const ElementType *type, Datum datum)
{
    Entry *entry = find_entry(datum);

    if (unlikely(entry->checked_for != type->oid))
        open_entry(entry, type);
    *reader = entry->reader;
    reader->type = type;
    reader->image = entry->image;
}

void
stored_open_header(FlatReader *reader, const ElementType *type, Datum datum)
{
    if (VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(datum)))
    {
        stored_open(reader, type, datum);
        return;
    }

    /* Decompressing the first bytes is quicker than recognising the value. */
    *reader = (FlatReader){.type = type,
                           .fetch = fetch_slice,
                           .source = DatumGetPointer(datum),
                           .size = toast_raw_datum_size(datum)};
    flat_open_fetched(reader);
}

const char *
stored_image(Datum datum)
{
    return find_entry(datum)->image;
}

const char *
stored_fetch_copy(void *datum, Size offset, Size length)
{
    Entry *entry = find_entry(PointerGetDatum(datum));
    const char *bytes = fetch_from_entry(entry, offset, length);

    return entry->image != NULL ? memcpy(allocate(length), bytes, length) : bytes;
}

ExparrayFlat *
stored_copy(Datum datum)
{
    Entry *entry = find_entry(datum);
    ExparrayFlat *copy;

    /* A value that is read once, as in a table scan, is not worth keeping. */
    if (entry->image == NULL && entry->spent >= entry->size && entry->size <= cache_limit())
        load_image(entry);
    if (entry->image == NULL)
    {
        entry->spent += entry->size;
        return (ExparrayFlat *)PG_DETOAST_DATUM(datum);
    }
    copy = allocate(entry->size);
    copy_interruptibly(copy, entry->image, entry->size);
    return copy;
}

bool
stored_is_left_out(Datum datum)
{
    if (cache.count < CACHE_ENTRIES)
        return false;
    for (int i = 0; i < cache.count; i++)
        if (cache.entries[i]->toasted_size == TOAST_POINTER_SIZE &&
            has_same_bytes(cache.entries[i], (const struct varlena *)DatumGetPointer(datum)))
            return false;
    return toast_raw_datum_size(datum) <= cache_limit();
}

StoredTwin *
stored_twin(Datum datum)
{
    Entry *entry = find_entry(datum);

    return entry->size <= cache_limit() ? &entry->twin : NULL;
}
