/* Blocks of numerics that fit 64 bits once their point has been moved. */
#ifndef EXPARRAY_PACKED_NUMERICS_H
#define EXPARRAY_PACKED_NUMERICS_H

#include "flat/assembly.h"
#include "packed/stream.h"

/* Returns false, having written nothing, if one does not fit or would not come back as it is. */
extern bool put_numerics(Output *output, const Datum *numerics, int32 count);

/* Those of a block that has been read. */
typedef struct Numerics
{
    int32 places;
    uint64 integers[BLOCK_ELEMENTS] STREAM_ALIGNED;
    uint64 scales[BLOCK_ELEMENTS] STREAM_ALIGNED;
} Numerics;

extern void take_numerics(Input *input, int32 count, Numerics *numerics);

extern int32 greatest_scale(const Numerics *numerics, int32 count);

/* Adds count of them from first on. It raises XX001 if the payload would pass end. */
extern void add_numerics(FlatWriter *writer, const Numerics *numerics, int32 first, int32 count,
                         Size end);

#endif
