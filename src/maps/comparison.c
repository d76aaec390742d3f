/* Equality of maps, and the hash that goes with it. */
#include "postgres.h"

#include "maps/arguments.h"
#include "maps/reader.h"

static bool
have_equal_entries(FunctionCallInfo fcinfo)
{
    MapTraits *traits = arg_map_traits(fcinfo);
    Comparer keys = key_comparer(&traits->key);
    Comparer values = value_comparer(traits);
    Entries left;
    Entries right;

    if (map_count(PG_GETARG_DATUM(0), traits) != map_count(PG_GETARG_DATUM(1), traits))
        return false;
    left = arg_entries(fcinfo, 0);
    right = arg_entries(fcinfo, 1);
    for (int32 i = 0; i < left.keys.totals.count; i++)
    {
        check_interrupts_at(i);
        if (!equal_values(&keys, view_value(&left.keys, i), view_value(&right.keys, i)) ||
            !equal_nullable(&values, view_element(&left.values, i), view_element(&right.values, i)))
            return false;
    }
    return true;
}

/* NULL if the type has no hash. */
static FmgrInfo *
hash_function_of(ElementTraits *element, Oid collation)
{
    element_know_operators(element, collation);
    return element_can_hash(element) ? find_operator(element, TYPECACHE_HASH_PROC_FINFO) : NULL;
}

static uint32
hash_elements(uint32 hash, const View *view, ElementTraits *element, Oid collation)
{
    FmgrInfo *function = hash_function_of(element, collation);

    for (int32 i = 0; i < view->totals.count && function != NULL; i++)
    {
        CHECK_FOR_INTERRUPTS();
        hash = hash_combine(
            hash, view_is_null(view, i)
                      ? 0
                      : DatumGetUInt32(call_out_1(function, collation, view_value(view, i))));
    }
    return hash;
}

/* Indexes and partitions keep this, so it can never change. */
static uint32
hash_entries(FunctionCallInfo fcinfo)
{
    MapTraits *traits = arg_map_traits(fcinfo);
    Entries entries = arg_entries(fcinfo, 0);
    uint32 hash = hash_bytes_uint32(entries.keys.totals.count);

    hash = hash_elements(hash, &entries.keys, &traits->key, C_COLLATION_OID);
    return hash_elements(hash, &entries.values, &traits->value,
                         traits->value.operators->typcollation);
}

/* An index calls these many times in one context, so they clear up after themselves. */
static MemoryContext
enter_scratch(void)
{
    return MemoryContextSwitchTo(small_context_create(CurrentMemoryContext, "exparray comparison"));
}

static Datum
leave_scratch(MemoryContext caller, Datum result)
{
    MemoryContextDelete(MemoryContextSwitchTo(caller));
    return result;
}

SQL_FUNCTION(expmap_eq)
{
    MemoryContext caller = enter_scratch();

    return leave_scratch(caller, BoolGetDatum(have_equal_entries(fcinfo)));
}

SQL_FUNCTION(expmap_ne)
{
    return BoolGetDatum(!DatumGetBool(expmap_eq(fcinfo)));
}

SQL_FUNCTION(expmap_hash)
{
    MemoryContext caller = enter_scratch();

    return leave_scratch(caller, UInt32GetDatum(hash_entries(fcinfo)));
}
