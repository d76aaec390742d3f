/* Casts to json and jsonb. The server converts the elements, a chunk of the array at a time. */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "libpq/pqformat.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/jsonb.h"
#include "utils/lsyscache.h"

#include "call/call_site.h"
#include "call/chunked_output.h"

static void
append_json_chunk(StringInfo output, ArrayType *chunk, bool is_first, void *arg)
{
    bool is_pretty = *(const bool *)arg;
    const text *json = DatumGetTextP(
        DirectFunctionCall2(array_to_json_pretty, PointerGetDatum(chunk), BoolGetDatum(is_pretty)));

    if (!is_first)
        appendStringInfoString(output, is_pretty ? ",\n " : ",");
    appendBinaryStringInfo(output, VARDATA(json) + 1, (int)VARSIZE(json) - VARHDRSZ - 2);
}

SQL_FUNCTION(exparray_to_json)
{
    bool is_pretty = PG_NARGS() == 2 && PG_GETARG_BOOL(1);
    Reader reader;
    StringInfoData output;

    check_stack_depth();
    arg_reader(fcinfo, 0, &reader);
    pq_begintypsend(&output);
    appendStringInfoChar(&output, '[');
    append_in_chunks(&output, &reader, append_json_chunk, &is_pretty);
    appendStringInfoChar(&output, ']');
    PG_RETURN_TEXT_P(pq_endtypsend(&output));
}

/* A jsonb array is a header, an entry for each element, and the elements. See utils/jsonb.h. */
typedef struct JsonbJoiner
{
    FmgrInfo to_jsonb;
    int32 joined;
    int elements_start;
} JsonbJoiner;

static void
check_jsonb_size(Size size)
{
    if (size - VARHDRSZ > JENTRY_OFFLENMASK)
        ereport(ERROR, (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                        errmsg("a jsonb array cannot exceed %d bytes", JENTRY_OFFLENMASK)));
}

static void
append_jsonb_chunk(StringInfo output, ArrayType *chunk, bool is_first, void *arg)
{
    JsonbJoiner *joiner = arg;
    const JsonbContainer *source =
        &DatumGetJsonbP(FunctionCall1(&joiner->to_jsonb, PointerGetDatum(chunk)))->root;
    uint32 count = JsonContainerSize(source);
    const char *elements = (const char *)&source->children[count];
    uint32 end = 0;

    for (uint32 i = 0; i < count; i++, joiner->joined++)
    {
        JEntry entry = source->children[i];
        uint32 begin = end;
        int start = output->len;

        JBE_ADVANCE_OFFSET(end, entry);

        /* These are aligned, and the padding before one counts as part of it. */
        if (JBE_ISNUMERIC(entry) || JBE_ISCONTAINER(entry))
        {
            begin = INTALIGN(begin);
            appendBinaryStringInfo(output, "\0\0\0", (int)INTALIGN(start) - start);
        }
        appendBinaryStringInfo(output, elements + begin, (int)(end - begin));
        check_jsonb_size(output->len);

        entry &= JENTRY_TYPEMASK;
        if (joiner->joined % JB_OFFSET_STRIDE == 0)
            entry |= JENTRY_HAS_OFF | (output->len - joiner->elements_start);
        else
            entry |= output->len - start;
        ((Jsonb *)output->data)->root.children[joiner->joined] = entry;
    }
}

SQL_FUNCTION(exparray_to_jsonb)
{
    Reader reader;
    JsonbJoiner joiner = {0};
    StringInfoData output;

    check_stack_depth();
    arg_reader(fcinfo, 0, &reader);
    joiner.elements_start = (int)(offsetof(Jsonb, root.children) + reader.count * sizeof(JEntry));
    check_jsonb_size(joiner.elements_start);
    prepare_polymorphic(&joiner.to_jsonb, F_TO_JSONB, JSONBOID,
                        list_make1_oid(get_array_type(arg_type(fcinfo, 0)->oid)));
    initStringInfo(&output);
    enlargeStringInfo(&output, joiner.elements_start);
    output.len = joiner.elements_start;
    ((Jsonb *)output.data)->root.header = reader.count | JB_FARRAY;
    append_in_chunks(&output, &reader, append_jsonb_chunk, &joiner);
    PG_RETURN_POINTER(pq_endtypsend(&output));
}
