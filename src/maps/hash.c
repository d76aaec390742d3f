/* The hash of a whole map. */
#include "postgres.h"

#include "maps/arguments.h"
#include "maps/hash.h"
#include "maps/ordered_reader.h"

static uint32
hash_argument(FunctionCallInfo fcinfo)
{
    MapTraits *traits = arg_map_traits(fcinfo);
    MemoryContext caller = enter_own_context();
    PartHasher keys = key_hasher(traits);
    PartHasher values = value_hasher(traits);
    OrderedReader map;
    uint32 hash;

    ordered_open(&map, PG_GETARG_DATUM(0), traits);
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
