/* Blocks of floats. Each float is given as its bits, those of a float4 as a signed 32-bit number.
 */
#ifndef EXPARRAY_PACKED_FLOATS_H
#define EXPARRAY_PACKED_FLOATS_H

#include "packed/bytes.h"

/* Returns the encoding that it chose, which may be BLOCK_INTEGERS. */
extern BlockEncoding put_floats(Output *output, const uint64 *bits, int32 count, bool is_float4);

/* These fill slots, which have a stream's room. */
extern void take_decimals(Input *input, int32 count, bool is_float4, void *slots);
extern void take_float_parts(Input *input, int32 count, bool is_float4, void *slots);
extern void take_quotients(Input *input, int32 count, uint64 *slots); /* of float8s */

#endif
