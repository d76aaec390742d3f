/* The cast to json. The server converts the elements, a chunk of the array at a time. */
#include "postgres.h"

#include "libpq/pqformat.h"
#include "utils/builtins.h"

#include "call/call_site.h"
#include "io/chunked_output.h"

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
