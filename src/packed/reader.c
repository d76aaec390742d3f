#include "postgres.h"

#include "flat/writer.h"
#include "packed/block.h"
#include "packed/dictionary.h"
#include "packed/reader.h"

/* One fetch of this much of the directory takes about as long as one of a single entry. */
#define ENTRIES_AT_ONCE 1024

static inline const uint8 *
bytes_at(const PackedReader *reader, Size offset, Size length)
{
    Assert(offset >= VARHDRSZ && offset + length <= reader->size);
    if (reader->bytes != NULL)
        return (const uint8 *)reader->bytes + (offset - VARHDRSZ);
    return (const uint8 *)(length > 0 ? reader->fetch(reader->source, offset, length) : "");
}

static inline Size
entry_size(const PackedReader *reader)
{
    return reader->has_sizes ? 1 : reader->is_uneven ? 2 * sizeof(uint32) : sizeof(uint32);
}

static inline Size
directory_size(const PackedReader *reader)
{
    return (uint32)reader->block_count * entry_size(reader);
}

/* Places the directory and the blocks, which it has to leave room for. */
static void
lay_out(PackedReader *reader, Size directory, Size blocks, Size end)
{
    int64 count = reader->bounds.count;

    reader->directory_offset = directory;
    reader->blocks_offset = blocks;
    reader->end_offset = end;
    if ((int64)reader->block_count * BLOCK_ELEMENTS < count ||
        reader->block_count > (reader->is_uneven ? count : (count - 1) / BLOCK_ELEMENTS + 1) ||
        (reader->has_sizes && reader->block_count > MOST_SIZES) || blocks > end ||
        end > reader->size)
        flat_report_damage("Its length does not match its number of elements.");
}

void
packed_open(PackedReader *reader)
{
    Size length = Min(reader->size, PACKED_HEADER_SIZE) - VARHDRSZ;
    const uint8 *header = bytes_at(reader, VARHDRSZ, length);
    Input input = input_of(header, length);
    bool has_nulls;
    int64 count;
    Size start = PACKED_HEADER_SIZE;
    uint8 flags;

    reader->is_short = starts_short(header, length);
    reader->has_dictionary = reader->has_summary = false;
    reader->entries = NULL;
    reader->block_count = 1;
    if (reader->is_short)
    {
        reader->bounds = take_short_header(&input, reader->type, &has_nulls);
        return;
    }
    if (reader->size < PACKED_HEADER_SIZE)
        flat_report_damage("It is shorter than a header.");
    flags = header[1];
    reader->has_summary = (flags & PACKED_SUMMARY) != 0 && reader->type->by_value;
    if (reader->has_summary)
    {
        start += SUMMARY_SIZE + ((flags & PACKED_PADDED) != 0);
        flags &= ~(PACKED_SUMMARY | PACKED_PADDED);
    }
    if (flags != 0 && flags != PACKED_UNEVEN && flags != PACKED_DICTIONARY && flags != PACKED_SIZES)
        flat_report_damage("It has an unknown flag.");
    if (load_uint32(header + 4) != reader->type->oid ||
        (int16)(header[2] | header[3] << 8) != reader->type->length)
        flat_report_damage("It holds another element type.");

    count = load_uint32(header + 8);
    reader->is_uneven = flags == PACKED_UNEVEN;
    reader->has_sizes = flags == PACKED_SIZES;
    reader->has_dictionary = flags == PACKED_DICTIONARY;
    reader->bounds = (Bounds){(int32)load_uint32(header + 12), (int32)count};
    reader->block_count = (int32)load_uint32(header + 16);
    if (count == 0 || count > EXPARRAY_MAX_COUNT || reader->bounds.lower + count > PG_INT32_MAX)
        flat_report_damage("Its bounds are impossible.");
    lay_out(reader, start, start + directory_size(reader), reader->size);
}

PackedParts
packed_parts(const PackedReader *reader)
{
    const Size start = reader->directory_offset + DICTIONARY_HEADER_SIZE;
    PackedParts parts = {*reader, *reader};
    const uint8 *header;
    Size blocks;
    Size middle;

    Assert(reader->has_dictionary);
    require(reader->size >= start);
    header = bytes_at(reader, reader->directory_offset, DICTIONARY_HEADER_SIZE);
    parts.indexes.type = &index_type;
    parts.indexes.has_dictionary = parts.entries.has_dictionary = false;
    parts.entries.is_uneven = true;
    parts.entries.bounds = (Bounds){0, (int32)load_uint32(header)};
    parts.entries.block_count = (int32)load_uint32(header + 4);
    require(parts.entries.bounds.count > 0 && parts.entries.bounds.count <= reader->bounds.count);

    blocks = start + directory_size(&parts.indexes) + directory_size(&parts.entries);
    middle = blocks + load_uint32(header + 8);
    lay_out(&parts.indexes, start, blocks, middle);
    lay_out(&parts.entries, start + directory_size(&parts.indexes), middle, reader->size);
    return parts;
}

int32
packed_entry_at(const PackedParts *parts, const FlatReader *indexes, int32 subscript)
{
    bool isnull;
    int32 entry = DatumGetInt32(flat_get(indexes, subscript - indexes->lower, &isnull));

    require(isnull || (entry >= 0 && entry < parts->entries.bounds.count));
    return isnull ? -1 : entry;
}

Oid
packed_element_type(Input value)
{
    bool is_short = starts_short(value.next, value.end - value.next);

    take_bytes(&value, is_short ? 3 : 4);
    return is_short ? (Oid)take_varint(&value) : load_uint32(take_bytes(&value, sizeof(Oid)));
}

static const uint8 *
entries_from(const PackedReader *reader, int32 first, int32 count)
{
    return bytes_at(reader, reader->directory_offset + first * entry_size(reader),
                    count * entry_size(reader));
}

int32
packed_block_of(const PackedReader *reader, int32 index)
{
    int32 low = reader->is_short ? 0 : index / BLOCK_ELEMENTS;
    int32 high = reader->block_count - 1;
    const uint8 *entries = NULL;
    int32 fetched = 0;

    while (!reader->is_short && reader->is_uneven && low < high)
    {
        int32 middle = low + (high - low) / 2;
        const uint8 *entry;

        if (entries == NULL && high - low <= ENTRIES_AT_ONCE)
        {
            fetched = low;
            entries = entries_from(reader, low, high - low);
        }
        entry = entries != NULL ? entries + (middle - fetched) * entry_size(reader)
                                : entries_from(reader, middle, 1);
        if (load_uint32(entry + sizeof(uint32)) <= (uint32)index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Where a block starts, or the last one ends. */
typedef struct Edge
{
    int64 offset;
    int64 index;
} Edge;

/* Some blocks that follow one another, and their entries from the one before the first. */
typedef struct Run
{
    const PackedReader *reader;
    int32 first;
    const uint8 *entries; /* but sizes are all there, from the value's first */
    int32 added;          /* how many sizes are in sum */
    uint32 sum;
    Edge begin;
    Edge end;
    const uint8 *bytes;
} Run;

#define SIZES_AT_ONCE 64

static inline uint32
sum_of_sizes(Run *run, int32 count)
{
    const uint8 *sizes = run->entries;
    int32 added = run->added;
    uint32 sum = run->sum;

    for (; added + SIZES_AT_ONCE <= count; added += SIZES_AT_ONCE)
        for (Size i = 0; i < SIZES_AT_ONCE; i++)
            sum += (sizes + added)[i];
    while (added < count)
        sum += sizes[added++];
    while (added > count)
        sum -= sizes[--added];
    run->added = added;
    return run->sum = sum;
}

static inline Edge
edge_before(Run *run, int32 block)
{
    const PackedReader *reader = run->reader;
    int64 if_even = Min((int64)block * BLOCK_ELEMENTS, reader->bounds.count);
    const uint8 *entry;

    if (block == 0)
        return (Edge){0};
    if (reader->has_sizes)
        return (Edge){sum_of_sizes(run, block), if_even};
    entry = run->entries + (block - Max(run->first, 1)) * entry_size(reader);
    return (Edge){load_uint32(entry),
                  reader->is_uneven ? load_uint32(entry + sizeof(uint32)) : if_even};
}

static pg_attribute_always_inline Run
open_run(const PackedReader *reader, int32 first, int32 count)
{
    int64 total = (int64)(reader->end_offset - reader->blocks_offset);
    int32 first_entry = reader->has_sizes ? 0 : Max(first, 1) - 1;
    Run run = {.reader = reader,
               .first = first,
               .entries = entries_from(reader, first_entry, first + count - first_entry)};

    run.begin = edge_before(&run, first);
    run.end = edge_before(&run, first + count);
    if (run.begin.offset > run.end.offset || run.end.offset > total ||
        run.end.index > reader->bounds.count ||
        (first + count == reader->block_count &&
         (run.end.offset != total || run.end.index != reader->bounds.count)))
        flat_report_damage("An offset is out of place.");
    run.bytes = bytes_at(reader, reader->blocks_offset + run.begin.offset,
                         run.end.offset - run.begin.offset);
    return run;
}

static inline PackedBlock
block_in(Run *run, int32 number)
{
    Edge begin = edge_before(run, number);
    Edge end = edge_before(run, number + 1);

    if (begin.offset < run->begin.offset || begin.offset > end.offset ||
        end.offset > run->end.offset || begin.index >= end.index ||
        end.index - begin.index > BLOCK_ELEMENTS || end.index > run->end.index)
        flat_report_damage("An offset is out of place.");
    return (PackedBlock){
        input_of(run->bytes + (begin.offset - run->begin.offset), end.offset - begin.offset),
        (int32)begin.index, (int32)(end.index - begin.index)};
}

PackedBlock
packed_block(const PackedReader *reader, int32 number)
{
    Run run;

    require(!reader->has_dictionary);
    run = open_run(reader, number, 1);
    return block_in(&run, number);
}

static ExparrayFlat *
unpack_run(Run *run, int32 count)
{
    const ElementType *type = run->reader->type;
    Totals totals = {0};
    ExparrayFlat *flat;
    FlatWriter writer;

    for (int32 number = run->first; number < run->first + count; number++)
    {
        PackedBlock block = block_in(run, number);
        Totals more = measure_block(block.bytes, type, block.count);

        totals_add(&totals, &more);
        require(flat_size(type, &totals) <= EXPARRAY_MAX_FLAT_SIZE);
    }
    flat = allocate(flat_size(type, &totals));
    writer = writer_start(flat, flat_size(type, &totals), type, &totals,
                          (int32)(run->reader->bounds.lower + run->begin.index));
    for (int32 number = run->first; number < run->first + count; number++)
    {
        PackedBlock block = block_in(run, number);

        CHECK_FOR_INTERRUPTS();
        unpack_block(block.bytes, block.count, &writer);
    }
    return flat;
}

/* For count elements from index first. */
static ExparrayFlat *
unpack_through_dictionary(const PackedReader *reader, int32 first, int32 count)
{
    PackedParts parts = packed_parts(reader);
    ExparrayFlat *indexes = packed_unpack_range(&parts.indexes, &first, count);
    ExparrayFlat *entries = reader->entries == NULL
                                ? packed_unpack(&parts.entries, 0, parts.entries.block_count)
                                : NULL;
    ExparrayFlat *flat = look_up_entries(indexes, first, count,
                                         entries != NULL ? entries : reader->entries, reader->type);

    pfree(indexes);
    if (entries != NULL)
        pfree(entries);
    return flat;
}

ExparrayFlat *
packed_unpack(const PackedReader *reader, int32 first, int32 count)
{
    Size length = reader->size - VARHDRSZ;
    Run run;

    if (reader->is_short)
        return unpack_short(input_of(bytes_at(reader, VARHDRSZ, length), length), reader->type,
                            NULL);
    if (reader->has_dictionary)
        return unpack_through_dictionary(
            reader, first * BLOCK_ELEMENTS,
            Min(count * BLOCK_ELEMENTS, reader->bounds.count - first * BLOCK_ELEMENTS));
    run = open_run(reader, first, count);
    return unpack_run(&run, count);
}

ExparrayFlat *
packed_unpack_range(const PackedReader *reader, int32 *first, int32 count)
{
    int32 first_block;
    int32 last_block;
    ExparrayFlat *flat;

    if (count == 0)
    {
        *first = 0;
        return flat_from_view(&(View){.type = *reader->type});
    }
    if (reader->has_dictionary)
    {
        flat = unpack_through_dictionary(reader, *first, count);
        *first = 0;
        return flat;
    }
    first_block = packed_block_of(reader, *first);
    last_block = packed_block_of(reader, *first + count - 1);
    require(first_block <= last_block);
    flat = packed_unpack(reader, first_block, last_block - first_block + 1);
    *first -= flat_bounds(flat).lower - reader->bounds.lower;
    require(*first >= 0 && *first + count <= flat_bounds(flat).count);
    return flat;
}
