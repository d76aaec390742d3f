#include "postgres.h"

#include "catalog/pg_type.h"

#include "flat/writer.h"
#include "packed/block_map.h"
#include "packed/blocks_writer.h"
#include "packed/compact_writer.h"
#include "packed/map_writer.h"
#include "packed/writer.h"

/* The server compresses a longer jsonb, and moves a plain map that is longer than the second. */
#define LONGEST_UNCOMPRESSED_JSONB 1996
#define LONGEST_PLAIN_IN_ROW 2000

/* As a numeric of 17 digits, with its word. */
#define MOST_FOR_FLOAT_IN_JSONB 24

/* In format 1, about what the texts of a small block take. */
#define SMALL_BLOCK_BYTES 4096

/* Long keys that resemble each other shrink in their blocks, but not as fences. */
#define KEY_BYTES_FOR_FENCE_BYTE 4
#define FREE_FENCE_BYTES_FOR_BLOCK 64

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

static inline bool
is_like_text(const ElementType *type)
{
    return element_is_varlena(type) && !type->is_numeric;
}

/* Takes the same texts in usual blocks, and returns those unless small ones cost under a fifth. */
static void *
repack_in_small_blocks(const View *view, void *packed)
{
    int32 wanted = (int32)((view->totals.payload - 1) / SMALL_BLOCK_BYTES + 1);
    Blocks blocks = {0};

    add_blocks(&blocks, view, Min((view->totals.count - 1) / wanted + 1, BLOCK_ELEMENTS));
    if (PACKED_HEADER_SIZE + blocks_size(&blocks) <= VARSIZE(packed) + VARSIZE(packed) / 5)
    {
        pfree(packed);
        packed = value_of_blocks(view, &blocks, NULL);
    }
    free_blocks(&blocks);
    return packed;
}

/* NULL if it would pass the limit of an array. */
static void *
pack_part(const View *view, bool may_have_dictionary, bool wants_small_blocks)
{
    void *packed = may_have_dictionary ? pack_array(view) : pack_view(view);

    if (!starts_packed(VARDATA(packed), VARSIZE(packed) - VARHDRSZ))
        return NULL;
    if (wants_small_blocks && is_like_text(&view->type) && view->totals.payload > SMALL_BLOCK_BYTES)
        return repack_in_small_blocks(view, packed);
    return packed;
}

/*
 * A plain map that is fetched whole takes less time than one usual block of texts does to unpack,
 * so a map of that size gets small blocks.
 */
static void *
pack_in_blocks(const FlatMap *map, const View *keys, const View *values, Size most)
{
    bool wants_small_blocks = size_of_parts(map) <= LONGEST_FETCHED_WHOLE;
    void *packed_keys = pack_part(keys, false, wants_small_blocks);
    void *packed_values = pack_part(values, true, wants_small_blocks);
    PackedReader reader;
    void *joined;

    if (packed_keys == NULL || packed_values == NULL)
        return NULL;
    packed_open_image(&reader, &keys->type, packed_keys);
    joined = join(make_fences(keys, &reader), packed_keys, packed_values, map->stamp, most);
    pfree(packed_keys);
    pfree(packed_values);
    return joined;
}

/* No less than a jsonb takes for one of the usual elements of fixed width, with its word. */
static inline Size
most_in_jsonb(const ElementType *type)
{
    return 24 + type->length * 3 / 2;
}

/* The same for all the keys or values, at a glance. */
static inline Size
roughly_in_jsonb(const FlatReader *part)
{
    if (element_is_varlena(part->type))
        return flat_payload_size(part) + (part->type->is_numeric ? 8 * (Size)part->count : 0);
    return part->count * most_in_jsonb(part->type);
}

static Size
digit_count(uint64 magnitude)
{
    Size count = 1;

    for (; magnitude >= 10; magnitude /= 10)
        count++;
    return count;
}

/* A jsonb has a key as text, and a number that is a value as a numeric, padded to four bytes. */
static Size
element_in_jsonb(const View *view, const Integers *integers, int32 index, bool is_key)
{
    const ElementType *type = &view->type;
    bool is_integer = type->oid == INT2OID || type->oid == INT4OID || type->oid == INT8OID;
    Size size;

    if (view_is_null(view, index) || (type->oid == BOOLOID && !is_key))
        return 4;
    if (is_integer || (type->is_float && integers->kind == PART_DECIMALS && !is_key))
    {
        uint64 integer = integers->list[index];
        bool is_negative = (int64)integer < 0;
        Size digits = digit_count(is_negative ? -integer : integer);

        return is_key ? 4 + is_negative + digits
                      : 4 + INTALIGN(6 + 2 * ((digits + 3) / 4 + !is_integer));
    }
    if (!element_is_varlena(type))
        return type->is_float && !is_key ? MOST_FOR_FLOAT_IN_JSONB : most_in_jsonb(type);
    size = VARSIZE(DatumGetPointer(view_value(view, index)));
    return !type->is_numeric ? size : is_key ? 2 * size : 4 + INTALIGN(size);
}

/* As roughly_in_jsonb, but closer. */
static Size
size_in_jsonb(const View *view, const Integers *integers, bool is_key)
{
    Size size = 0;

    for (int32 i = 0; i < view->totals.count && size <= LONGEST_UNCOMPRESSED_JSONB; i++)
        size += element_in_jsonb(view, integers, i, is_key);
    return size;
}

/*
 * The size under which blocks are preferred to a compact map of this size. They are several times
 * slower to read, which shows most beside a plain map that would lie in its row. Such a map has
 * blocks only if it might otherwise be larger than a compressed jsonb. For numbers, that takes at
 * least half as much again as blocks do, and two bytes more for each key.
 */
static Size
size_worth_blocks(const FlatMap *map, Size compact)
{
    Size for_keys = 2 * (Size)map->keys.reader.count;

    if (size_of_parts(map) > LONGEST_PLAIN_IN_ROW || is_like_text(map->keys.reader.type) ||
        is_like_text(map->values.reader.type))
        return compact - compact / 8;
    return (compact - Min(compact, for_keys)) * 2 / 3;
}

/* NULL if it would take more than most. It lowers most to what blocks would have to take. */
static void *
pack_compact(const FlatMap *map, const View *keys, const View *values, Size *most)
{
    Integers key_integers;
    Integers value_integers;
    void *compact;

    find_integers(&key_integers, keys);
    find_integers(&value_integers, values);
    compact = key_integers.kind == PART_CELLS && value_integers.kind == PART_CELLS
                  ? compact_write(map)
                  : compact_write_framed(map, &key_integers, &value_integers);
    if (VARSIZE(compact) > Min(*most, COMPACT_MOST_BYTES))
    {
        pfree(compact);
        return NULL;
    }
    *most =
        size_in_jsonb(keys, &key_integers, true) + size_in_jsonb(values, &value_integers, false) <=
                LONGEST_UNCOMPRESSED_JSONB
            ? 0
            : size_worth_blocks(map, VARSIZE(compact));
    return compact;
}

static pg_noinline void *
pack_longer_map(const FlatMap *map, Size most)
{
    View keys = flat_view(&map->keys.reader, 0, map->keys.reader.count);
    View values = flat_view(&map->values.reader, 0, map->values.reader.count);
    void *compact = may_be_compact(map) ? pack_compact(map, &keys, &values, &most) : NULL;
    void *blocks = most > 0 ? pack_in_blocks(map, &keys, &values, most) : NULL;

    return blocks != NULL ? blocks : compact;
}

/* While the server would not compress a jsonb, a compact map is smaller even without frames. */
void *
pack_map(const FlatMap *map, Size most)
{
    void *compact;

    if (roughly_in_jsonb(&map->keys.reader) + roughly_in_jsonb(&map->values.reader) >
            LONGEST_UNCOMPRESSED_JSONB ||
        !may_be_compact(map))
        return pack_longer_map(map, most);
    compact = compact_write(map);
    return VARSIZE(compact) <= most ? compact : NULL;
}
