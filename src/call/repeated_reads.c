/* Relies on the server: outside a simple expression, a parameter does not change while its query
 * runs. */
#include "postgres.h"

#include "access/detoast.h"
#include "common/hashfn.h"
#include "port/pg_bitutils.h"

#include "call/repeated_reads.h"

/* A small read of a compressed value at least compares its bytes, and may decompress them. */
#define LEAST_WASTE_OF_COMPRESSED (1.0 / 16)

/* A small read of a packed value goes over the bytes of a block, and may unpack the block. */
#define ELEMENTS_WASTED_IN_BLOCK (BLOCK_ELEMENTS / 8)

/* These take as long as expanding so many bytes does. */
#define BYTES_FOR_SEARCH_IN_MEMORY 32
#define BYTES_FOR_SEARCH_IN_TABLE 4096
#define BYTES_FOR_FORK 256

/* A binary search of a map up to this size is as quick as a look-up. */
#define LONGEST_MAP_WITHOUT_TWIN 1024

static inline bool
is_packed_in_blocks(Datum value)
{
    return is_plain(value) && is_in_blocks(value);
}

/*
 * Tallies outlive their call sites, because a query in a loop may read a variable just once. A
 * tally is found by the value's address, and is shared by whatever else hashes to it, so none is
 * ever lost. Sharing only brings an expansion forward, and the waste on the others has paid for it.
 * Values of very different sizes share none, or the short ones would use up what a long one has
 * saved.
 */
static Waste *
tally_at(Datum value, Size size)
{
    static Waste tallies[32][64];

    return &tallies[pg_leftmost_one_pos64(size | 1) / 2]
                   [murmurhash32((uint32)(value >> 3)) % lengthof(tallies[0])];
}

void
variable_note_waste(Datum value, Waste waste)
{
    if (is_paid_for(tally_at(value, whole_size(value)), waste))
        want_in_variables(value);
}

void
operand_note_waste(Operand *operand, Datum value, const ElementType *type, Waste waste)
{
    Origin origin = operand->source.origin;
    Size size;

    if (!is_constant_or_variable(&operand->source))
        return;
    size = operand->map == NULL && is_packed_in_blocks(value)
               ? (Size)fetch_bounds(value, type).count * type->width
               : whole_size(value);
    if (!is_paid_for(tally_at(value, size), waste))
        return;

    /* A variable is a parameter of the queries that use it. */
    if (origin != ORIGIN_CONSTANT)
        want_in_variables(value);
    if (operand->twin == NULL && origin != ORIGIN_VARIABLE)
    {
        Exparray *twin = operand_expand(operand, value, type);

        MemoryContextSetParent(twin->header.eoh_context, operand->context);
        operand->twin = twin;
        operand->flat = value;
    }
}

static inline bool
may_be_long(Datum value)
{
    return whole_size(value) > SHORT_VALUE_SIZE || is_stored(value) || is_packed_in_blocks(value) ||
           is_map_in_blocks(value) || (is_plain(value) && may_have_frames(bytes_of_plain(value)));
}

/* "b := a || x" leaves a flat, and would copy it on each turn. */
void
operand_note_edit(const Operand *operand, Datum value)
{
    if (operand->source.origin == ORIGIN_VARIABLE && may_be_long(value) &&
        variable_being_replaced(&operand->source) == NULL)
        variable_note_waste(value, WASTE_OF_COPY);
}

static inline bool
is_of_type(const Exparray *twin, const ElementType *type, const MapType *map)
{
    return twin->store->type.oid == type->oid &&
           (twin->keys != NULL ? twin->keys->store->type.oid : InvalidOid) ==
               (map != NULL ? map->key.oid : InvalidOid);
}

/* The twin at a place in the read cache, or NULL. The place may be NULL, and so may map. */
static Exparray *
twin_in_cache(StoredTwin *place, Datum value, const ElementType *type, const MapType *map,
              Waste waste)
{
    Exparray *twin;

    if (place == NULL)
        return NULL;
    if (place->array != NULL)
        return is_of_type(place->array, type, map) ? place->array : NULL;
    if (place->copied > 0)
        waste += WASTE_OF_WHOLE_READ * place->copied / whole_size(value);
    place->copied = 0;
    if (!is_paid_for(&place->waste, waste))
        return NULL;

    /* The cache may drop the place while the value is read. */
    twin = map != NULL ? expand_flat_map(value, map) : expand_flat(value, type);
    stored_keep_twin(value, twin);
    return twin;
}

/* A value misses the cache once. More misses mean that others push it out between its reads. */
static void
note_cache_miss(const Operand *operand, Datum value)
{
    if (is_constant_or_variable(&operand->source) && stored_is_left_out(value))
        variable_note_waste(value, WASTE_OF_WHOLE_READ);
}

/* A table scan meets each value once, and should not pay for a place in the cache. A hint. */
static bool
was_met_before(Datum packed)
{
    static uint32 met[1024];
    Input bytes = bytes_of_plain(packed);
    Size size = bytes.end - bytes.next;
    uint32 hash = hash_bytes(bytes.next + size / 2, (int)Min(size / 2, 48)) + (uint32)size;
    uint32 *place = &met[hash % lengthof(met)];
    bool was_met = *place == hash;

    *place = hash;
    return was_met;
}

Datum
operand_for_search(Operand *operand, Datum value, const ElementType *type, bool is_held)
{
    Exparray *twin;

    value = behind_indirection(value);
    if (!is_stored(value) && !is_packed_in_blocks(value))
        return operand != NULL ? operand_twin(operand, value) : value;
    if (operand != NULL)
    {
        if (VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(value)))
            note_cache_miss(operand, value);
        else if (value != operand->flat)
            operand_note_waste(operand, value, type, WASTE_OF_WHOLE_READ);
        if (value == operand->flat)
            return operand_twin(operand, value);
    }
    if (!is_recognisable(value) || (!is_stored(value) && !was_met_before(value)))
        return value;
    twin = twin_in_cache(stored_twin(value), value, type, NULL, WASTE_OF_WHOLE_READ);
    if (twin == NULL)
        return value;
    return is_held ? hold_for_reading(twin) : EOHPGetRODatum(&twin->header);
}

/*
 * A twin lends a long element, such as a row, that a read of the cache's bytes has to copy. The
 * fork keeps that element alive if the cache drops the twin.
 */
static Datum
twin_to_lend_from(Operand *operand, Datum value, const ElementType *type)
{
    Exparray *twin;

    if (value == operand->flat || (operand->map == NULL && !element_is_varlena(type)))
        return operand_twin(operand, value);
    twin = twin_in_cache(stored_twin_if_known(value), value, type, operand->map, 0);
    if (likely(twin == NULL))
        return value;
    if (operand->source.origin == ORIGIN_VARIABLE)
        variable_note_waste(value, (Waste)BYTES_FOR_FORK / version_flat_size(twin));
    return operand->needs_no_hold ? EOHPGetRODatum(&twin->header) : hold_for_reading(twin);
}

Datum
operand_for_key(Operand *operand, Datum map)
{
    Assert(operand->map != NULL);
    if (is_stored(map) || (is_map_in_blocks(map) && is_recognisable(map)))
        return twin_to_lend_from(operand, map, &operand->map->value);
    return operand_twin(operand, map);
}

Datum
operand_after_search(Operand *operand, Datum map, Size size, bool is_in_table)
{
    Assert(operand->map != NULL);
    if (size > LONGEST_MAP_WITHOUT_TWIN)
        operand_note_waste(
            operand, map, &operand->map->value,
            (Waste)(is_in_table ? BYTES_FOR_SEARCH_IN_TABLE : BYTES_FOR_SEARCH_IN_MEMORY) / size);
    return operand_twin(operand, map);
}

/* A variable gets its own twin first, unless it is of a kind that cannot have one. */
Datum
operand_after_unpacking(Operand *operand, Datum map, Waste waste, Size twin_size)
{
    const ElementType *type = &operand->map->value;
    Exparray *twin;

    Assert(operand->map != NULL);
    operand_note_waste(operand, map, type, waste);
    if (map == operand->flat || twin_size > (Size)read_cache_size * 1024 || !is_recognisable(map) ||
        (!is_stored(map) && (!is_plain(map) || !was_met_before(map))))
        return operand_twin(operand, map);
    twin = twin_in_cache(stored_twin(map), map, type, operand->map,
                         is_constant_or_variable(&operand->source) ? waste / 2 : waste);
    return twin != NULL ? hold_for_reading(twin) : map;
}

static inline bool
is_compressed_on_disk(Datum value)
{
    struct varatt_external pointer;

    VARATT_EXTERNAL_GET_POINTER(pointer, DatumGetPointer(value));
    return VARATT_EXTERNAL_IS_COMPRESSED(pointer);
}

/* For a value in memory that is compressed or in blocks. */
static Waste
waste_of_small_read(Datum value, const ElementType *type)
{
    int32 count;

    if (is_stored(value))
        return Max((Waste)VARSIZE(DatumGetPointer(value)) / whole_size(value),
                   LEAST_WASTE_OF_COMPRESSED);
    count = fetch_bounds(value, type).count;
    return WASTE_OF_WHOLE_READ * Min(ELEMENTS_WASTED_IN_BLOCK, count) / Max(count, 1);
}

Datum
operand_for_part(Operand *operand, Datum value, const ElementType *type)
{
    if (VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(value)))
    {
        if (is_compressed_on_disk(value))
            note_cache_miss(operand, value);
    }
    else if (VARATT_IS_EXTERNAL(DatumGetPointer(value)))
        return behind_indirection(value);
    else if (value != operand->flat && is_constant_or_variable(&operand->source))
        operand_note_waste(operand, value, type, waste_of_small_read(value, type));
    return twin_to_lend_from(operand, value, type);
}
