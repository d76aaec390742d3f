/* Blocks of numerics that fit 64 bits once their point has been moved. */
#ifndef EXPARRAY_PACKED_NUMERICS_H
#define EXPARRAY_PACKED_NUMERICS_H

#include "packed/strings.h"

/* Returns false, having written nothing, if one does not fit or would not come back as it is. */
extern bool put_numerics(Output *output, const Datum *numerics, int32 count);

extern void take_numerics(Input *input, int32 count, Strings *strings);

#endif
