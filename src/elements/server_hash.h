/* The hash that an element's own function gives. Indexes and partitions store what is made of it.
 */
#ifndef EXPARRAY_SERVER_HASH_H
#define EXPARRAY_SERVER_HASH_H

#include "elements/comparer.h"

/* A number that fits in an int4 hashes as that does. */
static inline uint32
folded(int64 number)
{
    return (uint32)number ^ (uint32)((number < 0 ? ~number : number) >> 32);
}

extern uint32 server_hash_of_composite(const Fields *fields, FmgrInfo *function, Datum value);

/* The function is the type's. It is not called where the call would cost more than the hash. */
static inline uint32
server_hash(const Comparer *comparer, FmgrInfo *function, Datum value)
{
    const char *string = DatumGetPointer(value);
    const Field *field = &comparer->element->field;

    if (comparer->element->base_type == INT4OID)
        return hash_bytes_uint32(DatumGetInt32(value));
    if (comparer->element->base_type == INT8OID)
        return hash_bytes_uint32(folded(DatumGetInt64(value)));
    if (comparer->element->base_type == UUIDOID)
        return hash_bytes((const unsigned char *)string, UUID_LEN);
    if (comparer->is_bytewise && element_is_varlena(&comparer->element->type))
        return hash_bytes((const unsigned char *)VARDATA(string), (int)VARSIZE(string) - VARHDRSZ);
    Assert(function != NULL);

    /* The fields of a key do not have their own collations. */
    if (function->fn_addr == hash_record && field->kind == FIELD_COMPOSITE && !field->calls_out &&
        !comparer->element->is_key && is_walkable(field->inner, value))
        return server_hash_of_composite(field->inner, function, value);
    return DatumGetUInt32(call_out_1(function, comparer->collation, value));
}

#endif
