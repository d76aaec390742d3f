/* The numbers of format 130, which docs/packed-format.md specifies. None of them may change. */
#ifndef EXPARRAY_PACKED_MAP_FORMAT_H
#define EXPARRAY_PACKED_MAP_FORMAT_H

#include "packed/bytes.h"

#define PACKED_MAP_VERSION 130

/* The flags of a map in blocks. */
#define MAP_HAS_FENCES 0x01

/* Those of a compact map. Two bits for each part hold the binary logarithm of its width. */
#define COMPACT_HAS_KINDS 0x01
#define MAP_COMPACT 0x02
#define COMPACT_HAS_NULLS 0x04
#define COMPACT_HAS_STAMP 0x08
#define COMPACT_KEY_WIDTH_SHIFT 4
#define COMPACT_VALUE_WIDTH_SHIFT 6

#define COMPACT_MOST_ENTRIES 1024

/* How the keys or the values of a compact map are held. The last two are frames. */
typedef enum PartKind
{
    PART_CELLS,
    PART_INTEGERS,
    PART_DECIMALS
} PartKind;

#define FRAME_MOST_BITS 56
#define FRAME_MOST_DECIMALS 16

/* These two count the length word. */
#define COMPACT_MOST_BYTES 16384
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

/* Such a compact map may have many more entries than bytes. */
static inline bool
may_have_frames(Input map)
{
    return map_form(map) == MAP_FORM_COMPACT && (map.next[1] & COMPACT_HAS_KINDS) != 0;
}

/* For an array or a map. */
static inline bool
has_packed_format(Input value)
{
    return value.next < value.end &&
           (value.next[0] == PACKED_VERSION || value.next[0] == PACKED_MAP_VERSION);
}

#endif
