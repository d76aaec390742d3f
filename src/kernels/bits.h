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

static inline Size
packed_bits_size(int32 count, int width)
{
    return ((Size)count * width + 7) / 8;
}

/* For FrameLoops. At least the bytes that are needed are available. */
extern void kernel_unpack_bits_portable(const uint8 *bytes, Size available, int width, int32 count,
                                        uint64 *numbers);
extern void kernel_unpack_bits_avx2(const uint8 *bytes, Size available, int width, int32 count,
                                    uint64 *numbers);

/* Writes the low bits of each number. It may overwrite eight bytes past those needed. */
extern void kernel_pack_bits(const uint64 *numbers, int32 count, int width, uint8 *bytes);

#endif
