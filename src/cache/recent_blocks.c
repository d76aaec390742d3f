#include "postgres.h"

#include "cache/recent_blocks.h"

#define RECENT_BLOCKS 8

/* Longer ones hold a single element, which is copied anyway. */
#define LONGEST_KEPT (2 * BLOCK_MOST_BYTES)

typedef struct Recent
{
    Oid type;
    int32 count;
    Size size;
    ExparrayFlat *unpacked;
    char bytes[FLEXIBLE_ARRAY_MEMBER];
} Recent;

static struct
{
    MemoryContext context;
    MemoryContextCallback on_delete;
    Recent *blocks[RECENT_BLOCKS];
    int oldest;
} recent;

static void
forget_blocks(void *unused)
{
    memset(&recent, 0, sizeof(recent));
}

static const ExparrayFlat *
find(Oid type, const PackedBlock *block)
{
    Size size = block->bytes.end - block->bytes.next;

    for (int i = 0; i < RECENT_BLOCKS && recent.blocks[i] != NULL; i++)
    {
        const Recent *known = recent.blocks[i];

        if (known->size == size && known->count == block->count && known->type == type &&
            memcmp(known->bytes, block->bytes.next, size) == 0)
            return known->unpacked;
    }
    return NULL;
}

/* In one allocation, so that a failure leaves nothing behind. */
static const ExparrayFlat *
keep(Oid type, const PackedBlock *block, ExparrayFlat *unpacked)
{
    Size size = block->bytes.end - block->bytes.next;
    Size front = MAXALIGN(offsetof(Recent, bytes) + size);
    Recent *kept;

    if (VARSIZE(unpacked) > LONGEST_KEPT)
        return unpacked;
    if (recent.context == NULL)
    {
        recent.context = AllocSetContextCreate(TopTransactionContext, "exparray recent blocks",
                                               ALLOCSET_SMALL_SIZES);
        recent.on_delete.func = forget_blocks;
        MemoryContextRegisterResetCallback(recent.context, &recent.on_delete);
    }
    kept = allocate_in(recent.context, front + VARSIZE(unpacked));
    *kept = (Recent){type, block->count, size, (ExparrayFlat *)((char *)kept + front)};
    memcpy(kept->bytes, block->bytes.next, size);
    memcpy(kept->unpacked, unpacked, VARSIZE(unpacked));
    pfree(unpacked);

    if (recent.blocks[recent.oldest] != NULL)
        pfree(recent.blocks[recent.oldest]);
    recent.blocks[recent.oldest] = kept;
    recent.oldest = (recent.oldest + 1) % RECENT_BLOCKS;
    return kept->unpacked;
}

void
open_recent_block(FlatReader *block, const PackedReader *value, int32 index)
{
    int32 number = packed_block_of(value, index);
    PackedBlock packed = packed_block(value, number);
    const ExparrayFlat *unpacked = find(value->type->oid, &packed);

    if (unpacked == NULL)
        unpacked = keep(value->type->oid, &packed, packed_unpack(value, number, 1));
    flat_open_image(block, value->type, unpacked);
    block->lower = value->bounds.lower + packed.first;
}
