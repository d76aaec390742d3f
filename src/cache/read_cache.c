#include "postgres.h"

#include "access/detoast.h"
#include "access/heaptoast.h"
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

    /* For a packed value, in place of reader. */
    bool is_packed;
    PackedReader packed;
    const char *front; /* its first bytes after the length word, with the start of its directory */
    Size front_size;
    MemoryContext blocks_context;
    ExparrayFlat **blocks; /* those that have been unpacked */
    Size blocks_size;
} Entry;

/* An entry with a number from its bytes, so that a search need not visit the others. */
typedef struct Listed
{
    Entry *entry;
    uint32 tag;
    uint32 size;
} Listed;

int read_cache_size;

static struct
{
    MemoryContext context;
    MemoryContextCallback on_delete;
    TimestampTz statement;
    bool is_stale;
    int count;
    Listed list[CACHE_ENTRIES]; /* the most recently used first */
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
        if (!OidIsValid(relation) || relation == cache.list[i].entry->toast_table)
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
    MemoryContextDelete(cache.list[--cache.count].entry->context);
}

/*
 * The entry in use, the first, stays whatever its size. A scan of short values makes no count, as
 * all of them together are a hundredth of the limit.
 */
static void
evict_to_fit(Size extra)
{
    Size used = extra;
    int kept = 0;

    if (!cache.list[0].entry->is_packed && cache.list[0].size < cache_limit() / CACHE_ENTRIES / 100)
        return;
    for (; kept < cache.count; kept++)
    {
        const Entry *entry = cache.list[kept].entry;

        used += entry->toasted_size + entry->blocks_size + (entry->image != NULL ? entry->size : 0);
        if (entry->twin.array != NULL)
            used += MemoryContextMemAllocated(entry->twin.array->store->context, true);
        if (kept > 0 && used > cache_limit())
            break;
    }
    while (cache.count > kept)
        evict_last();
}

static void
put_first(Listed listed, int place)
{
    memmove(cache.list + 1, cache.list, place * sizeof(Listed));
    cache.list[0] = listed;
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
        if (cache.list[i].size < cache.list[cheapest].size)
            cheapest = i;
    entry = cache.list[cheapest].entry;
    memmove(cache.list + cheapest, cache.list + cheapest + 1,
            (--cache.count - cheapest) * sizeof(Listed));
    MemoryContextDelete(entry->context);
}

static inline uint32
tag_of(const struct varlena *toasted)
{
    struct varatt_external pointer;

    if (!VARATT_IS_EXTERNAL_ONDISK(toasted))
        return VARSIZE(toasted);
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
    put_first((Listed){entry, tag_of(toasted), entry->size}, cache.count++);
    evict_to_fit(0);
    return entry;
}

/* -1 if it has none. */
static inline int
place_of(const struct varlena *toasted)
{
    uint32 tag = tag_of(toasted);
    Size size = VARSIZE_ANY(toasted);

    for (int i = 0; i < cache.count; i++)
    {
        const Entry *entry = cache.list[i].entry;

        /* A constant length is compared inline. */
        if (cache.list[i].tag == tag && entry->toasted_size == size &&
            (size == TOAST_POINTER_SIZE ? memcmp(entry->toasted, toasted, TOAST_POINTER_SIZE)
                                        : memcmp(entry->toasted, toasted, size)) == 0)
            return i;
    }
    return -1;
}

static inline Entry *
find_entry(Datum datum)
{
    const struct varlena *toasted = (const struct varlena *)DatumGetPointer(datum);
    int place;

    if (cache.context == NULL || cache.is_stale ||
        cache.statement != GetCurrentStatementStartTimestamp())
        start_cache();
    place = place_of(toasted);
    if (place < 0)
        return add_entry(toasted, VARSIZE_ANY(toasted));
    if (place > 0)
        put_first(cache.list[place], place);
    return cache.list[0].entry;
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

    if (offset + length <= VARHDRSZ + entry->front_size)
        return entry->front + (offset - VARHDRSZ);
    if (entry->image == NULL)
        charge(entry, offset, length);
    if (entry->image != NULL)
        return entry->image + offset;
    return fetch_slice(entry->toasted, offset, length);
}

/* A whole chunk takes no longer to fetch than a header does, unless it has to be decompressed. */
static const char *
fetch_front(Entry *entry, Size *length)
{
    bool is_compressed = toast_get_compression_id(entry->toasted) != TOAST_INVALID_COMPRESSION_ID;

    *length = Min(entry->size - VARHDRSZ,
                  is_compressed ? PACKED_HEADER_SIZE - VARHDRSZ : TOAST_MAX_CHUNK_SIZE);
    if (entry->image == NULL)
        charge(entry, VARHDRSZ, 0);
    if (entry->image != NULL)
        return entry->image + VARHDRSZ;
    return fetch_slice(entry->toasted, VARHDRSZ, *length);
}

static pg_noinline void
open_entry(Entry *entry, const ElementType *type)
{
    Size length;
    const char *front = fetch_front(entry, &length);

    entry->checked_for = InvalidOid;
    entry->is_packed = starts_packed(front, length);
    if (entry->is_packed)
    {
        entry->front = memcpy(allocate_in(entry->context, length), front, length);
        entry->front_size = length;
        entry->blocks = NULL;
        entry->packed = (PackedReader){
            .type = type, .fetch = fetch_from_entry, .source = entry, .size = entry->size};
        packed_open(&entry->packed);
    }
    else
    {
        entry->reader = (FlatReader){
            .type = type, .fetch = fetch_from_entry, .source = entry, .size = entry->size};
        flat_open_front(&entry->reader, front);
    }
    entry->checked_for = type->oid;
}

/* A reader of elements needs a second slice, so a value of up to two is fetched whole at once. */
static inline Entry *
opened_entry(const ElementType *type, Datum datum, bool reads_elements)
{
    Entry *entry = find_entry(datum);

    if (unlikely(entry->checked_for != type->oid))
    {
        if (reads_elements && entry->size <= (Size)2 * SLICE_COST)
            entry->spent += SLICE_COST;
        open_entry(entry, type);
    }
    entry->packed.type = type;
    return entry;
}

static inline void
open_whole(FlatReader *reader, const ElementType *type, const Entry *entry)
{
    *reader = entry->reader;
    reader->type = type;
    reader->image = entry->image;
}

static void
start_blocks(Entry *entry)
{
    entry->blocks = NULL;
    entry->blocks_size = 0;
    if (entry->blocks_context == NULL)
        entry->blocks_context = small_context_create(entry->context, "exparray cached blocks");
    MemoryContextReset(entry->blocks_context);
    entry->blocks =
        allocate_zeroed(entry->blocks_context, entry->packed.block_count * sizeof(void *));
}

/* It is unpacked in the caller's context, which is where a failure should leave its scraps. */
static pg_noinline const ExparrayFlat *
unpack_and_keep(Entry *entry, int32 number)
{
    ExparrayFlat *block;

    if (entry->blocks == NULL || entry->blocks_size > cache_limit())
        start_blocks(entry);
    block = packed_unpack(&entry->packed, number, 1);
    entry->blocks[number] =
        memcpy(allocate_in(entry->blocks_context, VARSIZE(block)), block, VARSIZE(block));
    entry->blocks_size += VARSIZE(block);
    pfree(block);
    evict_to_fit(0);
    return entry->blocks[number];
}

void
stored_open_at(FlatReader *reader, const ElementType *type, Datum datum, int32 subscript)
{
    Entry *entry = opened_entry(type, datum, true);
    int64 index = (int64)subscript - entry->packed.bounds.lower;
    int32 number;

    if (likely(!entry->is_packed))
        open_whole(reader, type, entry);
    else if (index < 0 || index >= entry->packed.bounds.count)
        *reader = (FlatReader){.type = type};
    else
    {
        number = packed_block_of(&entry->packed, (int32)index);
        flat_open_image(reader, type,
                        entry->blocks != NULL && entry->blocks[number] != NULL
                            ? entry->blocks[number]
                            : unpack_and_keep(entry, number));
        require(subscript >= reader->lower && subscript - reader->lower < reader->count);
    }
}

void
stored_open_range(FlatReader *reader, const ElementType *type, Datum datum, int32 *first,
                  int32 count)
{
    Entry *entry = opened_entry(type, datum, true);
    int32 subscript = entry->packed.bounds.lower + *first;

    if (!entry->is_packed)
        open_whole(reader, type, entry);
    else if (count > 0 && packed_block_of(&entry->packed, *first) ==
                              packed_block_of(&entry->packed, *first + count - 1))
    {
        stored_open_at(reader, type, datum, subscript);
        *first = subscript - reader->lower;
        require(*first + count <= reader->count);
    }
    else
        flat_open_image(reader, type, packed_unpack_range(&entry->packed, first, count));
}

/* For a value in a row, decompressing the first bytes is quicker than recognising it. */
static Bounds
bounds_of_compressed(const ElementType *type, Datum datum)
{
    Size size = toast_raw_datum_size(datum);
    Size length = Min(size, PACKED_HEADER_SIZE) - VARHDRSZ;
    const char *front = fetch_slice(DatumGetPointer(datum), VARHDRSZ, length);
    PackedReader packed = {.type = type, .bytes = front, .size = size};
    FlatReader flat = {.type = type, .size = size};

    if (starts_packed(front, length))
    {
        packed_open(&packed);
        return packed.bounds;
    }
    flat_open_front(&flat, front);
    return (Bounds){flat.lower, flat.count};
}

Bounds
stored_bounds(const ElementType *type, Datum datum)
{
    const Entry *entry;

    if (!VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(datum)))
        return bounds_of_compressed(type, datum);
    entry = opened_entry(type, datum, false);
    return entry->is_packed ? entry->packed.bounds
                            : (Bounds){entry->reader.lower, entry->reader.count};
}

bool
stored_is_packed(Datum datum)
{
    return toast_raw_datum_size(datum) > VARHDRSZ &&
           starts_packed(fetch_slice(DatumGetPointer(datum), VARHDRSZ, 1), 1);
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
    return cache.count == CACHE_ENTRIES &&
           place_of((const struct varlena *)DatumGetPointer(datum)) < 0 &&
           toast_raw_datum_size(datum) <= cache_limit();
}

StoredTwin *
stored_twin(Datum datum)
{
    Entry *entry = find_entry(datum);

    return entry->size <= cache_limit() ? &entry->twin : NULL;
}
