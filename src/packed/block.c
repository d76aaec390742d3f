#include "postgres.h"

#include "packed/block.h"
#include "packed/floats.h"
#include "packed/numerics.h"
#include "packed/stream.h"

/* Returns the flag for the block's first byte. */
static uint8
put_nulls(Output *output, const View *view, int32 first, int32 count)
{
    uint64 flags[BLOCK_ELEMENTS];

    if (view->totals.null_count == 0 || memchr(view->nulls + first, true, count) == NULL)
        return 0;
    for (int32 i = 0; i < count; i++)
        flags[i] = view->nulls[first + i];
    put_stream(output, flags, count);
    return BLOCK_HAS_NULLS;
}

/* The elements that are not NULL, as signed numbers. */
static int32
widen(const View *view, int32 first, int32 count, bool has_nulls, uint64 *numbers)
{
    int32 dense = 0;

    kernel_frame_loops->widen(view_slot(view, first), view->type.length, count, numbers);
    if (!has_nulls)
        return count;
    for (int32 i = 0; i < count; i++)
    {
        numbers[dense] = numbers[i];
        dense += !view->nulls[first + i];
    }
    return dense;
}

static BlockEncoding
put_as_bytes(Output *output, const View *view, int32 first, int32 count)
{
    Output joined = {0};

    output_room(&joined, (Size)count * view->type.length);
    for (int32 i = first; i < first + count; i++)
        if (!view_is_null(view, i))
            put_bytes(&joined, view_slot(view, i), view->type.length);
    if (joined.size > 0)
        put_section(output, joined.bytes, joined.size);
    pfree(joined.bytes);
    return joined.size > 0 ? BLOCK_BYTES : BLOCK_NULLS;
}

static BlockEncoding
put_numbers(Output *output, const View *view, int32 first, int32 count, bool has_nulls)
{
    uint64 numbers[BLOCK_ELEMENTS];
    int32 dense = widen(view, first, count, has_nulls, numbers);
    BlockEncoding encoding = BLOCK_INTEGERS;
    Size start = output->size;

    if (dense == 0)
        return BLOCK_NULLS;
    if (view->type.is_float)
        encoding = put_floats(output, numbers, dense, view->type.length == sizeof(float4));
    else
        put_stream(output, numbers, dense);
    if (output->size - start <= (Size)dense * view->type.length + 2)
        return encoding;
    output->size = start;
    return put_as_bytes(output, view, first, count);
}

static BlockEncoding
put_surveyed(Output *output, const ElementType *type, const Survey *survey)
{
    if (survey->dense_count == 0)
        return BLOCK_NULLS;
    if (survey->count == 1)
    {
        put_section(output, VARDATA(DatumGetPointer(survey->dense[0])),
                    VARSIZE(DatumGetPointer(survey->dense[0])) - VARHDRSZ);
        return BLOCK_BYTES;
    }
    if (type->is_numeric && put_numerics(output, survey->dense, survey->dense_count))
        return BLOCK_NUMERICS;
    return put_strings(output, survey);
}

static pg_noinline int32
put_variable(Output *output, const View *view, int32 first, uint8 *first_byte)
{
    Survey survey;

    survey_strings(&survey, view, first);
    put_varint(output, survey.payload);
    *first_byte = put_nulls(output, view, first, survey.count);
    *first_byte |= put_surveyed(output, &view->type, &survey);
    return survey.count;
}

int32
put_block(Output *output, const View *view, int32 first)
{
    const ElementType *type = &view->type;
    Size start = output->size;
    int32 count = Min(view->totals.count - first, BLOCK_ELEMENTS);
    uint8 first_byte;

    put_byte(output, 0);
    if (element_is_varlena(type))
        count = put_variable(output, view, first, &first_byte);
    else
    {
        count = Min(count, (int32)(BLOCK_MOST_BYTES / type->width));
        first_byte = put_nulls(output, view, first, count);
        first_byte |= type->by_value ? put_numbers(output, view, first, count, first_byte != 0)
                                     : put_as_bytes(output, view, first, count);
    }
    output->bytes[start] = first_byte;
    return count;
}

/* A block whose start has been read. */
typedef struct Block
{
    Input input;
    BlockEncoding encoding;
    bool has_nulls;
    Size payload;
} Block;

static Block
open_block(Input input, const ElementType *type)
{
    uint8 first_byte = take_byte(&input);
    Size payload = element_is_varlena(type) ? take_count(&input, 0, EXPARRAY_MAX_FLAT_SIZE) : 0;

    if ((first_byte & ~BLOCK_HAS_NULLS) >= BLOCK_ENCODING_COUNT)
        refuse_unknown();
    return (Block){input, first_byte & ~BLOCK_HAS_NULLS, (first_byte & BLOCK_HAS_NULLS) != 0,
                   payload};
}

Totals
measure_block(Input input, const ElementType *type, int32 count)
{
    Block block = open_block(input, type);

    require(element_is_varlena(type) || (Size)count * type->width <= BLOCK_MOST_BYTES);
    if (block.payload > BLOCK_MOST_BYTES)
        require(count == 1 && block.encoding == BLOCK_BYTES && !block.has_nulls &&
                element_align(type, VARHDRSZ + take_section(&block.input, block.payload).size) ==
                    block.payload);
    return (Totals){count, block.has_nulls, block.payload};
}

/* Returns how many elements are not NULL. */
static int32
take_nulls(Block *block, int32 count, uint64 *flags)
{
    int32 dense = count;

    if (block->has_nulls)
    {
        take_stream(&block->input, count, flags);
        for (int32 i = 0; i < count; i++)
        {
            require(flags[i] <= 1);
            dense -= (int32)flags[i];
        }
    }
    require((dense < count) == block->has_nulls &&
            (dense == 0) == (block->encoding == BLOCK_NULLS));
    return dense;
}

/* From the back, so that it can be done in place. The slot of a NULL is zero. */
static void
spread_out(uint64 *numbers, int32 dense, const uint64 *nulls, int32 count, const FlatWriter *writer)
{
    for (int32 i = count - 1; i >= 0; i--)
    {
        dense -= 1 - (int32)nulls[i];
        numbers[i] = nulls[i] ? 0 : numbers[dense];
        mark_null(writer, writer->count + i, nulls[i]);
    }
}

static void
unpack_numbers(Block *block, int32 dense, const uint64 *nulls, int32 count, FlatWriter *writer)
{
    const ElementType *type = writer->type;
    uint64 room[BLOCK_ELEMENTS];
    FlatWriter before = *writer;
    char *slots = writer_take_slots(writer, count);
    uint64 *numbers = type->length == sizeof(uint64) ? (uint64 *)slots : room;

    require(type->by_value && (block->encoding == BLOCK_INTEGERS || type->is_float));
    if (block->encoding == BLOCK_INTEGERS)
        take_stream(&block->input, dense, numbers);
    else if (block->encoding == BLOCK_DECIMALS)
        take_decimals(&block->input, dense, type->length == sizeof(float4), numbers);
    else
        take_float_parts(&block->input, dense, type->length == sizeof(float4), numbers);
    if (block->has_nulls)
        spread_out(numbers, dense, nulls, count, &before);
    if (numbers == room)
        kernel_frame_loops->narrow(numbers, count, type->length, slots);
}

static void
unpack_bytes(Block *block, int32 dense, const uint64 *nulls, int32 count, FlatWriter *writer)
{
    const ElementType *type = writer->type;
    Section section = take_section(&block->input, (Size)dense * type->length);
    Input joined = section_open(&section);

    if (!block->has_nulls && type->width == type->length)
        memcpy(writer_take_slots(writer, count), take_bytes(&joined, (Size)count * type->length),
               (Size)count * type->length);
    else
        for (int32 i = 0; i < count; i++)
            if (block->has_nulls && nulls[i])
                writer_add_null(writer);
            else
                memcpy(memset(writer_take_slots(writer, 1), 0, type->width),
                       take_bytes(&joined, type->length), type->length);
    section_free(&section);
}

static pg_noinline void
unpack_strings(Block *block, int32 dense, const uint64 *nulls, int32 count, FlatWriter *target)
{
    const ElementType type = *target->type;
    FlatWriter writer = *target;
    Size end = writer.used + block->payload;
    bool has_nulls = block->has_nulls;
    const uint8 *readable;
    Strings strings;

    if (block->encoding == BLOCK_NUMERICS && type.is_numeric)
        take_numerics(&block->input, dense, &strings);
    else
        take_strings(&block->input, block->encoding, dense, block->payload, &strings);

    /* Copies that the compiler can keep in registers. */
    writer.type = &type;
    readable = strings.end;
    for (int32 i = 0, next = 0; i < count; i++)
        if (has_nulls && nulls[i])
            writer_add_null(&writer);
        else
        {
            const uint8 *bytes = strings.bytes[next];
            Size length = strings.lengths[next++];

            require(element_align(&type, VARHDRSZ + length) <= end - writer.used);
            writer_add_bytes(&writer, bytes, length, readable - bytes, end - writer.used);
        }
    if (strings.memory != NULL)
        pfree(strings.memory);
    writer.type = target->type;
    *target = writer;
}

/* Lays the entries out as elements, of which starts gets the offsets and the end. */
static char *
lay_out(const Strings *entries, int32 count, const ElementType *type, uint32 *starts)
{
    char *elements;

    starts[0] = 0;
    for (int32 i = 0; i < count; i++)
        starts[i + 1] = starts[i] + element_align(type, VARHDRSZ + entries->lengths[i]);
    elements = memset(allocate(starts[count] + BLIND_COPY), 0, starts[count] + BLIND_COPY);
    for (int32 i = 0; i < count; i++)
    {
        SET_VARSIZE(elements + starts[i], VARHDRSZ + entries->lengths[i]);
        copy_few_bytes(elements + starts[i] + VARHDRSZ, entries->bytes[i], entries->lengths[i]);
    }
    return elements;
}

static pg_noinline void
unpack_dictionary(Block *block, int32 dense, const uint64 *nulls, int32 count, FlatWriter *target)
{
    FlatWriter writer = *target;
    Size end = writer.used + block->payload;
    bool has_nulls = block->has_nulls;
    Strings entries;
    int32 entry_count = take_entries(&block->input, dense, block->payload, &entries);
    uint32 starts[BLOCK_ELEMENTS + 1];
    char *elements = lay_out(&entries, entry_count, writer.type, starts);
    uint64 indexes[BLOCK_ELEMENTS];

    take_stream(&block->input, dense, indexes);
    for (int32 i = 0, next = 0; i < count; i++)
        if (unlikely(has_nulls) && nulls[i])
            writer_add_null(&writer);
        else
        {
            uint64 index = indexes[next++];
            uint32 padded;

            require(index < entry_count);
            padded = starts[index + 1] - starts[index];
            require(padded <= end - writer.used);
            writer_add_padded(&writer, elements + starts[index], padded, end - writer.used);
        }
    pfree(elements);
    if (entries.memory != NULL)
        pfree(entries.memory);
    *target = writer;
}

void
unpack_block(Input input, int32 count, FlatWriter *writer)
{
    Block block = open_block(input, writer->type);
    Size end = writer->used + block.payload;
    uint64 nulls[BLOCK_ELEMENTS];
    int32 dense = take_nulls(&block, count, nulls);

    if (block.encoding == BLOCK_NULLS)
        for (int32 i = 0; i < count; i++)
            writer_add_null(writer);
    else if (element_is_varlena(writer->type) && block.encoding == BLOCK_DICTIONARY)
        unpack_dictionary(&block, dense, nulls, count, writer);
    else if (element_is_varlena(writer->type))
        unpack_strings(&block, dense, nulls, count, writer);
    else if (block.encoding == BLOCK_BYTES)
        unpack_bytes(&block, dense, nulls, count, writer);
    else
    {
        require(block.encoding <= BLOCK_FLOAT_PARTS);
        unpack_numbers(&block, dense, nulls, count, writer);
    }
    require(block.input.next == block.input.end && writer->used == end);
}

const char *
block_encoding_name(Input input, const ElementType *type, int32 count)
{
    static const char *const blocks[BLOCK_ENCODING_COUNT] = {
        "nulls",    "bytes",   "integers", "decimals",  "float parts",
        "numerics", "strings", "prefixes", "dictionary"};
    static const char *const streams[STREAM_ENCODING_COUNT] = {"bits", "bits", "deltas", "runs",
                                                               "dictionary"};
    Block block = open_block(input, type);
    uint64 nulls[BLOCK_ELEMENTS];
    int32 dense = take_nulls(&block, count, nulls);
    uint8 stream;

    if (block.encoding == BLOCK_BYTES &&
        take_section(&block.input, EXPARRAY_MAX_FLAT_SIZE).compressed_size > 0)
        return "zstd";
    if (block.encoding != BLOCK_INTEGERS)
        return blocks[block.encoding];
    stream = dense > 1 ? take_byte(&block.input) : STREAM_OFFSETS;
    require(stream < STREAM_ENCODING_COUNT);
    return streams[stream];
}
