#include "postgres.h"

#include "flat/writer.h"
#include "packed/block_map.h"
#include "packed/compact_map.h"
#include "packed/map_writer.h"
#include "packed/writer.h"

/* A compact map is much quicker to read, so it is kept while the server would not compress a jsonb.
 */
#define LONGEST_UNCOMPRESSED_JSONB 2000

#define LONGEST_COMPACT 4096

/* Long keys that resemble each other shrink in their blocks, but not as fences. */
#define KEY_BYTES_FOR_FENCE_BYTE 4
#define FREE_FENCE_BYTES_FOR_BLOCK 64

/* No less than a jsonb takes for the usual keys or values: a word each, and a number's digits. */
static Size
size_in_jsonb(const View *view, Size bytes)
{
    Size count = view->totals.count;

    if (element_is_varlena(&view->type))
        return count * (view->type.is_numeric ? 12 : 4) + bytes;
    return count * 14 + bytes * 3 / 2;
}

/* NULL if they are not worth their size. A reader then bisects the blocks. */
static ExparrayFlat *
make_fences(const View *keys, const PackedReader *packed)
{
    int32 count = packed->block_count - 1;
    int32 *firsts;
    View fences;

    if (count == 0)
        return NULL;
    firsts = allocate(count * sizeof(int32));
    for (int32 i = 0; i < count; i++)
        firsts[i] = packed_block(packed, i + 1).first;
    fences = view_pick(keys, firsts, count);
    fences.lower = 1;
    if (flat_size(&fences.type, &fences.totals) >
        packed->size / KEY_BYTES_FOR_FENCE_BYTE +
            (Size)packed->block_count * FREE_FENCE_BYTES_FOR_BLOCK)
        return NULL;
    return flat_from_view(&fences);
}

static void *
join(const ExparrayFlat *fences, const void *keys, const void *values, uint32 stamp, Size most)
{
    Size fences_size = fences != NULL ? VARSIZE(fences) : 0;
    Size keys_size = VARSIZE(keys) - VARHDRSZ;
    Size values_size = VARSIZE(values) - VARHDRSZ;
    Size size = BLOCK_MAP_HEADER_SIZE + fences_size + keys_size + values_size;
    uint8 header[BLOCK_MAP_HEADER_SIZE - VARHDRSZ] = {PACKED_MAP_VERSION,
                                                      fences != NULL ? MAP_HAS_FENCES : 0};
    char *map;

    if (size > most)
        return NULL;
    map = allocate(size);
    SET_VARSIZE(map, size);
    store_uint32(header + 4, stamp);
    store_uint32(header + 8, keys_size);
    memcpy(VARDATA(map), header, sizeof(header));
    if (fences != NULL)
        copy_interruptibly(map + BLOCK_MAP_HEADER_SIZE, fences, fences_size);
    copy_interruptibly(map + size - values_size - keys_size, VARDATA(keys), keys_size);
    copy_interruptibly(map + size - values_size, VARDATA(values), values_size);
    return map;
}

/* NULL if it would pass the limit of an array. */
static void *
pack_part(const View *view, bool may_have_dictionary)
{
    View from_one = *view;
    void *packed;

    from_one.lower = 1;
    packed = may_have_dictionary ? pack_array(&from_one) : pack_view(&from_one);
    return starts_packed(VARDATA(packed), VARSIZE(packed) - VARHDRSZ) ? packed : NULL;
}

static void *
pack_in_blocks(const View *keys, const View *values, uint32 stamp, Size most)
{
    void *packed_keys = pack_part(keys, false);
    void *packed_values = pack_part(values, true);
    PackedReader reader;
    void *map;

    if (packed_keys == NULL || packed_values == NULL)
        return NULL;
    packed_open_image(&reader, &keys->type, packed_keys);
    map = join(make_fences(keys, &reader), packed_keys, packed_values, stamp, most);
    pfree(packed_keys);
    pfree(packed_values);
    return map;
}

void *
pack_map(const View *keys, const View *values, uint32 stamp, Size most)
{
    CompactPlan plan = compact_plan(keys, values, stamp);
    void *map = NULL;

    if (plan.size > Min(most, LONGEST_COMPACT))
        return pack_in_blocks(keys, values, stamp, most);
    if (size_in_jsonb(keys, plan.key_bytes) + size_in_jsonb(values, plan.value_bytes) >
        LONGEST_UNCOMPRESSED_JSONB)
        map = pack_in_blocks(keys, values, stamp, plan.size - plan.size / 8);
    return map != NULL ? map : compact_write(&plan, keys, values, stamp);
}
