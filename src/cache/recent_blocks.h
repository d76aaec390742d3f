/*
 * The blocks that were last unpacked from values in memory. Such a value has no identity, so a
 * block is known by its bytes, and cannot be stale. They are kept until the transaction ends.
 */
#ifndef EXPARRAY_RECENT_BLOCKS_H
#define EXPARRAY_RECENT_BLOCKS_H

#include "packed/reader.h"

/* Opens the block that has an index, at its own subscripts. It lasts until the next call. */
extern void open_recent_block(FlatReader *block, const PackedReader *value, int32 index);

#endif
