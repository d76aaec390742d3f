/* The numbers of flat format 2, which docs/packed-format.md specifies. None of them may change. */
#ifndef EXPARRAY_PACKED_FORMAT_H
#define EXPARRAY_PACKED_FORMAT_H

#define PACKED_VERSION 2

/* The flags. A short value may have the first three, and any other the rest. */
#define PACKED_SHORT 0x02
#define PACKED_SHORT_HAS_NULLS 0x04
#define PACKED_SHORT_HAS_LOWER 0x08
#define PACKED_UNEVEN 0x10
#define PACKED_DICTIONARY 0x20
#define PACKED_SIZES 0x80 /* the directory has a byte for each block, with its size */
#define PACKED_SUMMARY 0x40
#define PACKED_PADDED 0x01 /* a byte follows the summary */

#define SHORT_MOST_ELEMENTS 255

/* With the length word. */
#define PACKED_HEADER_SIZE 24

#define SUMMARY_SIZE 36
#define DICTIONARY_HEADER_SIZE 12

/* To find a block by sizes, a reader adds up all those before it. */
#define MOST_SIZES 4096

#define BLOCK_ELEMENTS 1024

/* In format 1, the elements of a block take no more than this, unless it has just one. */
#define BLOCK_MOST_BYTES ((Size)128 * 1024)

#define GREATEST_DIVISOR 1000000000

#define BLOCK_HAS_NULLS 0x80

typedef enum BlockEncoding
{
    BLOCK_NULLS,
    BLOCK_BYTES,
    BLOCK_INTEGERS,
    BLOCK_DECIMALS,
    BLOCK_FLOAT_PARTS,
    BLOCK_NUMERICS,
    BLOCK_STRINGS,
    BLOCK_PREFIXES,
    BLOCK_DICTIONARY,
    BLOCK_WORDS,
    BLOCK_QUOTIENTS,
    BLOCK_ENCODING_COUNT
} BlockEncoding;

typedef enum StreamEncoding
{
    STREAM_OFFSETS,
    STREAM_CENTRED,
    STREAM_DELTAS,
    STREAM_RUNS,
    STREAM_DICTIONARY,
    STREAM_ENCODING_COUNT
} StreamEncoding;

#define STREAM_MOST_LEVELS 8

#endif
