/* What the functions that declare and drop types cannot ask or do in SQL. */
#include "postgres.h"

#include "catalog/dependency.h"
#include "funcapi.h"
#include "utils/array.h"
#include "utils/lsyscache.h"

#include "call/call_site.h"

SQL_FUNCTION(exparray_element_abilities)
{
    int wanted =
        TYPECACHE_EQ_OPR | TYPECACHE_CMP_PROC | TYPECACHE_HASH_PROC | TYPECACHE_HASH_EXTENDED_PROC;
    const TypeCacheEntry *entry = lookup_type_cache(PG_GETARG_OID(0), wanted);
    Datum values[] = {
        ObjectIdGetDatum(getBaseType(PG_GETARG_OID(0))),
        BoolGetDatum(OidIsValid(entry->eq_opr)),
        BoolGetDatum(OidIsValid(entry->cmp_proc)),
        BoolGetDatum(OidIsValid(entry->hash_proc)),
        BoolGetDatum(OidIsValid(entry->hash_extended_proc)),
    };
    bool nulls[lengthof(values)] = {false};
    TupleDesc row_type;

    get_call_result_type(fcinfo, NULL, &row_type);
    return HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(row_type), values, nulls));
}

/*
 * Drops objects that depend on one another in a circle, but refuses if anything else depends on
 * them. No DROP command can: it would need CASCADE.
 */
SQL_FUNCTION(exparray_drop_together)
{
    ArrayIterator catalogs = array_create_iterator(PG_GETARG_ARRAYTYPE_P(0), 0, NULL);
    ArrayIterator objects = array_create_iterator(PG_GETARG_ARRAYTYPE_P(1), 0, NULL);
    ObjectAddresses *addresses = new_object_addresses();
    NullableDatum catalog;
    NullableDatum object;

    if (!superuser())
        ereport(ERROR, (errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                        errmsg("must be superuser to drop an exparray type")));
    while (array_iterate(catalogs, &catalog.value, &catalog.isnull) &&
           array_iterate(objects, &object.value, &object.isnull))
    {
        ObjectAddress address = {DatumGetObjectId(catalog.value), DatumGetObjectId(object.value),
                                 0};

        add_exact_object_address(&address, addresses);
    }
    performMultipleDeletions(addresses, DROP_RESTRICT, 0);
    PG_RETURN_VOID();
}
