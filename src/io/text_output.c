/* The text form, which is that of a built-in array, and the elements joined into a string. */
#include "postgres.h"

#include "libpq/pqformat.h"

#include "call/call_site.h"
#include "io/record_pen.h"

static inline bool
needs_quotes(Printed element, char delimiter)
{
    static const bool is_special[256] = {
        ['"'] = true,  ['\\'] = true, ['{'] = true,  ['}'] = true,  [' '] = true,
        ['\t'] = true, ['\n'] = true, ['\r'] = true, ['\v'] = true, ['\f'] = true,
    };

    for (int i = 0; i < element.length; i++)
        if (is_special[(unsigned char)element.text[i]] || element.text[i] == delimiter)
            return true;
    return element.length == 0 ||
           (element.length == 4 && pg_strncasecmp(element.text, "NULL", 4) == 0);
}

static void
append_quoted(StringInfo output, Printed element)
{
    int start = 0;

    append_bytes(output, "\"", 1);
    for (int i = 0; i < element.length; i++)
        if (element.text[i] == '"' || element.text[i] == '\\')
        {
            append_bytes(output, element.text + start, i - start);
            append_bytes(output, "\\", 1);
            start = i;
        }
    append_bytes(output, element.text + start, element.length - start);
    append_bytes(output, "\"", 1);
}

static inline Printed
print(Printer *printer, RecordPen *records, Datum value)
{
    return records != NULL ? print_record(records, value) : print_element(printer, value);
}

SQL_FUNCTION(exparray_out)
{
    const CallSite *site = call_site(fcinfo, 0);
    Oid type = site->element.base_type;
    bool is_never_quoted = type == INT4OID || type == INT8OID || type == UUIDOID;
    Printer printer;
    RecordPen *records;
    Reader reader;
    StringInfoData output;

    arg_printer(fcinfo, &printer);
    arg_reader(fcinfo, 0, &reader);
    records = record_pen_for(&site->element, &reader, false);
    initStringInfo(&output);
    if (reader.lower != 1)
        appendStringInfo(&output, "[%d:%d]=", reader.lower, reader.lower + (reader.count - 1));
    append_bytes(&output, "{", 1);
    for (int32 i = 0; i < reader.count; i++)
    {
        NullableDatum element = reader_element(&reader, i);
        Printed printed = {"NULL", 4};

        CHECK_FOR_INTERRUPTS();
        if (i > 0)
            append_bytes(&output, &site->element.delimiter, 1);
        if (!element.isnull)
            printed = print(&printer, records, element.value);
        if (!element.isnull && !is_never_quoted && needs_quotes(printed, site->element.delimiter))
            append_quoted(&output, printed);
        else
            append_bytes(&output, printed.text, printed.length);
    }
    appendStringInfoChar(&output, '}');
    record_pen_end(records);
    printer_end(&printer);
    reader_close(&reader);
    PG_RETURN_CSTRING(output.data);
}

static inline Printed
arg_string(FunctionCallInfo fcinfo, int argno)
{
    const text *string = PG_GETARG_TEXT_PP(argno);

    return (Printed){VARDATA_ANY(string), (int)VARSIZE_ANY_EXHDR(string)};
}

SQL_FUNCTION(exparray_to_string)
{
    Printer printer;
    RecordPen *records;
    Reader reader;
    Printed delimiter;
    Printed null_string = {NULL, 0};
    Printed before = {"", 0};
    StringInfoData result;

    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        PG_RETURN_NULL();
    arg_printer(fcinfo, &printer);
    delimiter = arg_string(fcinfo, 1);
    if (PG_NARGS() == 3 && !PG_ARGISNULL(2))
        null_string = arg_string(fcinfo, 2);
    arg_reader(fcinfo, 0, &reader);
    records = record_pen_for(&call_site(fcinfo, 0)->element, &reader, false);

    pq_begintypsend(&result);
    for (int32 i = 0; i < reader.count; i++)
    {
        NullableDatum element = reader_element(&reader, i);
        Printed printed = element.isnull ? null_string : print(&printer, records, element.value);

        CHECK_FOR_INTERRUPTS();
        if (printed.text == NULL)
            continue;
        append_bytes(&result, before.text, before.length);
        append_bytes(&result, printed.text, printed.length);
        before = delimiter;
    }
    record_pen_end(records);
    printer_end(&printer);
    reader_close(&reader);
    PG_RETURN_TEXT_P(pq_endtypsend(&result));
}
