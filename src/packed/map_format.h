/* The numbers of format 130, which docs/packed-format.md specifies. None of them may change. */
#ifndef EXPARRAY_PACKED_MAP_FORMAT_H
#define EXPARRAY_PACKED_MAP_FORMAT_H

#include "packed/bytes.h"

#define PACKED_MAP_VERSION 130

/* The flags of a map in blocks. */
#define MAP_HAS_FENCES 0x01

/* Those of a compact map. Two bits for each part hold the binary logarithm of its width. */
#define MAP_COMPACT 0x02
#define COMPACT_HAS_NULLS 0x04
#define COMPACT_HAS_STAMP 0x08
#define COMPACT_KEY_WIDTH_SHIFT 4
#define COMPACT_VALUE_WIDTH_SHIFT 6

#define COMPACT_MOST_ENTRIES 255

/* These two count the length word. */
#define COMPACT_MOST_BYTES 8192
#define BLOCK_MAP_HEADER_SIZE 16

typedef enum MapForm
{
    MAP_FORM_PLAIN, /* format 129, or damaged */
    MAP_FORM_COMPACT,
    MAP_FORM_BLOCKS
} MapForm;

/* For the bytes after the length word. */
static inline MapForm
map_form(Input map)
{
    if (map.end - map.next < 2 || map.next[0] != PACKED_MAP_VERSION)
        return MAP_FORM_PLAIN;
    return (map.next[1] & MAP_COMPACT) != 0 ? MAP_FORM_COMPACT : MAP_FORM_BLOCKS;
}

/* For an array or a map. */
static inline bool
has_packed_format(Input value)
{
    return value.next < value.end &&
           (value.next[0] == PACKED_VERSION || value.next[0] == PACKED_MAP_VERSION);
}

#endif
