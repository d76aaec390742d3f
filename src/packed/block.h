/* A block holds up to BLOCK_ELEMENTS elements, and can be read without any other. */
#ifndef EXPARRAY_PACKED_BLOCK_H
#define EXPARRAY_PACKED_BLOCK_H

#include "flat/assembly.h"
#include "packed/bytes.h"

/* Writes a block of up to most elements from an index on, and returns how many it took. */
extern int32 put_block(Output *output, const View *view, int32 first, int32 most);

/*
 * What the block will take in format 1, with a null_count of 1 if it has any. This much is checked,
 * so that memory can be taken for it.
 */
extern Totals measure_block(Input block, const ElementType *type, int32 count);

/* Adds its elements to a value that has room for what measure_block gave. */
extern void unpack_block(Input block, int32 count, FlatWriter *writer);

/*
 * For a type that is passed by value: fills slots with its elements but the NULLs, and returns how
 * many. The slots have a stream's room (packed/stream.h).
 */
extern int32 unpack_values(Input block, const ElementType *type, int32 count, char *slots);

/* What the integers of a block of numerics count. */
typedef struct NumericUnit
{
    int32 places; /* as a Decimal's (base/numeric_parts.h), and WORD_DIGITS at most */
    int32 scale;  /* the greatest of the numerics' */
} NumericUnit;

/*
 * For numerics: fills integers with the elements, and 0 for a NULL, and sets the flag of each NULL.
 * Returns false if the block does not hold them as integers.
 */
extern bool unpack_units(Input block, const ElementType *type, int32 count, uint64 *integers,
                         bool *flags, NumericUnit *unit);

extern const char *block_encoding_name(Input block, const ElementType *type, int32 count);

#endif
