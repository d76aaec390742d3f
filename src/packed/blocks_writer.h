/* The blocks of a value and their directory, as they are written. */
#ifndef EXPARRAY_PACKED_BLOCKS_WRITER_H
#define EXPARRAY_PACKED_BLOCKS_WRITER_H

#include "packed/block.h"

typedef struct Blocks
{
    Output directory; /* with both numbers of each entry */
    Output bytes;
    int32 count; /* of elements */
    bool is_uneven;
    bool has_sizes;
    Size largest; /* of the blocks */
} Blocks;

/* Adds blocks of up to most elements each, until they have all of the view. */
extern void add_blocks(Blocks *blocks, const View *view, int32 most);

static inline int32
block_count(const Blocks *blocks)
{
    return (int32)(blocks->directory.size / (2 * sizeof(uint32)));
}

/* A block of up to this size is mostly headers. */
#define TINY_BLOCK 64

/* Gives tiny blocks a directory of sizes, which is smaller than one of offsets, and can be
 * compressed. */
extern void use_sizes_if_tiny(Blocks *blocks);

/* With their directory. */
static inline Size
blocks_size(const Blocks *blocks)
{
    return blocks->directory.size / (blocks->has_sizes   ? 8
                                     : blocks->is_uneven ? 1
                                                         : 2) +
           blocks->bytes.size;
}

extern void free_blocks(const Blocks *blocks);

/* A new varlena. With entries, the blocks hold indexes into those. */
extern void *value_of_blocks(const View *view, const Blocks *blocks, const Blocks *entries);

#endif
