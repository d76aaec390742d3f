/* All the blocks of a value of numerics, as integers of one unit. */
#ifndef EXPARRAY_PACKED_UNITS_H
#define EXPARRAY_PACKED_UNITS_H

#include "packed/block.h"
#include "packed/reader.h"

/*
 * For a value in blocks that has no dictionary. Fills integers, with 0 for a NULL, and sets the
 * flag of each NULL. Returns false if a block does not hold integers, or one does not fit the unit.
 */
extern bool packed_unpack_units(const PackedReader *packed, int64 *integers, bool *nulls,
                                NumericUnit *common);

#endif
