#include "postgres.h"

#include "kernels/bits.h"
#include "kernels/flags.h"
#include "kernels/values.h"
#include "packed/block.h"
#include "packed/entry_table.h"
#include "packed/floats.h"
#include "packed/numerics.h"
#include "packed/stream.h"
#include "packed/words.h"

/* Returns the flag for the block's first byte. */
static uint8
put_nulls(Output *output, const View *view, int32 first, int32 count)
{
    uint64 flags[BLOCK_ELEMENTS];

    if (view->totals.null_count == 0 || memchr(view->nulls + first, true, count) == NULL)
        return 0;
    for (int32 i = 0; i < count; i++)
        flags[i] = view->nulls[first + i];
    put_quick_stream(output, flags, count);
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

/* The bytes of the elements that are not NULL. The caller frees them. */
static Output
joined_bytes(const View *view, int32 first, int32 count)
{
    Output joined = {0};

    output_room(&joined, (Size)count * view->type.length);
    if (view->totals.null_count == 0 && view->type.length == view->type.width)
        put_bytes(&joined, view_slot(view, first), (Size)count * view->type.length);
    else
        for (int32 i = first; i < first + count; i++)
            if (!view_is_null(view, i))
                put_bytes(&joined, view_slot(view, i), view->type.length);
    return joined;
}

/*
 * Replaces what has been written from start on by a section, if that is smaller. zstd is much
 * slower both ways, so it has to save a fifth.
 */
static bool
try_bytes(Output *output, Size start, const Output *joined, bool may_compress)
{
    Size size = output->size - start;

    (may_compress ? put_section : put_uncompressed)(output, joined->bytes, joined->size);
    if (size <= joined->size + 2 && output->size - start - size > size - size / 5)
    {
        output->size = start + size;
        return false;
    }
    output->size -= size;
    memmove(output->bytes + start, output->bytes + start + size, output->size - start);
    return true;
}

#define REPEAT_SAMPLES 128

/* Whether the first numbers often have three bytes of an earlier one, as floats such as thirds do.
 */
static bool
have_repeated_bytes(const uint64 *numbers, int32 count, int length)
{
    int32 samples = Min(count, REPEAT_SAMPLES);

    for (int shift = 0; shift + 24 <= 8 * length; shift += 16)
    {
        uint32 seen[256] = {0};
        int32 repeats = 0;

        for (int32 i = 0; i < samples; i++)
        {
            uint32 part = (uint32)(numbers[i] >> shift & 0xFFFFFF) + 1;
            uint32 *place = &seen[part * 0x9e3779b1 >> 24];

            repeats += *place == part;
            *place = part;
        }
        if (repeats > samples / 4)
            return true;
    }
    return false;
}

/* A uuid ends in its random part, if it has one, and zstd then cannot beat the words by much. */
static bool
have_repeated_ends(const Output *joined, int length)
{
    uint64 ends[REPEAT_SAMPLES];
    int32 count = (int32)Min(joined->size / length, REPEAT_SAMPLES);

    for (Size i = 0; i < count; i++)
        ends[i] = load_word(joined->bytes + (i + 1) * length - sizeof(uint64));
    return have_repeated_bytes(ends, count, sizeof(uint64));
}

/* For a type of fixed width that is passed by reference. */
static BlockEncoding
put_long_elements(Output *output, const View *view, int32 first, int32 count)
{
    Output joined = joined_bytes(view, first, count);
    BlockEncoding encoding = joined.size > 0 ? BLOCK_BYTES : BLOCK_NULLS;
    Size start = output->size;

    if (joined.size > 0 && is_made_of_words(&view->type))
    {
        put_words(output, &view->type, joined.bytes, (int32)(joined.size / view->type.length));
        if (output->size - start <= joined.size / 8 ||
            !try_bytes(output, start, &joined, have_repeated_ends(&joined, view->type.length)))
            encoding = BLOCK_WORDS;
    }
    else if (joined.size > 0)
        put_section(output, joined.bytes, joined.size);
    pfree(joined.bytes);
    return encoding;
}

/* zstd is tried only on numbers that have stayed wide. */
static BlockEncoding
put_numbers(Output *output, const View *view, int32 first, int32 count, bool has_nulls)
{
    uint64 numbers[BLOCK_ELEMENTS];
    int32 dense = widen(view, first, count, has_nulls, numbers);
    Size raw = (Size)dense * view->type.length;
    BlockEncoding encoding = BLOCK_INTEGERS;
    Size start = output->size;
    bool may_compress;
    Output joined;
    Size size;

    if (dense == 0)
        return BLOCK_NULLS;
    if (view->type.is_float)
        encoding = put_floats(output, numbers, dense, view->type.length == sizeof(float4));
    else if (view->type.length == sizeof(int16) || view->type.length == sizeof(int32))
        put_quick_stream(output, numbers, dense);
    else
        put_stream(output, numbers, dense);
    size = output->size - start;
    may_compress = size > raw / 2 && have_repeated_bytes(numbers, dense, view->type.length);
    if (size <= raw + 2 && !may_compress)
        return encoding;
    joined = joined_bytes(view, first, count);
    if (try_bytes(output, start, &joined, may_compress))
        encoding = BLOCK_BYTES;
    pfree(joined.bytes);
    return encoding;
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
put_variable(Output *output, const View *view, int32 first, int32 most, uint8 *first_byte)
{
    Survey survey;

    survey_strings(&survey, view, first, most);
    put_varint(output, survey.payload);
    *first_byte = put_nulls(output, view, first, survey.count);
    *first_byte |= put_surveyed(output, &view->type, &survey);
    return survey.count;
}

int32
put_block(Output *output, const View *view, int32 first, int32 most)
{
    const ElementType *type = &view->type;
    Size start = output->size;
    int32 count = most;
    uint8 first_byte;

    put_byte(output, 0);
    if (element_is_varlena(type))
        count = put_variable(output, view, first, most, &first_byte);
    else
    {
        count = Min(count, (int32)(BLOCK_MOST_BYTES / type->width));
        first_byte = put_nulls(output, view, first, count);
        first_byte |= type->by_value ? put_numbers(output, view, first, count, first_byte != 0)
                                     : put_long_elements(output, view, first, count);
    }
    output->bytes[start] = first_byte;
    if (first_byte == (BLOCK_HAS_NULLS | BLOCK_NULLS))
        output->size = start;
    return count;
}

/* A block whose start has been read. */
typedef struct Block
{
    Input input;
    BlockEncoding encoding;
    bool has_nulls;
    bool is_empty; /* it has no bytes, and only NULLs */
    Size payload;
    const bool *nulls; /* set by take_nulls, if there are any to add */
} Block;

static inline Block
open_block(Input input, const ElementType *type)
{
    uint8 first_byte;
    Size payload;

    if (input.next == input.end)
        return (Block){
            .input = input, .encoding = BLOCK_NULLS, .has_nulls = true, .is_empty = true};
    first_byte = take_byte(&input);
    payload = element_is_varlena(type) ? take_count(&input, 0, EXPARRAY_MAX_FLAT_SIZE) : 0;
    if ((first_byte & ~BLOCK_HAS_NULLS) >= BLOCK_ENCODING_COUNT)
        refuse_unknown();
    return (Block){.input = input,
                   .encoding = first_byte & ~BLOCK_HAS_NULLS,
                   .has_nulls = (first_byte & BLOCK_HAS_NULLS) != 0,
                   .payload = payload};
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

/* Room for the flags of a block. */
typedef struct Nulls
{
    uint8 flags[BLOCK_ELEMENTS] STREAM_ALIGNED;
} Nulls;

static inline bool
is_null_in(const Block *block, int32 index)
{
    return block->nulls != NULL && block->nulls[index];
}

static pg_noinline void
take_wide_flags(Input *input, int32 count, uint8 *flags)
{
    uint64 numbers[BLOCK_ELEMENTS] STREAM_ALIGNED;
    uint64 all = 0;

    take_stream(input, count, numbers);
    UNROLL(4)
    for (int32 i = 0; i < count; i++)
        all |= numbers[i];
    require(all <= 1);
    kernel_frame_loops->narrow(numbers, count, 1, flags);
}

#define FLAGS_AT_ONCE 128

/* Returns how many are set. A loop of a fixed length becomes vector code. */
static int32
take_flags(Input *input, int32 count, uint8 *flags)
{
    int32 set = 0;
    uint8 all = 0;

    if (!take_if_small(input, count, 1, flags))
        take_wide_flags(input, count, flags);
    memset(flags + count, 0, -count & (FLAGS_AT_ONCE - 1));
    for (const uint8 *end = flags + count; flags < end; flags += FLAGS_AT_ONCE)
    {
        uint8 sum = 0;

        for (int i = 0; i < FLAGS_AT_ONCE; i++)
        {
            sum += flags[i];
            all |= flags[i];
        }
        set += sum;
    }
    require(all <= 1);
    return set;
}

/* Returns how many elements are not NULL. It leaves the flags alone if the block has none. */
static inline int32
take_nulls(Block *block, int32 count, Nulls *nulls)
{
    int32 dense = count;

    if (block->has_nulls)
        block->nulls = (const bool *)nulls->flags;
    if (block->is_empty)
    {
        memset(nulls->flags, true, count);
        return 0;
    }
    if (block->has_nulls)
        dense -= take_flags(&block->input, count, nulls->flags);
    require((dense < count) == block->has_nulls &&
            (dense == 0) == (block->encoding == BLOCK_NULLS));
    return dense;
}

/* The slots have a stream's room. */
static void
take_numbers(Block *block, const ElementType *type, int32 dense, void *slots)
{
    require(type->by_value && (block->encoding == BLOCK_INTEGERS || type->is_float));
    if (block->encoding == BLOCK_INTEGERS)
        take_low_bytes(&block->input, dense, type->length, slots);
    else if (block->encoding == BLOCK_DECIMALS)
        take_decimals(&block->input, dense, type->length == sizeof(float4), slots);
    else if (block->encoding == BLOCK_FLOAT_PARTS)
        take_float_parts(&block->input, dense, type->length == sizeof(float4), slots);
    else if (block->encoding == BLOCK_QUOTIENTS && type->length == sizeof(float8))
        take_quotients(&block->input, dense, slots);
    else
        refuse_block();
}

/* Fills count slots, of which dense are not NULL. The others are zero. */
static pg_noinline void
unpack_numbers(Block *block, const ElementType *type, int32 dense, const uint8 *bitmap, int32 count,
               char *slots)
{
    uint64 room[BLOCK_ELEMENTS] STREAM_ALIGNED;

    take_numbers(block, type, dense, room);
    if (dense < count)
        kernel_spread(type->length, room, dense, bitmap, SET_IF_FLAGGED, count, slots);
    else
        memcpy(slots, room, (Size)count * type->length);
}

static void
unpack_words(Block *block, const ElementType *type, int32 dense, const uint8 *bitmap, int32 count,
             char *slots)
{
    take_words(&block->input, type, dense, slots);
    if (dense < count)
        kernel_spread(type->length, slots, dense, bitmap, SET_IF_FLAGGED, count, slots);
}

static void
unpack_bytes(Block *block, int32 dense, int32 count, FlatWriter *writer)
{
    const ElementType *type = writer->type;
    Section section = take_section(&block->input, (Size)dense * type->length);
    Input joined = section_open(&section);

    if (block->nulls == NULL && type->width == type->length)
        memcpy(writer_take_slots(writer, count), take_bytes(&joined, (Size)count * type->length),
               (Size)count * type->length);
    else
        for (int32 i = 0; i < count; i++)
            if (is_null_in(block, i))
                writer_add_null(writer);
            else
                memcpy(memset(writer_take_slots(writer, 1), 0, type->width),
                       take_bytes(&joined, type->length), type->length);
    section_free(&section);
}

static pg_noinline void
unpack_strings(Block *block, int32 dense, int32 count, FlatWriter *target)
{
    const ElementType type = *target->type;
    FlatWriter writer = *target;
    Size end = writer.used + block->payload;
    const bool *nulls = block->nulls;
    const uint8 *readable;
    Strings strings;

    take_strings(&block->input, block->encoding, dense, block->payload, &strings);

    /* Copies that the compiler can keep in registers. */
    writer.type = &type;
    readable = strings.end;
    for (int32 i = 0, next = 0; i < count; i++)
        if (nulls != NULL && nulls[i])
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

/* Adds the NULLs that come next in the block, and returns how many elements follow before another.
 */
static inline int32
next_run(const Block *block, int32 count, int32 *done, FlatWriter *writer)
{
    int32 start;

    for (; *done < count && is_null_in(block, *done); ++*done)
        writer_add_null(writer);
    start = *done;
    if (block->nulls == NULL)
        *done = count;
    while (*done < count && !is_null_in(block, *done))
        ++*done;
    return *done - start;
}

static pg_noinline void
unpack_numerics(Block *block, int32 dense, int32 count, FlatWriter *writer)
{
    Size end = writer->used + block->payload;
    Numerics numerics;

    take_numerics(&block->input, dense, &numerics);
    for (int32 done = 0, first = 0, run; done < count; first += run)
    {
        run = next_run(block, count, &done, writer);
        add_numerics(writer, &numerics, first, run, end);
    }
}

static pg_noinline void
unpack_dictionary(Block *block, int32 dense, int32 count, FlatWriter *writer)
{
    Size end = writer->used + block->payload;
    Strings entries;
    int32 entry_count = take_entries(&block->input, dense, block->payload, &entries);
    EntryTable table = entry_table_of_strings(&entries, entry_count, writer->type);
    uint64 indexes[BLOCK_ELEMENTS] STREAM_ALIGNED;

    take_stream(&block->input, dense, indexes);
    for (int32 done = 0, first = 0, run; done < count; first += run)
    {
        run = next_run(block, count, &done, writer);
        add_entries(writer, &table, indexes + first, run, end);
    }
    entry_table_free(&table);
    if (entries.memory != NULL)
        pfree(entries.memory);
}

void
unpack_block(Input input, int32 count, FlatWriter *writer)
{
    const ElementType *type = writer->type;
    Block block = open_block(input, type);
    Size end = writer->used + block.payload;
    Nulls nulls;
    int32 dense = take_nulls(&block, count, &nulls);
    uint8 bitmap[BLOCK_ELEMENTS / 8];

    if (block.nulls != NULL)
    {
        kernel_flags_to_bitmap(block.nulls, count, SET_IF_FLAGGED, bitmap);
        mark_nulls_of_bitmap(writer, bitmap, count);
    }
    if (!element_is_varlena(type) && block.encoding == BLOCK_NULLS)
        memset(writer_take_slots(writer, count), 0, (Size)count * type->width);
    else if (block.encoding == BLOCK_NULLS)
        for (int32 i = 0; i < count; i++)
            writer_add_null(writer);
    else if (element_is_varlena(type) && block.encoding == BLOCK_DICTIONARY)
        unpack_dictionary(&block, dense, count, writer);
    else if (type->is_numeric && block.encoding == BLOCK_NUMERICS)
        unpack_numerics(&block, dense, count, writer);
    else if (element_is_varlena(type))
        unpack_strings(&block, dense, count, writer);
    else if (block.encoding == BLOCK_BYTES)
        unpack_bytes(&block, dense, count, writer);
    else if (block.encoding == BLOCK_WORDS)
        unpack_words(&block, type, dense, bitmap, count, writer_take_slots(writer, count));
    else
        unpack_numbers(&block, type, dense, bitmap, count, writer_take_slots(writer, count));
    require(block.input.next == block.input.end && writer->used == end);
}

int32
unpack_values(Input input, const ElementType *type, int32 count, char *slots)
{
    Block block = open_block(input, type);
    Nulls nulls;
    int32 dense = take_nulls(&block, count, &nulls);

    Assert(type->by_value);
    block.nulls = NULL;
    if (block.encoding == BLOCK_BYTES)
        unpack_bytes(&block, dense, dense, &(FlatWriter){.type = type, .slots = slots});
    else if (block.encoding != BLOCK_NULLS)
        take_numbers(&block, type, dense, slots);
    require(block.input.next == block.input.end);
    return dense;
}

bool
unpack_units(Input input, const ElementType *type, int32 count, uint64 *integers, bool *flags,
             NumericUnit *unit)
{
    Block block = open_block(input, type);
    uint8 bitmap[BLOCK_ELEMENTS / 8];
    Nulls nulls;
    int32 dense;

    if (block.encoding != BLOCK_NUMERICS && block.encoding != BLOCK_NULLS)
        return false;
    dense = take_nulls(&block, count, &nulls);
    *unit = (NumericUnit){0};
    if (dense > 0)
    {
        Numerics numerics;

        take_numerics(&block.input, dense, &numerics);
        *unit = (NumericUnit){numerics.places, greatest_scale(&numerics, dense)};
        memcpy(integers, numerics.integers, dense * sizeof(uint64));
    }
    require(block.input.next == block.input.end);
    if (dense == count)
        return true;
    memcpy(flags, nulls.flags, count);
    kernel_flags_to_bitmap(flags, count, SET_IF_FLAGGED, bitmap);
    kernel_spread(sizeof(uint64), integers, dense, bitmap, SET_IF_FLAGGED, count, integers);
    return true;
}

const char *
block_encoding_name(Input input, const ElementType *type, int32 count)
{
    static const char *const blocks[BLOCK_ENCODING_COUNT] = {
        "nulls",   "bytes",    "integers",   "decimals", "float parts", "numerics",
        "strings", "prefixes", "dictionary", "words",    "quotients"};
    static const char *const streams[STREAM_ENCODING_COUNT] = {"bits", "bits", "deltas", "runs",
                                                               "dictionary"};
    Block block = open_block(input, type);
    Nulls nulls;
    int32 dense = take_nulls(&block, count, &nulls);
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
