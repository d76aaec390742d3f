/*
 * The hash of a whole array, which is that of a built-in one. Indexes and partitions store it.
 *
 * Relies on the server: the hash function of a long IN list has that expression as its fn_expr.
 */
#include "postgres.h"

#include "call/call_site.h"
#include "elements/server_hash.h"

static pg_attribute_always_inline uint64
hash_argument(FunctionCallInfo fcinfo, bool is_extended)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_EQUALITY);
    FmgrInfo *function =
        require_operator(comparer.element, is_extended ? TYPECACHE_HASH_EXTENDED_PROC_FINFO
                                                       : TYPECACHE_HASH_PROC_FINFO);
    Reader reader;
    uint64 hash = 1;

    arg_reader(fcinfo, 0, &reader);
    for (int32 i = 0; i < reader.count; i++)
    {
        NullableDatum element = reader_element(&reader, i);

        CHECK_FOR_INTERRUPTS();
        hash *= 31;
        if (element.isnull)
            continue;
        if (is_extended)
            hash += DatumGetUInt64(
                call_out_2(function, comparer.collation, element.value, PG_GETARG_DATUM(1)));
        else
            hash += server_hash(&comparer, function, element.value);
    }
    reader_close(&reader);
    return hash;
}

/*
 * The planner hashes a long IN list by any class that has the operator, default or not. The first
 * answer stands, as the list is hashed only once.
 */
static bool
is_asked_in_vain(FunctionCallInfo fcinfo)
{
    const Node *call = fcinfo->flinfo->fn_expr;
    CallSite *site;

    if (likely(call == NULL || !IsA(call, ScalarArrayOpExpr)))
        return false;
    site = call_site(fcinfo, 0);
    if (!site->has_hashed_list)
    {
        element_know_operators(&site->element, PG_GET_COLLATION());
        site->hashes_to_zero = !element_can_hash(&site->element);
        site->has_hashed_list = true;
    }
    return site->hashes_to_zero;
}

SQL_FUNCTION(exparray_hash)
{
    if (is_asked_in_vain(fcinfo))
        PG_RETURN_UINT32(0);
    PG_RETURN_UINT32((uint32)hash_argument(fcinfo, false));
}

SQL_FUNCTION(exparray_hash_extended)
{
    PG_RETURN_UINT64(hash_argument(fcinfo, true));
}
