/*
 * The hash of a whole array, which is that of a built-in one. Indexes and partitions store it.
 *
 * Relies on the server: the hash function of a long IN list has that expression as its fn_expr.
 */
#include "postgres.h"

#include "catalog/pg_type.h"

#include "call/call_site.h"
#include "elements/comparer.h"

/* A number that fits in an int4 hashes as that does. */
static inline uint32
folded(int64 number)
{
    return (uint32)number ^ (uint32)((number < 0 ? ~number : number) >> 32);
}

/* What the type's own function gives, for the types where a call would cost more than the hash. */
static inline uint32
hash_element(const Comparer *comparer, FunctionCallInfo call, Datum value)
{
    const char *string = DatumGetPointer(value);

    if (comparer->element->base_type == INT4OID)
        return hash_bytes_uint32(DatumGetInt32(value));
    if (comparer->element->base_type == INT8OID)
        return hash_bytes_uint32(folded(DatumGetInt64(value)));
    if (comparer->element->base_type == UUIDOID)
        return hash_bytes((const unsigned char *)string, UUID_LEN);
    if (comparer->is_bytewise && element_is_varlena(&comparer->element->type))
        return hash_bytes((const unsigned char *)VARDATA(string), (int)VARSIZE(string) - VARHDRSZ);
    call->args[0].value = value;
    return DatumGetUInt32(call_out(call));
}

static pg_attribute_always_inline uint64
hash_argument(FunctionCallInfo fcinfo, bool is_extended)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_EQUALITY);
    FmgrInfo *function =
        require_operator(comparer.element, is_extended ? TYPECACHE_HASH_EXTENDED_PROC_FINFO
                                                       : TYPECACHE_HASH_PROC_FINFO);
    LOCAL_FCINFO(call, 1);
    Reader reader;
    uint64 hash = 1;

    InitFunctionCallInfoData(*call, function, 1, comparer.collation, NULL, NULL);
    call->args[0].isnull = false;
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
            hash += hash_element(&comparer, call, element.value);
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
