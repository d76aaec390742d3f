/*
 * The hash of a whole map.
 *
 * Relies on the server: hash_bytes is Bob Jenkins's lookup3, with the constants below.
 */
#include "postgres.h"

#include "port/pg_bitutils.h"

#include "maps/arguments.h"
#include "maps/hash.h"
#include "maps/labels.h"
#include "maps/ordered_reader.h"

/* A shorter string gets only the last step of the server's hash. */
#define HASH_BLOCK 12

static inline uint32
scrambled(uint32 word, uint32 other, int rotation)
{
    return (word ^ other) - pg_rotate_left32(other, rotation);
}

/* What hash_bytes gives. Its branch on a short string's length would be guessed wrongly. */
static pg_attribute_always_inline uint32
hash_label(Input label)
{
    Size size = input_size(label);
    uint32 a = 0x9e3779b9 + (uint32)size + 3923095;
    uint32 b = a;
    uint32 c = a;
    uint64 front;

    if (unlikely(size == 0 || size >= HASH_BLOCK || little_endian32(1) != 1))
        return hash_bytes(label.next, (int)size);
    front = last_word(input_of(label.next, Min(size, 8)));
    a += (uint32)front;
    b += (uint32)(front >> 32);
    c += (uint32)(load_word(label.end - 8) >> 40 >> 8 * (11 - Max(size, 8))) << 8;
    c = scrambled(c, b, 14);
    a = scrambled(a, c, 11);
    b = scrambled(b, a, 25);
    c = scrambled(c, b, 16);
    a = scrambled(a, c, 4);
    b = scrambled(b, a, 14);
    return scrambled(c, b, 24);
}

static pg_attribute_always_inline uint32
hash_label_value(const PartHasher *hasher, const CompactPart *values, int32 index)
{
    if (compact_is_null(values, index))
        return 0;
    if (values->type->by_value)
        return hash_part(hasher, (NullableDatum){.value = compact_get(values, index, NULL)});
    return hash_label(compact_bytes(values, index));
}

/* The hash of the count and the keys. Most rows have the keys of an earlier one, so it is kept. */
static inline uint32
hash_label_keys(const CompactMap *labels)
{
    static struct
    {
        uint32 hash;
        uint8 count;
        uint8 size; /* 0 while it is unused */
        uint8 bytes[122];
    } recent[64];
    const CompactPart *keys = &labels->keys;
    Size size = keys->bytes + keys->size - keys->cells;
    Size place = size % lengthof(recent);
    bool can_be_kept = size > 0 && size <= sizeof(recent->bytes) && keys->width == 1;
    uint32 hash;

    if (can_be_kept && recent[place].size == size && recent[place].count == labels->count &&
        memcmp(recent[place].bytes, keys->cells, size) == 0)
        return recent[place].hash;
    hash = hash_bytes_uint32(labels->count);
    for (int32 i = 0; i < labels->count; i++)
        hash = hash_combine(hash, hash_label(compact_bytes(keys, i)));
    if (can_be_kept)
    {
        recent[place].hash = hash;
        recent[place].count = (uint8)labels->count;
        recent[place].size = (uint8)size;
        memcpy(recent[place].bytes, keys->cells, size);
    }
    return hash;
}

static inline uint32
hash_labels(const CompactMap *labels, const PartHasher *values)
{
    uint32 hash = hash_label_keys(labels);

    for (int32 i = 0; i < labels->count; i++)
        hash = hash_combine(hash, hash_label_value(values, &labels->values, i));
    return hash;
}

static pg_noinline uint32
hash_any_map(Datum value, MapTraits *traits)
{
    MemoryContext caller = enter_own_context();
    PartHasher keys = key_hasher(traits);
    PartHasher values = value_hasher(traits);
    OrderedReader map;
    uint32 hash;

    ordered_open(&map, value, traits);
    hash = hash_bytes_uint32(map.count);
    for (int32 i = 0; i < map.count && keys.can_hash; i++)
    {
        CHECK_FOR_INTERRUPTS();
        hash = hash_combine(hash, hash_part(&keys, (NullableDatum){.value = ordered_key(&map, i)}));
    }
    for (int32 i = 0; i < map.count && values.can_hash; i++)
    {
        CHECK_FOR_INTERRUPTS();
        hash = hash_combine(hash, hash_part(&values, ordered_value(&map, i)));
    }
    leave_own_context(caller);
    return hash;
}

static uint32
hash_argument(FunctionCallInfo fcinfo)
{
    MapTraits *traits = arg_map_traits(fcinfo);
    PartHasher values = value_hasher(traits);
    CompactMap labels;

    if (are_plain_values(&values.comparer) && values.can_hash &&
        open_labels_of_row(&labels, PG_GETARG_DATUM(0), traits))
        return hash_labels(&labels, &values);
    return hash_any_map(PG_GETARG_DATUM(0), traits);
}

SQL_FUNCTION(expmap_hash)
{
    PG_RETURN_UINT32(hash_argument(fcinfo));
}

/*
 * It is made from the plain hash, so the parts need no extended one. For the seed 0, its low half
 * is the plain hash, as the server asks.
 */
SQL_FUNCTION(expmap_hash_extended)
{
    uint32 hash = hash_argument(fcinfo);

    PG_RETURN_UINT64(hash_bytes_uint32_extended(hash, PG_GETARG_INT64(1)) ^
                     hash_bytes_uint32(hash) ^ hash);
}
