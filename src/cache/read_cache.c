#include "postgres.h"

#include "access/detoast.h"
#include "access/heaptoast.h"
#include "access/toast_compression.h"

#include "cache/entries.h"
#include "expanded/version.h"
#include "packed/map_format.h"

/* Starting a slice takes about as long as copying this many bytes out of a TOAST table. */
#define SLICE_COST 8192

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
        if (entry->packed.has_dictionary)
            entry->parts = packed_parts(&entry->packed);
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
static pg_attribute_always_inline Entry *
opened_entry(const ElementType *type, Datum datum, bool reads_elements)
{
    Entry *entry = find_entry(datum);

    if (unlikely(entry->checked_for != type->oid))
    {
        if (reads_elements && entry->size <= (Size)2 * SLICE_COST)
            entry->spent += SLICE_COST;
        open_entry(entry, type);
    }
    entry->packed.type = entry->parts.entries.type = type;
    return entry;
}

static inline void
open_whole(FlatReader *reader, const ElementType *type, const Entry *entry)
{
    *reader = entry->reader;
    reader->type = type;
    reader->image = entry->image;
}

/*
 * The places of the unpacked blocks. A value with a dictionary has those of its indexes, then those
 * of its entries, and then one for all the entries.
 */
static int32
place_count(const Entry *entry)
{
    return entry->packed.block_count +
           (entry->packed.has_dictionary ? entry->parts.entries.block_count + 1 : 0);
}

static void
start_blocks(Entry *entry)
{
    entry->blocks = NULL;
    entry->blocks_size = 0;
    if (entry->blocks_context == NULL)
        entry->blocks_context = small_context_create(entry->context, "exparray cached blocks");
    MemoryContextReset(entry->blocks_context);
    entry->blocks = allocate_zeroed(entry->blocks_context, place_count(entry) * sizeof(void *));
}

/* They are unpacked in the caller's context, which is where a failure should leave its scraps. */
static pg_noinline const ExparrayFlat *
unpack_and_keep(Entry *entry, int32 place, const PackedReader *packed, int32 first, int32 count)
{
    ExparrayFlat *block;

    if (entry->blocks == NULL || entry->blocks_size > cache_limit())
        start_blocks(entry);
    block = packed_unpack(packed, first, count);
    entry->blocks[place] =
        memcpy(allocate_in(entry->blocks_context, VARSIZE(block)), block, VARSIZE(block));
    entry->blocks_size += VARSIZE(block);
    pfree(block);
    evict_to_fit(0);
    return entry->blocks[place];
}

static inline const ExparrayFlat *
kept_blocks(Entry *entry, int32 place, const PackedReader *packed, int32 first, int32 count)
{
    return entry->blocks != NULL && entry->blocks[place] != NULL
               ? entry->blocks[place]
               : unpack_and_keep(entry, place, packed, first, count);
}

/* The subscript is within the bounds. */
static inline void
open_block(FlatReader *reader, Entry *entry, int32 first_place, const PackedReader *packed,
           int32 subscript)
{
    int32 number = packed_block_of(packed, subscript - packed->bounds.lower);

    flat_open_image(reader, packed->type,
                    kept_blocks(entry, first_place + number, packed, number, 1));
    require(subscript >= reader->lower && subscript - reader->lower < reader->count);
}

int32
stored_open_at(FlatReader *reader, const ElementType *type, Datum datum, int32 subscript)
{
    Entry *entry = opened_entry(type, datum, true);
    int64 index = (int64)subscript - entry->packed.bounds.lower;

    if (likely(!entry->is_packed))
        open_whole(reader, type, entry);
    else if (index < 0 || index >= entry->packed.bounds.count)
        *reader = (FlatReader){.type = type};
    else if (!entry->packed.has_dictionary)
        open_block(reader, entry, 0, &entry->packed, subscript);
    else
    {
        open_block(reader, entry, 0, &entry->parts.indexes, subscript);
        subscript = packed_entry_at(&entry->parts, reader, subscript);
        *reader = (FlatReader){.type = type};
        if (subscript >= 0)
            open_block(reader, entry, entry->packed.block_count, &entry->parts.entries, subscript);
    }
    return subscript;
}

void
stored_open_range(FlatReader *reader, const ElementType *type, Datum datum, int32 *first,
                  int32 count)
{
    Entry *entry = opened_entry(type, datum, true);
    int32 subscript = entry->packed.bounds.lower + *first;
    PackedReader packed = entry->packed;

    if (!entry->is_packed)
        open_whole(reader, type, entry);
    else if (count > 0 && !packed.has_dictionary &&
             packed_block_of(&packed, *first) == packed_block_of(&packed, *first + count - 1))
    {
        open_block(reader, entry, 0, &packed, subscript);
        *first = subscript - reader->lower;
        require(*first + count <= reader->count);
    }
    else
    {
        if (count > 0 && packed.has_dictionary)
            packed.entries = kept_blocks(entry, place_count(entry) - 1, &entry->parts.entries, 0,
                                         entry->parts.entries.block_count);
        flat_open_image(reader, type, packed_unpack_range(&packed, first, count));
    }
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
           has_packed_format(input_of(fetch_slice(DatumGetPointer(datum), VARHDRSZ, 1), 1));
}

const char *
stored_front(Datum datum, Size end)
{
    return fetch_slice(DatumGetPointer(datum), VARHDRSZ, end - VARHDRSZ);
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

void
stored_fetch_into(Datum datum, Size offset, Size length, void *target)
{
    memcpy(target, fetch_from_entry(find_entry(datum), offset, length), length);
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

StoredTwin *
stored_twin(Datum datum)
{
    Entry *entry = find_entry(datum);

    return entry->size <= cache_limit() ? &entry->twin : NULL;
}

StoredTwin *
stored_twin_if_known(Datum datum)
{
    return has_entry(datum) ? stored_twin(datum) : NULL;
}

void
stored_keep_twin(Datum datum, Exparray *twin)
{
    Entry *entry = find_entry(datum);

    MemoryContextSetParent(twin->header.eoh_context, entry->context);
    entry->twin.array = twin;
    evict_to_fit(0);
}
