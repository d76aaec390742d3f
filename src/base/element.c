#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/expandeddatum.h"
#include "utils/typcache.h"

#include "base/callout.h"
#include "base/element.h"

ElementType
element_type_lookup(Oid oid)
{
    const TypeCacheEntry *entry = lookup_type_cache(oid, TYPECACHE_DOMAIN_BASE_INFO);
    Oid base = entry->typtype == TYPTYPE_DOMAIN ? entry->domainBaseType : oid;
    ElementType type = {
        .oid = oid,
        .length = entry->typlen,
        .alignment = (uint8)att_align_nominal(1, entry->typalign),
        .by_value = entry->typbyval,
        .is_domain = entry->typtype == TYPTYPE_DOMAIN,
        .is_float = base == FLOAT4OID || base == FLOAT8OID,
        .is_numeric = base == NUMERICOID,
    };

    if (entry->typtype == TYPTYPE_PSEUDO || entry->typlen < -1)
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("an exparray cannot hold type %s", format_type_be(oid))));
    type.width =
        (int32)(element_is_varlena(&type) ? sizeof(Datum) : element_align(&type, type.length));
    return type;
}

void
element_check_null(const ElementType *type)
{
    if (type->is_domain)
    {
        /* The check leaves its executor state behind. */
        MemoryContext scratch = small_context_create(CurrentMemoryContext, "exparray domain check");
        Callout callout;

        callout_begin(&callout);
        domain_check((Datum)0, true, type->oid, NULL, scratch);
        callout_end(&callout);
        MemoryContextDelete(scratch);
    }
}

Datum
flatten_in_room(Datum expanded, ShortCopy *room)
{
    ExpandedObjectHeader *header = DatumGetEOHP(expanded);
    Size size = EOH_get_flat_size(header);
    void *flat = room;

    /* palloc refuses a record that is too long for its length word, which nothing else may do. */
    if (size > sizeof(*room))
    {
        fault_point();
        flat = palloc(size);
    }
    EOH_flatten_into(header, flat, size);
    return PointerGetDatum(flat);
}
