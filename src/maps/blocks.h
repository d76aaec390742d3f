/* Reads single entries of a map in blocks. It unpacks only the blocks that it needs. */
#ifndef EXPARRAY_MAP_BLOCKS_H
#define EXPARRAY_MAP_BLOCKS_H

#include "maps/keys.h"
#include "packed/block_map.h"

/* What has last been unpacked of the keys, or of the values. */
typedef struct Unpacked
{
    FlatReader flat; /* at the subscripts that the elements have in the whole array */
    void *own;       /* its image, unless that is none yet or a recent block of the cache */
    int32 number;    /* of its block, unless it is the whole array */
    int32 unpackings;
} Unpacked;

typedef struct BlockReader
{
    BlockMap map;
    MemoryContext context; /* lasts as long as the reader */
    bool may_borrow;       /* no comparison can use the cache of recent blocks */
    bool has_values;       /* they have been opened */
    Unpacked keys;
    Unpacked values; /* with a dictionary, its entries */
    Unpacked indexes;
    PackedParts dictionary;
} BlockReader;

/* Takes a map that is yet to be opened. */
extern BlockReader *blocks_open(const BlockMap *map, const MapType *type, const Comparer *comparer);

/* As count_lesser_keys. */
extern int32 blocks_count_lesser(BlockReader *reader, const Comparer *comparer, Datum sought,
                                 bool *is_equal);

/* What these two give lasts until the next call of a function here, or of the cache. */
extern Datum blocks_key(BlockReader *reader, int32 index);
extern Datum blocks_value(BlockReader *reader, int32 index, bool *isnull);

/* These two give copies. */
extern View blocks_keys(BlockReader *reader, int32 first, int32 count);
extern View blocks_values(BlockReader *reader, int32 first, int32 count);

#endif
