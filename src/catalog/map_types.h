/*
 * What the catalogs say about map types.
 *
 * pg_type has room for one element, and clients take a type that has one for an array. So the key's
 * and the value's types are those of the last two arguments of the map's step function, which is
 * its aggregate's. A default of the input function names that. A restore thus has it before it can
 * read a literal. Defaults that named the two types themselves would keep them from being altered.
 */
#ifndef EXPARRAY_MAP_TYPES_H
#define EXPARRAY_MAP_TYPES_H

#include "flat/map.h"

typedef struct MapParts
{
    Oid key;
    Oid value;
} MapParts;

/* Both are InvalidOid if the type is no map, or has been dropped. */
extern MapParts map_parts_of(Oid type);

extern Oid step_function_of(Oid type);

static inline bool
is_map_type(Oid type)
{
    return OidIsValid(map_parts_of(type).key);
}

static inline MapType
map_type_lookup(MapParts parts)
{
    return (MapType){element_type_lookup(parts.key), element_type_lookup(parts.value)};
}

#endif
