/*
 * Binary output, in the format of built-in arrays. array_send does not check for interrupts, so it
 * is given a chunk of the array at a time.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "libpq/pqformat.h"
#include "mb/pg_wchar.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"

#include "call/call_site.h"
#include "io/chunked_output.h"

/* Of a binary array: dimensions, flags, element type; then the length and lower bound of each. */
#define BINARY_HEADER_SIZE (5 * (int)sizeof(int32))

static void
append_binary_chunk(StringInfo output, ArrayType *chunk, bool is_first, void *array_send)
{
    const bytea *bytes = SendFunctionCall(array_send, PointerGetDatum(chunk));

    appendBinaryStringInfo(output, VARDATA(bytes) + BINARY_HEADER_SIZE,
                           (int)VARSIZE(bytes) - VARHDRSZ - BINARY_HEADER_SIZE);
}

/* For the types that a kernel handles, whose binary form is the number in network order. */
static void
append_number(StringInfo output, const ElementType *type, Datum value)
{
    pq_sendint32(output, type->length);
    if (type->length == sizeof(int64))
        pq_sendint64(output, DatumGetInt64(value));
    else if (type->length == sizeof(int32))
        pq_sendint32(output, DatumGetInt32(value));
    else
        pq_sendint16(output, DatumGetInt16(value));
}

static void
append_string(StringInfo output, const text *string)
{
    int length = (int)VARSIZE(string) - VARHDRSZ;

    pq_sendint32(output, length);
    appendBinaryStringInfoNT(output, VARDATA(string), length);
}

/* Saves a call and an allocation for each element. Returns false if the type needs them. */
static bool
append_plain_elements(StringInfo output, const CallSite *site, const Reader *reader)
{
    bool is_string =
        site->element.base_type == BYTEAOID ||
        (site->element.base_type == TEXTOID && pg_get_client_encoding() == GetDatabaseEncoding());
    View view;

    if (!is_string && site->element.kernel == KERNEL_NONE)
        return false;
    view = reader_range(reader, 0, reader->count);
    for (int32 i = 0; i < reader->count; i++)
    {
        Datum value = view_value(&view, i);

        CHECK_FOR_INTERRUPTS();
        if (view_is_null(&view, i))
            pq_sendint32(output, -1);
        else if (is_string)
            append_string(output, (const text *)DatumGetPointer(value));
        else
            append_number(output, &site->element.type, value);
    }
    return true;
}

SQL_FUNCTION(exparray_send)
{
    Reader reader;
    CallSite *site = call_site(fcinfo, 0);
    FmgrInfo *array_send =
        site->delegate != NULL ? site->delegate : call_site_delegate(fcinfo, site, F_ARRAY_SEND);
    StringInfoData output;

    check_stack_depth();
    arg_reader(fcinfo, 0, &reader);
    if (reader.count == 0)
        return FunctionCall1(array_send,
                             PointerGetDatum(construct_empty_array(site->element.type.oid)));
    pq_begintypsend(&output);
    pq_sendint32(&output, 1);
    pq_sendint32(&output, reader_has_nulls(&reader));
    pq_sendint32(&output, site->element.type.oid);
    pq_sendint32(&output, reader.count);
    pq_sendint32(&output, reader.lower);
    if (!append_plain_elements(&output, site, &reader))
        append_in_chunks(&output, &reader, append_binary_chunk, array_send);
    PG_RETURN_BYTEA_P(pq_endtypsend(&output));
}
