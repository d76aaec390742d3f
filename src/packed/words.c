#include "postgres.h"

#include "kernels/values.h"
#include "packed/stream.h"
#include "packed/words.h"

/* A type that needs no alignment is a string of bytes, whose first is the most significant. */
void
put_words(Output *output, const ElementType *type, const uint8 *elements, int32 count)
{
    bool is_big_endian = type->alignment == 1;
    uint64 words[BLOCK_ELEMENTS];

    put_byte(output, is_big_endian);
    for (int offset = 0; offset < type->length; offset += sizeof(uint64))
    {
        for (Size i = 0; i < count; i++)
        {
            uint64 word = load_word(elements + i * type->length + offset);

            words[i] = is_big_endian ? pg_bswap64(word) : word;
        }
        put_stream(output, words, count);
    }
}

static pg_attribute_always_inline void
store_words(const uint64 *words, int32 count, bool is_big_endian, char *target, Size stride)
{
    UNROLL(4)
    for (int32 i = 0; i < count; i++, target += stride)
    {
        uint64 word = little_endian64(is_big_endian ? pg_bswap64(words[i]) : words[i]);

        memcpy(target, &word, sizeof(word));
    }
}

void
take_words(Input *input, const ElementType *type, int32 count, char *elements)
{
    uint8 is_big_endian = take_byte(input);
    uint64 words[BLOCK_ELEMENTS] STREAM_ALIGNED;

    require(is_made_of_words(type) && is_big_endian <= 1);
    for (int offset = 0; offset < type->length; offset += sizeof(uint64))
    {
        take_stream(input, count, words);
        if (is_big_endian)
            store_words(words, count, true, elements + offset, type->length);
        else
            store_words(words, count, false, elements + offset, type->length);
    }
}
