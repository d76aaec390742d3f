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
