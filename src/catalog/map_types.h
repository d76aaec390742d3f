/*
 * What the catalogs say about map types.
 *
 * pg_type has room for one element, and clients take a type that has one for an array. So the key's
 * and the value's types are named by the defaults of the input function's last two arguments. That
 * function is restored before its type, and a dump orders it after the types that it names.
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
