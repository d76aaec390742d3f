#include "postgres.h"

#include "kernels/bits.h"
#include "kernels/flags.h"
#include "kernels/values.h"
#include "kernels/variant.h"

#define EACH_BYTE UINT64CONST(0x0101010101010101)

/* Makes the common widths constant, so that a copy is one move. */
#define SPECIALIZE_WIDTH(function, width, ...)                                                     \
    ((width) == 8   ? function(8, __VA_ARGS__)                                                     \
     : (width) == 4 ? function(4, __VA_ARGS__)                                                     \
     : (width) == 2 ? function(2, __VA_ARGS__)                                                     \
                    : function(width, __VA_ARGS__))

static inline bool
has_vector_steps(int width)
{
    return kernel_flag_steps != NULL && (width == 2 || width == 4 || width == 8);
}

/* Copying first and deciding after needs no branch. */
KERNEL_INLINE int32
drop_singly(Size width, const Dropping *given, int sides, FlagPlace at, int32 end, int32 room)
{
    const Dropping buffers[2] = {given[0], given[sides - 1]};
    int64 kept = at.dense;

    for (int64 i = at.sparse; i < end && kept < room; i++)
    {
        for (int side = 0; side < sides; side++)
            memmove(buffers[side].target + kept * width, buffers[side].values + i * width, width);
        kept += !(buffers[0].flags[i] | buffers[1].flags[i]);
    }
    return (int32)kept;
}

KERNEL_INLINE int32
drop(int width, const Dropping *buffers, int sides, int32 count, int32 room)
{
    int32 kept = 0;

    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int32 end = start + begin_chunk(start, count);
        FlagPlace at = {.sparse = start, .dense = kept};

        if (has_vector_steps(width))
            at = kernel_flag_steps->drop(width, buffers, sides, at, end, room);
        kept = SPECIALIZE_WIDTH(drop_singly, width, buffers, sides, at, end, room);
    }
    return kept;
}

int32
kernel_drop_flagged(int width, const void *values, const bool *flags, int32 count, void *target,
                    int32 room)
{
    return drop(width, &(Dropping){values, flags, target}, 1, count, room);
}

int32
kernel_drop_flagged_pairs(int width, const Dropping sides[2], int32 count)
{
    return drop(width, sides, 2, count, count);
}

/* Back from at to the place start, so that no value is overwritten before it has moved. */
KERNEL_INLINE FlagPlace
spread_singly(Size width, const char *values, const uint8 *bitmap, BitSense sense, FlagPlace at,
              int32 start, char *target)
{
    while (at.sparse > start)
    {
        uint32 i = --at.sparse;

        if (((bitmap[i / 8] ^ sense) >> i % 8 & 1) != 0)
            memset(target + i * width, 0, width);
        else
            memmove(target + i * width, values + --at.dense * width, width);
    }
    return at;
}

void
kernel_spread(int width, const void *values, int32 value_count, const uint8 *bitmap, BitSense sense,
              int32 count, void *target)
{
    FlagPlace at = {.sparse = count, .dense = value_count};

    at = spread_singly(width, values, bitmap, sense, at, count / 8 * 8, target);
    while (at.sparse > 0)
    {
        int32 start = at.sparse - begin_chunk(0, at.sparse);

        if (has_vector_steps(width))
            at = kernel_flag_steps->spread(width, values, bitmap, sense, at, start, target);
        at = SPECIALIZE_WIDTH(spread_singly, width, values, bitmap, sense, at, start, target);
    }
    Assert(at.dense == 0);
}

KERNEL_INLINE void
gather(Size width, const char *values, const int32 *indexes, int32 start, int32 end, char *target)
{
    UNROLL(4)
    for (int64 i = start; i < end; i++)
        memcpy(target + i * width, values + indexes[i] * width, width);
}

void
kernel_gather(int width, const void *values, const int32 *indexes, int32 count, void *target)
{
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int32 end = start + begin_chunk(start, count);

        if (width == 1)
            gather(1, values, indexes, start, end, target);
        else if (width == 16)
            gather(16, values, indexes, start, end, target);
        else
            SPECIALIZE_WIDTH(gather, width, values, indexes, start, end, target);
    }
}

static inline void
store_flags(bool *flags, uint64 word)
{
    word = little_endian64(word);
    memcpy(flags, &word, sizeof(word));
}

/* The product's top byte has a bit from each of eight flags. */
void
kernel_flags_to_bitmap(const bool *flags, int32 count, BitSense sense, uint8 *bitmap)
{
    int32 bytes = count / 8;

    for (int32 start = 0; start < bytes; start += CHUNK_LENGTH)
    {
        int64 end = start + begin_chunk(start, bytes);

        UNROLL(4)
        for (int64 i = start; i < end; i++)
            bitmap[i] = (load_word(flags + i * 8) * UINT64CONST(0x0102040810204080) >> 56) ^ sense;
    }
    if (count % 8 != 0)
        bitmap[bytes] = 0;
    for (int32 i = bytes * 8; i < count; i++)
        bitmap[bytes] |= (flags[i] ^ (sense & 1)) << i % 8;
}

/* Byte i keeps bit i of its copy, and adding 0x7F carries that bit to the byte's top. */
static inline uint64
flags_of_bits(uint8 bits)
{
    return ((bits * EACH_BYTE & UINT64CONST(0x8040201008040201)) + 0x7F * EACH_BYTE) >> 7 &
           EACH_BYTE;
}

static void
take_bits_singly(const uint8 *bitmap, int32 first, int32 count, BitSense sense, bool *flags)
{
    for (int32 i = 0; i < count; i++)
        flags[i] = (bitmap[(first + i) / 8] ^ sense) >> (first + i) % 8 & 1;
}

int32
kernel_bitmap_to_flags(const uint8 *bitmap, int32 first, int32 count, BitSense sense, bool *flags)
{
    int32 done = Min(count, -first & 7);

    take_bits_singly(bitmap, first, done, sense, flags);
    while (count - done >= 8)
    {
        int32 bytes = begin_chunk(done, count) / 8;
        const uint8 *next = bitmap + (first + done) / 8;
        int64 i = kernel_flag_steps != NULL
                      ? kernel_flag_steps->unpack_bitmap(next, bytes, sense, flags + done)
                      : 0;

        for (; i < bytes; i++)
            store_flags(flags + done + i * 8, flags_of_bits(next[i] ^ sense));
        done += bytes * 8;
    }
    take_bits_singly(bitmap, first + done, count - done, sense, flags + done);
    return count_nulls(flags, count);
}

/* Loops over so many flags become vector code. */
#define FLAG_LANES 64

StaticAssertDecl(CHUNK_LENGTH / FLAG_LANES <= PG_UINT8_MAX, "a lane's sum must fit a byte");

int32
kernel_count_flags(const bool *flags, int32 count)
{
    int32 whole = count - count % FLAG_LANES;
    int32 flagged = count_few_flags(flags + whole, count - whole);

    for (int32 start = 0; start < whole; start += CHUNK_LENGTH)
    {
        int64 end = start + begin_chunk(start, whole);
        uint8 lanes[FLAG_LANES] = {0};

        for (int64 i = start; i < end; i += FLAG_LANES)
        {
            UNROLL(4)
            for (int lane = 0; lane < FLAG_LANES; lane++)
                lanes[lane] += ((const uint8 *)flags)[i + lane];
        }
        for (int lane = 0; lane < FLAG_LANES; lane++)
            flagged += lanes[lane];
    }
    return flagged;
}

KERNEL_INLINE void
fill_some(KernelType type, const void *restrict values, const int8 *restrict flags, int32 count,
          int64 filler, void *restrict target)
{
    for (int32 i = 0; i < count; i++)
        set_bits(type, target, i, get_bits(type, values, i) | ((int8)-flags[i] & filler));
}

KERNEL_INLINE void
fill_chunk(KernelType type, const void *values, const bool *flags, int32 start, int32 end,
           int64 filler, void *target)
{
    for (; end - start >= FLAG_LANES; start += FLAG_LANES)
        fill_some(type, value_address(type, values, start), (const int8 *)flags + start, FLAG_LANES,
                  filler, value_address(type, target, start));
    fill_some(type, value_address(type, values, start), (const int8 *)flags + start, end - start,
              filler, value_address(type, target, start));
}

void
kernel_fill_flagged(int width, const void *values, const bool *flags, int32 count, int64 filler,
                    void *target)
{
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int32 end = start + begin_chunk(start, count);

        if (width == 2)
            fill_chunk(KERNEL_INT16, values, flags, start, end, filler, target);
        else if (width == 4)
            fill_chunk(KERNEL_INT32, values, flags, start, end, filler, target);
        else
            fill_chunk(KERNEL_INT64, values, flags, start, end, filler, target);
    }
}

void
kernel_join_flags(const bool *left, const bool *right, int32 count, bool *flags)
{
    for (int32 start = 0; start < count; start += CHUNK_LENGTH)
    {
        int64 end = start + begin_chunk(start, count);
        int64 i = start;

        UNROLL(4)
        for (; i + 8 <= end; i += 8)
            store_flags(flags + i, load_word(left + i) | load_word(right + i));
        for (; i < end; i++)
            flags[i] = left[i] | right[i];
    }
}
