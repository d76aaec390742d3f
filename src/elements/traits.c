#include "postgres.h"

#include "utils/lsyscache.h"

#include "elements/traits.h"

ElementTraits
element_traits(Oid element)
{
    Oid base_type = getBaseType(element);

    return (ElementTraits){.type = element_type_lookup(element),
                           .base_type = base_type,
                           .kernel = kernel_of_type(base_type),
                           .operators = lookup_type_cache(element, 0)};
}

ElementTraits
key_traits(Oid key)
{
    ElementTraits traits = element_traits(key);

    traits.is_key = true;
    return traits;
}

MapTraits
map_traits(MapParts parts)
{
    MapTraits traits = {.key = key_traits(parts.key), .value = element_traits(parts.value)};

    traits.type = (MapType){traits.key.type, traits.value.type};
    return traits;
}
