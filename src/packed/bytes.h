/* The bytes of a packed value, as they are read and written. A read past the end raises XX001. */
#ifndef EXPARRAY_PACKED_BYTES_H
#define EXPARRAY_PACKED_BYTES_H

#include "flat/reader.h"
#include "kernels/bits.h"
#include "kernels/frames.h"
#include "packed/format.h"

typedef struct Input
{
    const uint8 *next;
    const uint8 *end;
} Input;

extern __attribute__((noreturn)) void refuse_block(void);
extern __attribute__((noreturn)) void refuse_unknown(void);

#define require(is_sound) (likely(is_sound) ? (void)0 : refuse_block())

static inline Input
input_of(const void *bytes, Size size)
{
    return (Input){bytes, (const uint8 *)bytes + size};
}

static inline const uint8 *
take_bytes(Input *input, Size size)
{
    require(size <= (Size)(input->end - input->next));
    input->next += size;
    return input->next - size;
}

static inline uint8
take_byte(Input *input)
{
    return *take_bytes(input, 1);
}

static inline uint32
load_uint32(const void *bytes)
{
    uint32 word;

    memcpy(&word, bytes, sizeof(word));
    return little_endian32(word);
}

static inline void
store_uint32(void *bytes, uint32 word)
{
    word = little_endian32(word);
    memcpy(bytes, &word, sizeof(word));
}

static inline uint64
take_varint(Input *input)
{
    uint8 byte = take_byte(input);
    uint64 number = byte & 0x7f;

    for (int shift = 7; unlikely(byte >= 0x80); shift += 7)
    {
        byte = take_byte(input);
        require(shift < 63 || byte <= 1);
        number |= (uint64)(byte & 0x7f) << shift;
    }
    return number;
}

static inline Size
take_count(Input *input, Size least, Size most)
{
    uint64 count = take_varint(input);

    require(count >= least && count <= most);
    return (Size)count;
}

static inline uint64
take_signed(Input *input)
{
    uint64 number = take_varint(input);

    return UNZIGZAG(number);
}

/* A run of bytes that may be compressed. */
typedef struct Section
{
    Size size;
    Size compressed_size; /* 0 if it is not */
    const uint8 *bytes;
} Section;

/* Checks that a compressed one could be as long as it claims. */
extern Section take_section(Input *input, Size most);

/* Its bytes, in memory that section_free frees if need be. That has this many more to read. */
#define SECTION_SLACK 16
extern Input section_open(Section *section);
extern void section_free(const Section *section);

typedef struct Output
{
    uint8 *bytes;
    Size size;
    Size capacity;
} Output;

/* With room for all of a varlena of this size, and its length word written. */
static inline Output
start_varlena(Size size)
{
    Output output = {.bytes = allocate(size), .size = VARHDRSZ, .capacity = size};

    SET_VARSIZE(output.bytes, size);
    return output;
}

extern void output_grow(Output *output, Size more);

/* Room at the end, which the caller may then add to the size. */
static inline uint8 *
output_room(Output *output, Size more)
{
    if (unlikely(output->capacity - output->size < more || output->bytes == NULL))
        output_grow(output, more);
    return output->bytes + output->size;
}

static inline void
put_bytes(Output *output, const void *bytes, Size size)
{
    copy_few_bytes(output_room(output, size), bytes, size);
    output->size += size;
}

static inline void
put_byte(Output *output, uint8 byte)
{
    put_bytes(output, &byte, 1);
}

static inline void
put_uint32(Output *output, Size number)
{
    uint8 bytes[sizeof(uint32)];

    store_uint32(bytes, (uint32)number);
    put_bytes(output, bytes, sizeof(bytes));
}

#define LONGEST_VARINT 10

/* Returns its end. */
static inline uint8 *
store_varint(uint8 *bytes, uint64 number)
{
    for (; unlikely(number >= 0x80); number >>= 7)
        *bytes++ = (uint8)(number | 0x80);
    *bytes = (uint8)number;
    return bytes + 1;
}

static inline void
put_varint(Output *output, uint64 number)
{
    for (; unlikely(number >= 0x80); number >>= 7)
        put_byte(output, (uint8)(number | 0x80));
    put_byte(output, (uint8)number);
}

static inline void
put_signed(Output *output, uint64 number)
{
    put_varint(output, ZIGZAG(number));
}

static inline Size
varint_size(uint64 number)
{
    Size size = 1;

    for (; number >= 0x80; number >>= 7)
        size++;
    return size;
}

/* Compresses the bytes if that pays. */
extern void put_section(Output *output, const void *bytes, Size size);
extern void put_uncompressed(Output *output, const void *bytes, Size size);

#endif
