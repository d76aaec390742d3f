/* A block holds up to BLOCK_ELEMENTS elements, and can be read without any other. */
#ifndef EXPARRAY_PACKED_BLOCK_H
#define EXPARRAY_PACKED_BLOCK_H

#include "flat/assembly.h"
#include "packed/bytes.h"

/* Writes the block that starts at an index, and returns how many elements it took. */
extern int32 put_block(Output *output, const View *view, int32 first);

/*
 * What the block will take in format 1, with a null_count of 1 if it has any. This much is checked,
 * so that memory can be taken for it.
 */
extern Totals measure_block(Input block, const ElementType *type, int32 count);

/* Adds its elements to a value that has room for what measure_block gave. */
extern void unpack_block(Input block, int32 count, FlatWriter *writer);

extern const char *block_encoding_name(Input block, const ElementType *type, int32 count);

#endif
