#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/lsyscache.h"

#include "elements/traits.h"

/* The types whose default ordering is that of a plain number. */
static KernelType
kernel_for(Oid base_type)
{
    switch (base_type)
    {
        case INT2OID:
            return KERNEL_INT16;
        case INT4OID:
        case DATEOID:
            return KERNEL_INT32;
        case INT8OID:
        case TIMEOID:
        case TIMESTAMPOID:
        case TIMESTAMPTZOID:
        case MONEYOID:
            return KERNEL_INT64;
        case FLOAT4OID:
            return KERNEL_FLOAT32;
        case FLOAT8OID:
            return KERNEL_FLOAT64;
        default:
            return KERNEL_NONE;
    }
}

ElementTraits
element_traits(Oid element)
{
    Oid base_type = getBaseType(element);

    return (ElementTraits){.type = element_type_lookup(element),
                           .base_type = base_type,
                           .kernel = kernel_for(base_type),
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
