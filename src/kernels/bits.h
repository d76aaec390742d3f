/* Numbers of a fixed number of bits, one after another from the lowest bit of the first byte. */
#ifndef EXPARRAY_KERNELS_BITS_H
#define EXPARRAY_KERNELS_BITS_H

#include "port/pg_bswap.h"

#ifdef WORDS_BIGENDIAN
#define little_endian32(word) pg_bswap32(word)
#define little_endian64(word) pg_bswap64(word)
#else
#define little_endian32(word) (word)
#define little_endian64(word) (word)
#endif

/* Eight bytes at any address, with the first of them lowest. */
static inline uint64
load_word(const void *bytes)
{
    uint64 word;

    memcpy(&word, bytes, sizeof(word));
    return little_endian64(word);
}

static inline uint64
mask_of(int width)
{
    return width == 64 ? PG_UINT64_MAX : ((uint64)1 << width) - 1;
}

static inline Size
packed_bits_size(int32 count, int width)
{
    return ((Size)count * width + 7) / 8;
}

/* Of an unsigned number of 1, 2, 4 or 8 bytes. */
static pg_attribute_always_inline uint64
load_number(const void *numbers, Size index, int length)
{
    return length == 8   ? ((const uint64 *)numbers)[index]
           : length == 4 ? ((const uint32 *)numbers)[index]
           : length == 2 ? ((const uint16 *)numbers)[index]
                         : ((const uint8 *)numbers)[index];
}

static pg_attribute_always_inline void
store_number(void *numbers, Size index, int length, uint64 number)
{
    if (length == 8)
        ((uint64 *)numbers)[index] = number;
    else if (length == 4)
        ((uint32 *)numbers)[index] = (uint32)number;
    else if (length == 2)
        ((uint16 *)numbers)[index] = (uint16)number;
    else
        ((uint8 *)numbers)[index] = (uint8)number;
}

/* Calls an inline function with such a length made constant. */
#define SPECIALIZE_LENGTH(function, length, ...)                                                   \
    ((length) == 8   ? function(8, __VA_ARGS__)                                                    \
     : (length) == 4 ? function(4, __VA_ARGS__)                                                    \
     : (length) == 2 ? function(2, __VA_ARGS__)                                                    \
                     : function(1, __VA_ARGS__))

/* The greatest width that can be unpacked into numbers of a length. */
static inline int
widest_for(int length)
{
    return length == 4 ? 25 : 8 * length;
}

/* For FrameLoops. At least the bytes that are needed are available. */
extern void kernel_unpack_bits_portable(const uint8 *bytes, Size available, int width, int32 count,
                                        int length, void *numbers);
extern void kernel_unpack_bits_avx2(const uint8 *bytes, Size available, int width, int32 count,
                                    int length, void *numbers);

/* Writes the low bits of each number. It may overwrite eight bytes past those needed. */
extern void kernel_pack_bits(const uint64 *numbers, int32 count, int width, uint8 *bytes);

#endif
