/*
 * The keys or values of a compact map as their distances from a line, each in the same few bits.
 * That is seldom much larger than a block, and any one number is read without the others.
 */
#ifndef EXPARRAY_PACKED_COMPACT_FRAME_H
#define EXPARRAY_PACKED_COMPACT_FRAME_H

#include "packed/map_format.h"

/* Integer i is base + step * (slope * i + cell i), modulo 2^64. */
typedef struct CompactFrame
{
    uint64 base;
    uint64 step;
    uint64 slope;
    uint8 kind;  /* a PartKind; with PART_CELLS the rest is not set */
    uint8 width; /* of a cell, in bits */
    uint8 decimals;
} CompactFrame;

/* Returns its cells. The kind is set already, and is not PART_CELLS. */
extern const uint8 *take_compact_frame(Input *input, CompactFrame *frame, const ElementType *type,
                                       int32 count);

/* The load ends with the cell's last byte. Before the first cell, a map has over eight bytes. */
static pg_attribute_always_inline uint64
framed_integer(const CompactFrame *frame, const uint8 *cells, uint32 index)
{
    uint32 end = (index + 1) * frame->width;
    uint64 word = load_word(cells + (end + 7) / 8 - 8) << (0 - end) % 8;

    return frame->base + frame->step * (frame->slope * index + (word >> 1 >> (63 - frame->width)));
}

/* The float or the numeric that an integer of PART_DECIMALS stands for, as compact_get gives it. */
extern Datum decimal_element(const ElementType *type, int64 integer, int decimals, ShortCopy *room);

static pg_attribute_always_inline Datum
framed_element(const CompactFrame *frame, const ElementType *type, const uint8 *cells, int32 index,
               ShortCopy *room)
{
    uint64 integer = framed_integer(frame, cells, index);
    int unused_bits = 64 - 8 * type->length;

    if (frame->kind == PART_DECIMALS)
        return decimal_element(type, (int64)integer, frame->decimals, room);
    return Int64GetDatum((int64)(integer << unused_bits) >> unused_bits);
}

/* Some elements as a frame would hold them. A NULL repeats a neighbour, and so widens no frame. */
typedef struct Integers
{
    PartKind kind; /* PART_CELLS if they cannot be integers */
    int decimals;
    int32 count;
    uint64 list[COMPACT_MOST_ENTRIES];
} Integers;

/* The view is not empty. */
extern void find_integers(Integers *integers, const View *view);

/*
 * Writes a frame and its cells, and returns their end; or NULL, having written nothing, unless they
 * end before limit. It may overwrite eight bytes more.
 */
extern uint8 *store_compact_frame(uint8 *next, const uint8 *limit, const Integers *integers);

#endif
