/*
 * A stream holds up to BLOCK_ELEMENTS numbers of 64 bits, whose count its reader knows. Every
 * encoding of a block is made of streams, and so is each encoding of a stream but the plainest.
 */
#ifndef EXPARRAY_PACKED_STREAM_H
#define EXPARRAY_PACKED_STREAM_H

#include "packed/bytes.h"

/*
 * Reading a stream may overwrite the room for BLOCK_ELEMENTS numbers, whatever its count. It is
 * quickest if that room has this alignment.
 */
#define STREAM_ALIGNED pg_attribute_aligned(32)

extern void take_stream(Input *input, int32 count, uint64 *numbers);

/* The low 1, 2, 4 or 8 bytes of each number. The fewer they are, the quicker it is. */
extern void take_low_bytes(Input *input, int32 count, int length, void *numbers);

/*
 * The numbers as signed integers of such a length. Unless the stream's headers show that they all
 * fit, it returns false and takes nothing.
 */
extern bool take_if_small(Input *input, int32 count, int length, void *numbers);

/* It treats the numbers as signed. */
extern void put_stream(Output *output, const uint64 *numbers, int32 count);

/* The same, for a stream that is read in narrow lanes. It gives up a little space for time. */
extern void put_quick_stream(Output *output, const uint64 *numbers, int32 count);

/* About how many bits put_stream would write. */
extern int64 estimate_stream(const uint64 *numbers, int32 count);

/* A few of count places, ascending, as a stream of the gaps between them. Writing uses them up. */
extern void take_places(Input *input, int32 few, int32 count, uint64 *places);
extern void put_places(Output *output, uint64 *places, int32 few);

/* Gives each entry of a dictionary its place in order of use, the most used first. */
extern void rank_by_uses(const uint16 *uses, int32 count, uint16 *ranks);

#endif
