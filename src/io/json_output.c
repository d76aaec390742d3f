/*
 * The casts to json, which write what to_json does, and the text form of a map, which is a JSON
 * object that loses nothing.
 */
#include "postgres.h"

#include "libpq/pqformat.h"
#include "utils/json.h"

#include "io/chunked_output.h"
#include "io/json_wrapper.h"
#include "io/record_pen.h"
#include "maps/sorted.h"

#define PRETTY_SEPARATOR ",\n "

static void write_element(StringInfo output, Pen *pen, Printer *printer, NullableDatum element);

/* Most strings have nothing to escape, and then need no terminated copy for escape_json. */
static void
write_string(StringInfo output, Printed string)
{
    bool has_special = false;
    char *terminated;

    for (int i = 0; i < string.length; i++)
        has_special |=
            (unsigned char)string.text[i] < ' ' || string.text[i] == '"' || string.text[i] == '\\';
    if (!has_special)
    {
        append_bytes(output, "\"", 1);
        append_bytes(output, string.text, string.length);
        append_bytes(output, "\"", 1);
        return;
    }
    terminated = pnstrdup(string.text, string.length);
    escape_json(output, terminated);
    pfree(terminated);
}

/* json keeps the spaces around it, and escapes that the parser would refuse. */
static bool
needs_wrapper(const Pen *pen, const char *json)
{
    return strcmp(json, "null") == 0 || starts_as_wrapper(json) ||
           (pen->element.base_type == JSONOID &&
            (strspn(json, JSON_SPACES) > 0 || strspn(json + strlen(json) - 1, JSON_SPACES) > 0 ||
             strstr(json, "\\u") != NULL));
}

static void
write_scalar(StringInfo output, const Pen *pen, Printer *printer, Datum value)
{
    Printed printed = print_scalar(pen, printer, value);

    if (pen->style == AS_JSON && pen->is_lossless && needs_wrapper(pen, printed.text))
    {
        appendStringInfoString(output, "{" JSON_WRAPPER_KEY ": ");
        write_string(output, printed);
        appendStringInfoChar(output, '}');
    }
    else if (pen->style == AS_JSON || (pen->style == AS_NUMBER && is_finite_number(printed)))
        append_bytes(output, printed.text, printed.length);
    else
        write_string(output, printed);
}

static void
append_json_chunk(StringInfo output, ArrayType *chunk, bool is_first, void *arg)
{
    bool is_pretty = *(const bool *)arg;
    const text *json = DatumGetTextP(
        DirectFunctionCall2(array_to_json_pretty, PointerGetDatum(chunk), BoolGetDatum(is_pretty)));

    if (!is_first)
        appendStringInfoString(output, is_pretty ? PRETTY_SEPARATOR : ",");
    appendBinaryStringInfo(output, VARDATA(json) + 1, (int)VARSIZE(json) - VARHDRSZ - 2);
}

static void
write_record(StringInfo output, RecordPen *pen, Datum record)
{
    take_record(pen, record);
    append_bytes(output, "{", 1);
    for (int i = 0; i < pen->count; i++)
    {
        const RecordPart *part = &pen->parts[i];

        if (i > 0)
            append_bytes(output, ",", 1);
        write_string(output, part->name);
        append_bytes(output, ":", 1);
        write_element(output, part->pen, &pen->printer, take_part(pen, part));
    }
    append_bytes(output, "}", 1);
}

static void
write_list(StringInfo output, Pen *item, const Reader *reader, bool is_pretty)
{
    const char *separator = is_pretty ? PRETTY_SEPARATOR : item->is_lossless ? ", " : ",";
    int separator_length = (int)strlen(separator);
    RecordPen *records =
        item->style == BY_SERVER ? record_pen_for(&item->element, reader, true) : NULL;
    Printer printer;

    printer_start(&printer, &item->element);
    append_bytes(output, "[", 1);
    if (item->style == BY_SERVER && records == NULL)
        append_in_chunks(output, reader, append_json_chunk, &is_pretty);
    else
        for (int32 i = 0; i < reader->count; i++)
        {
            NullableDatum element = reader_element(reader, i);

            CHECK_FOR_INTERRUPTS();
            if (i > 0)
                append_bytes(output, separator, separator_length);
            if (records != NULL && !element.isnull)
                write_record(output, records, element.value);
            else
                write_element(output, item, &printer, element);
        }
    appendStringInfoChar(output, ']');
    record_pen_end(records);
    printer_end(&printer);
}

static void
write_object(StringInfo output, const Pen *pen, Datum map)
{
    Entries entries = sorted_entries(map, pen->map);
    Printer key;
    Printer value;

    printer_start(&key, &pen->key->element);
    printer_start(&value, &pen->item->element);
    append_bytes(output, "{", 1);
    for (int32 i = 0; i < entries.keys.totals.count; i++)
    {
        if (i > 0)
            append_bytes(output, ", ", 2);
        write_string(output, print_scalar(pen->key, &key, view_value(&entries.keys, i)));
        append_bytes(output, ": ", 2);
        write_element(output, pen->item, &value, view_element(&entries.values, i));
    }
    appendStringInfoChar(output, '}');
    printer_end(&key);
    printer_end(&value);
}

/* Returns false, having written nothing, if the text form would lose a lower bound. */
static bool
write_container(StringInfo output, Pen *pen, Datum value)
{
    if (pen->style == AS_LIST)
    {
        Reader reader;

        reader_open(&reader, value, &pen->item->element.type);
        if (pen->is_lossless && reader.lower != 1)
            return false;
        write_list(output, pen->item, &reader, false);
    }
    else if (pen->style == AS_OBJECT)
        write_object(output, pen, value);
    else
    {
        const text *json = DatumGetTextP(call_out_1(&pen->to_json, InvalidOid, value));

        appendBinaryStringInfo(output, VARDATA(json), (int)VARSIZE(json) - VARHDRSZ);
    }
    return true;
}

static void
write_element(StringInfo output, Pen *pen, Printer *printer, NullableDatum element)
{
    bool is_written = false;

    CHECK_FOR_INTERRUPTS();
    if (element.isnull || pen->style == AS_BOOLEAN)
    {
        appendStringInfoString(output, element.isnull                ? "null"
                                       : DatumGetBool(element.value) ? "true"
                                                                     : "false");
        return;
    }
    if (pen->style == AS_LIST || pen->style == AS_OBJECT || pen->style == BY_SERVER)
    {
        scratch_enter(&printer->scratch);
        is_written = write_container(output, pen, element.value);
        scratch_leave(&printer->scratch);
    }
    if (!is_written)
        write_scalar(output, pen, printer, element.value);
}

SQL_FUNCTION(exparray_to_json)
{
    Reader reader;
    StringInfoData output;

    arg_reader(fcinfo, 0, &reader);
    pq_begintypsend(&output);
    write_list(&output, arg_pen(fcinfo, false)->item, &reader,
               PG_NARGS() == 2 && PG_GETARG_BOOL(1));
    reader_close(&reader);
    PG_RETURN_TEXT_P(pq_endtypsend(&output));
}

SQL_FUNCTION(expmap_to_json)
{
    StringInfoData output;

    pq_begintypsend(&output);
    write_object(&output, arg_pen(fcinfo, false), PG_GETARG_DATUM(0));
    PG_RETURN_TEXT_P(pq_endtypsend(&output));
}

SQL_FUNCTION(expmap_out)
{
    StringInfoData output;

    initStringInfo(&output);
    write_object(&output, arg_pen(fcinfo, true), PG_GETARG_DATUM(0));
    PG_RETURN_CSTRING(output.data);
}
