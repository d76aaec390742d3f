/*
 * A stream holds up to BLOCK_ELEMENTS numbers of 64 bits, whose count its reader knows. Every
 * encoding of a block is made of streams, and so is each encoding of a stream but the plainest.
 */
#ifndef EXPARRAY_PACKED_STREAM_H
#define EXPARRAY_PACKED_STREAM_H

#include "packed/bytes.h"

extern void take_stream(Input *input, int32 count, uint64 *numbers);

/* It treats the numbers as signed. */
extern void put_stream(Output *output, const uint64 *numbers, int32 count);

/* About how many bits that would write. */
extern int64 estimate_stream(const uint64 *numbers, int32 count);

/* A few of count places, ascending, as a stream of the gaps between them. Writing uses them up. */
extern void take_places(Input *input, int32 few, int32 count, uint64 *places);
extern void put_places(Output *output, uint64 *places, int32 few);

/* Gives each entry of a dictionary its place in order of use, the most used first. */
extern void rank_by_uses(const uint16 *uses, int32 count, uint16 *ranks);

#endif
