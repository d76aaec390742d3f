/* What operations on elements have learnt about a type. Whoever repeats them keeps this. */
#ifndef EXPARRAY_TRAITS_H
#define EXPARRAY_TRAITS_H

#include "utils/typcache.h"

#include "base/element.h"
#include "catalog/map_types.h"
#include "catalog/changes.h"
#include "catalog/types.h"
#include "elements/fields.h"

typedef struct ElementTraits
{
    ElementType type;
    Oid base_type; /* under any domains */
    KernelType kernel;
    bool is_key; /* of a map */

    /* For printer.h, which fills them in when it needs them. */
    FmgrInfo *output;
    char delimiter;

    /* For comparer.h, which fills in all but the first when it needs them. */
    TypeCacheEntry *operators;
    TypeChanges as_of; /* the rest holds until there are more, and for one collation */
    Oid collation;
    Field field;
    bool is_bytewise;
    bool knows_hashing;
    bool can_hash;
    bool can_change;
} ElementTraits;

extern ElementTraits element_traits(Oid element);

typedef struct MapTraits
{
    MapType type;
    ElementTraits key;
    ElementTraits value;
} MapTraits;

extern ElementTraits key_traits(Oid key);
extern MapTraits map_traits(MapParts parts);

#endif
