/*
 * The cast to jsonb. Strings and exact numbers are written directly. The server converts any other
 * element, a chunk of the array at a time.
 *
 * Relies on the server: the stored layout of a jsonb array, which it writes itself.
 */
#include "postgres.h"

#include "libpq/pqformat.h"
#include "utils/fmgroids.h"
#include "utils/jsonb.h"
#include "utils/lsyscache.h"

#include "base/polymorphic.h"
#include "call/call_site.h"
#include "io/chunked_output.h"
#include "io/printer.h"

/* A jsonb array is a header, an entry for each element, and the elements. See utils/jsonb.h. */
typedef struct JsonbWriter
{
    StringInfoData output;
    int32 written;
    int elements_start;
    FmgrInfo *to_jsonb;
} JsonbWriter;

static inline void
check_jsonb_size(Size size)
{
    if (unlikely(size - VARHDRSZ > JENTRY_OFFLENMASK))
        ereport(ERROR, (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                        errmsg("a jsonb array cannot exceed %d bytes", JENTRY_OFFLENMASK)));
}

static void
writer_start(JsonbWriter *writer, int32 count)
{
    writer->written = 0;
    writer->elements_start = (int)(offsetof(Jsonb, root.children) + count * sizeof(JEntry));
    check_jsonb_size(writer->elements_start);
    initStringInfo(&writer->output);
    enlargeStringInfo(&writer->output, writer->elements_start);
    writer->output.len = writer->elements_start;
    ((Jsonb *)writer->output.data)->root.header = count | JB_FARRAY;
}

/* These are aligned, and the padding before one counts as part of it. */
static inline bool
is_aligned(JEntry entry)
{
    return JBE_ISNUMERIC(entry) || JBE_ISCONTAINER(entry);
}

static inline void
write_entry(JsonbWriter *writer, JEntry kind, const char *bytes, int length)
{
    StringInfo output = &writer->output;
    int start = output->len;

    if (is_aligned(kind))
        append_bytes(output, "\0\0\0", (int)INTALIGN(start) - start);
    append_bytes(output, bytes, length);
    check_jsonb_size(output->len);
    if (writer->written % JB_OFFSET_STRIDE == 0)
        kind |= JENTRY_HAS_OFF | (output->len - writer->elements_start);
    else
        kind |= output->len - start;
    ((Jsonb *)output->data)->root.children[writer->written++] = kind;
}

static void
write_chunk(StringInfo output, ArrayType *chunk, bool is_first, void *arg)
{
    JsonbWriter *writer = arg;
    const JsonbContainer *source =
        &DatumGetJsonbP(FunctionCall1(writer->to_jsonb, PointerGetDatum(chunk)))->root;
    uint32 count = JsonContainerSize(source);
    const char *elements = (const char *)&source->children[count];
    uint32 end = 0;

    for (uint32 i = 0; i < count; i++)
    {
        JEntry entry = source->children[i];
        uint32 begin = is_aligned(entry) ? INTALIGN(end) : end;

        JBE_ADVANCE_OFFSET(end, entry);
        write_entry(writer, entry & JENTRY_TYPEMASK, elements + begin, (int)(end - begin));
    }
}

static void
write_by_server(JsonbWriter *writer, FunctionCallInfo fcinfo, const Reader *reader)
{
    CallSite *site = call_site(fcinfo, 0);

    if (site->delegate == NULL)
    {
        MemoryContext previous = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
        FmgrInfo *to_jsonb = palloc(sizeof(FmgrInfo));

        prepare_polymorphic(to_jsonb, F_TO_JSONB, JSONBOID,
                            list_make1_oid(get_array_type(site->element.type.oid)));
        site->delegate = to_jsonb;
        MemoryContextSwitchTo(previous);
    }
    writer->to_jsonb = site->delegate;
    append_in_chunks(&writer->output, reader, write_chunk, writer);
}

/* NULL for what JSON has as a string, which NaN and the infinities are too. */
static inline Numeric
as_number(Oid type, Datum value)
{
    switch (type)
    {
        case INT2OID:
            return int64_to_numeric(DatumGetInt16(value));
        case INT4OID:
            return int64_to_numeric(DatumGetInt32(value));
        case INT8OID:
            return int64_to_numeric(DatumGetInt64(value));
        case NUMERICOID:
            if (numeric_is_nan(DatumGetNumeric(value)) || numeric_is_inf(DatumGetNumeric(value)))
                return NULL;
            return DatumGetNumeric(value);
        default:
            return NULL;
    }
}

static void
write_directly(JsonbWriter *writer, FunctionCallInfo fcinfo, const Reader *reader)
{
    Printer printer;

    arg_printer(fcinfo, &printer);
    for (int32 i = 0; i < reader->count; i++)
    {
        NullableDatum element = reader_element(reader, i);
        Numeric number = element.isnull ? NULL : as_number(printer.base_type, element.value);

        CHECK_FOR_INTERRUPTS();
        if (element.isnull)
            write_entry(writer, JENTRY_ISNULL, "", 0);
        else if (number != NULL)
            write_entry(writer, JENTRY_ISNUMERIC, (const char *)number, (int)VARSIZE(number));
        else
        {
            Printed string = print_element(&printer, element.value);

            write_entry(writer, JENTRY_ISSTRING, string.text, string.length);
        }
        if (number != NULL && printer.base_type != NUMERICOID)
            pfree(number);
    }
}

SQL_FUNCTION(exparray_to_jsonb)
{
    Oid type = call_site(fcinfo, 0)->element.base_type;
    Reader reader;
    JsonbWriter writer;

    check_stack_depth();
    arg_reader(fcinfo, 0, &reader);
    writer_start(&writer, reader.count);
    if (type == INT2OID || type == INT4OID || type == INT8OID || type == NUMERICOID ||
        type == TEXTOID || type == VARCHAROID || type == UUIDOID || type == BYTEAOID)
        write_directly(&writer, fcinfo, &reader);
    else
        write_by_server(&writer, fcinfo, &reader);
    reader_close(&reader);
    PG_RETURN_POINTER(pq_endtypsend(&writer.output));
}
