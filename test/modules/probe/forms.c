/* Tells and chooses the form in which a value reaches a function. */
#include "postgres.h"

#include "access/detoast.h"
#include "access/toast_internals.h"
#include "utils/memutils.h"

#include "probe.h"

PG_MODULE_MAGIC;

static const char *
form_of(Datum datum)
{
    const char *value = DatumGetPointer(datum);

    if (VARATT_IS_EXTERNAL_EXPANDED(value))
        return VARATT_IS_EXTERNAL_EXPANDED_RW(value) ? "read-write" : "read-only";
    if (VARATT_IS_EXTERNAL(value))
        return VARATT_IS_EXTERNAL_ONDISK(value) ? "external" : "indirect";
    if (VARATT_IS_COMPRESSED(value))
        return "compressed";
    return VARATT_IS_SHORT(value) ? "short" : "flat";
}

PROBE(probe_form)
{
    PG_RETURN_TEXT_P(cstring_to_text(form_of(PG_GETARG_DATUM(0))));
}

/* At an odd address, as in a tuple. */
static Datum
with_short_header(const struct varlena *flat)
{
    char *copy = (char *)palloc(VARSIZE(flat)) + 1;

    SET_VARSIZE_SHORT(copy, VARATT_CONVERTED_SHORT_SIZE(flat));
    memcpy(VARDATA_SHORT(copy), VARDATA(flat), VARSIZE(flat) - VARHDRSZ);
    return PointerGetDatum(copy);
}

/* An aggregate may keep the pointer, so the target outlasts the row. */
static Datum
indirect_pointer(const struct varlena *flat)
{
    struct varatt_indirect target = {
        memcpy(MemoryContextAlloc(TopTransactionContext, VARSIZE(flat)), flat, VARSIZE(flat))};
    struct varlena *pointer = palloc(INDIRECT_POINTER_SIZE);

    SET_VARTAG_EXTERNAL(pointer, VARTAG_INDIRECT);
    memcpy(VARDATA_EXTERNAL(pointer), &target, sizeof(target));
    return PointerGetDatum(pointer);
}

PROBE(probe_as)
{
    Datum datum = PG_GETARG_DATUM(0);
    const char *form = text_to_cstring(PG_GETARG_TEXT_PP(1));
    struct varlena *flat;

    if (strcmp(form, form_of(datum)) == 0)
        return datum;
    if (strcmp(form, "read-write") == 0 || strcmp(form, "read-only") == 0)
    {
        ExpandedObjectHeader *header =
            is_expanded(datum) ? DatumGetEOHP(datum) : (ExpandedObjectHeader *)new_version(fcinfo);

        return strcmp(form, "read-write") == 0 ? EOHPGetRWDatum(header) : EOHPGetRODatum(header);
    }

    flat = PG_DETOAST_DATUM(datum);
    if (strcmp(form, "flat") == 0)
        return PointerGetDatum(flat);
    if (strcmp(form, "indirect") == 0)
        return indirect_pointer(flat);
    if (strcmp(form, "short") == 0 && VARATT_CAN_MAKE_SHORT(flat))
        return with_short_header(flat);
    if (strcmp(form, "compressed") == 0)
    {
        datum = toast_compress_datum(PointerGetDatum(flat), TOAST_PGLZ_COMPRESSION);
        if (DatumGetPointer(datum) != NULL)
            return datum;
    }
    elog(ERROR, "the value cannot be made %s", form);
    PG_RETURN_NULL();
}

PROBE(probe_address)
{
    Datum datum = PG_GETARG_DATUM(0);

    PG_RETURN_INT64(is_expanded(datum) ? (intptr_t)DatumGetEOHP(datum) : (intptr_t)datum);
}

PROBE(probe_bytes)
{
    ExpandedObjectHeader *header;
    Size size;
    unsigned char *flat;
    int background = PG_GETARG_INT32(1);

    if (!is_expanded(PG_GETARG_DATUM(0)))
        PG_RETURN_BYTEA_P(PG_DETOAST_DATUM_COPY(PG_GETARG_DATUM(0)));
    header = arg_expanded(fcinfo);
    size = EOH_get_flat_size(header);
    flat = memset(palloc(size + 1), background, size + 1);
    EOH_flatten_into(header, flat, size);
    if (!VARATT_IS_4B_U(flat) || VARSIZE(flat) != size || flat[size] != background)
        elog(ERROR, "flatten_into did not keep to the size from get_flat_size");
    PG_RETURN_BYTEA_P(flat);
}

PROBE(probe_flattening_allocates)
{
    ExpandedObjectHeader *header = arg_expanded(fcinfo);
    MemoryContext watched =
        AllocSetContextCreate(CurrentMemoryContext, "probe", ALLOCSET_SMALL_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(watched);
    Size size = EOH_get_flat_size(header);

    EOH_flatten_into(header, MemoryContextAlloc(caller, size), size);
    MemoryContextSwitchTo(caller);
    PG_RETURN_BOOL(!MemoryContextIsEmpty(watched));
}
