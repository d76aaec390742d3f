#include "postgres.h"

#include <zstd.h>
#include <zstd_errors.h>

#include "packed/bytes.h"

#define ZSTD_LEVEL 1
#define SHORTEST_COMPRESSED 48

/* zstd can describe 128 kB in four bytes, and no more. */
#define GREATEST_RATIO 32768

void
refuse_block(void)
{
    flat_report_damage("Its packed elements make no sense.");
}

void
refuse_unknown(void)
{
    flat_report_damage("An encoding is unknown; a later release may have written it.");
}

Section
take_section(Input *input, Size most)
{
    Section section = {.size = take_count(input, 0, most)};

    section.compressed_size = take_count(input, 0, section.size);
    section.bytes =
        take_bytes(input, section.compressed_size > 0 ? section.compressed_size : section.size);
    require(section.compressed_size == 0 ||
            (section.size / GREATEST_RATIO <= section.compressed_size &&
             ZSTD_getFrameContentSize(section.bytes, section.compressed_size) == section.size));
    return section;
}

static void
require_memory(bool has_memory)
{
    if (!has_memory)
        ereport(ERROR, (errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory")));
}

/* zstd's contexts take longer to make than a block takes, so a session keeps one of each. */
Input
section_open(Section *section)
{
    static ZSTD_DCtx *context;
    uint8 *bytes;

    if (section->compressed_size == 0)
        return input_of(section->bytes, section->size);
    if (context == NULL)
        require_memory((context = ZSTD_createDCtx()) != NULL);
    bytes = allocate(section->size + SECTION_SLACK);
    require(ZSTD_decompressDCtx(context, bytes, section->size, section->bytes,
                                section->compressed_size) == section->size);
    section->bytes = bytes;
    return input_of(bytes, section->size);
}

void
section_free(const Section *section)
{
    if (section->compressed_size > 0)
        pfree(unconstify(uint8 *, section->bytes));
}

void
output_grow(Output *output, Size more)
{
    Size capacity = Max(output->size + more, Max(2 * output->capacity, 256));

    output->bytes = reallocate_in(CurrentMemoryContext, output->bytes, capacity);
    output->capacity = capacity;
}

/* Returns 0 if the bytes do not fit the room. */
static Size
compress_into(uint8 *target, Size room, const void *bytes, Size size)
{
    static ZSTD_CCtx *context;
    Size result;

    if (context == NULL)
        require_memory((context = ZSTD_createCCtx()) != NULL);
    result = ZSTD_compressCCtx(context, target, room, bytes, size, ZSTD_LEVEL);
    require_memory(ZSTD_getErrorCode(result) != ZSTD_error_memory_allocation);
    return ZSTD_isError(result) ? 0 : result;
}

/* Less than a thirty-second is not worth the time of every read. */
void
put_section(Output *output, const void *bytes, Size size)
{
    Size compressed = 0;
    uint8 *room;

    put_varint(output, size);
    room = output_room(output, LONGEST_VARINT + size) + LONGEST_VARINT;
    if (size >= SHORTEST_COMPRESSED)
        compressed = compress_into(room, size - size / 32, bytes, size);
    put_varint(output, compressed);
    if (compressed > 0)
        memmove(output->bytes + output->size, room, compressed);
    else if (size > 0)
        memcpy(output->bytes + output->size, bytes, size);
    output->size += compressed > 0 ? compressed : size;
}

void
put_uncompressed(Output *output, const void *bytes, Size size)
{
    put_varint(output, size);
    put_varint(output, 0);
    put_bytes(output, bytes, size);
}
