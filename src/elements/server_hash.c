#include "postgres.h"

#include "elements/server_hash.h"

/* Relies on the server: how hash_record joins the hashes of the fields, which indexes keep. */
uint32
server_hash_of_composite(const Fields *fields, FmgrInfo *function, Datum value)
{
    FieldWalk walk = walk_of(value);
    uint32 hash = 0;

    for (int i = 0; i < fields->count; i++)
    {
        const Field *field = &fields->each[i];
        NullableDatum part = walk_next(&walk, fields, i);
        FmgrInfo *of_field;

        if (field->kind == FIELD_DROPPED)
            continue;

        /* The server loads the field's function, or else has an error to raise. */
        of_field = &field->operators->hash_proc_finfo;
        if (unlikely(!OidIsValid(of_field->fn_oid)))
            return DatumGetUInt32(call_out_1(function, InvalidOid, value));
        hash *= 31;
        if (!part.isnull)
            hash += DatumGetUInt32(call_out_1(of_field, field->collation, part.value));
    }
    return hash;
}
