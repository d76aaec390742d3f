/*
 * A map as a JSON object. The text form loses nothing. The casts write each value as to_json does,
 * which is what a reader of JSON expects.
 */
#include "postgres.h"

#include "common/jsonapi.h"
#include "utils/fmgroids.h"
#include "utils/json.h"

#include "base/polymorphic.h"
#include "maps/arguments.h"
#include "io/json_wrapper.h"
#include "io/printer.h"

typedef enum Style
{
    AS_STRING,
    AS_BOOLEAN,
    AS_NUMBER,
    AS_JSON,
    AS_LIST,
    BY_SERVER
} Style;

/* How to write the keys, the values, or the elements of the values. */
typedef struct Pen
{
    Style style;
    ElementTraits element;
    Printer printer;
    struct Pen *inner; /* for AS_LIST */
    bool is_in_list;
    FmgrInfo to_json; /* for BY_SERVER */
} Pen;

static Pen *
pen_for(Oid type, Style style)
{
    Pen *pen = palloc0(sizeof(Pen));

    pen->style = style;
    pen->element = element_traits(type);
    printer_start(&pen->printer, &pen->element, CurrentMemoryContext);
    if (style == BY_SERVER)
        prepare_polymorphic(&pen->to_json, F_TO_JSON, JSONOID, list_make1_oid(type));
    return pen;
}

static Pen *
lossless_pen(Oid type)
{
    Pen *pen = pen_for(type, AS_STRING);
    Oid base = pen->element.base_type;
    Oid element = exparray_element_of(base);

    if (base == BOOLOID)
        pen->style = AS_BOOLEAN;
    else if (base == JSONOID || base == JSONBOID)
        pen->style = AS_JSON;
    else if (base == INT2OID || base == INT4OID || base == INT8OID || base == NUMERICOID ||
             base == FLOAT4OID || base == FLOAT8OID)
        pen->style = AS_NUMBER;
    else if (OidIsValid(element))
    {
        pen->inner = lossless_pen(element);
        pen->inner->is_in_list = true;
        pen->style = pen->inner->style == AS_JSON ? AS_STRING : AS_LIST;
    }
    return pen;
}

static void write_element(StringInfo output, Pen *pen, NullableDatum element);

/* Returns false, having done nothing, if the bounds would be lost. */
static bool
write_list(StringInfo output, Pen *inner, Datum array)
{
    Reader reader;

    reader_open(&reader, array, &inner->element.type);
    if (reader.lower != 1)
        return false;
    appendStringInfoChar(output, '[');
    for (int32 i = 0; i < reader.count; i++)
    {
        if (i > 0)
            appendStringInfoString(output, ", ");
        write_element(output, inner, reader_element(&reader, i));
    }
    appendStringInfoChar(output, ']');
    return true;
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

/* A list is read through jsonb, which has no -0. */
static bool
is_plain_number(const Pen *pen, const char *text)
{
    return IsValidJsonNumber(text, (int)strlen(text)) &&
           !(pen->is_in_list && strcmp(text, "-0") == 0);
}

static void
write_printed(StringInfo output, Pen *pen, Datum value)
{
    Printed printed = print_element(&pen->printer, value);
    char *text = pnstrdup(printed.text, printed.length);

    if (pen->style == AS_JSON && needs_wrapper(pen, text))
    {
        appendStringInfoString(output, "{" JSON_WRAPPER_KEY ": ");
        escape_json(output, text);
        appendStringInfoChar(output, '}');
    }
    else if (pen->style == AS_JSON || (pen->style == AS_NUMBER && is_plain_number(pen, text)))
        appendBinaryStringInfo(output, text, printed.length);
    else
        escape_json(output, text);
    pfree(text);
}

static void
write_element(StringInfo output, Pen *pen, NullableDatum element)
{
    CHECK_FOR_INTERRUPTS();
    if (element.isnull)
        appendStringInfoString(output, "null");
    else if (pen->style == AS_BOOLEAN)
        appendStringInfoString(output, DatumGetBool(element.value) ? "true" : "false");
    else if (pen->style == BY_SERVER)
    {
        const text *json = DatumGetTextP(FunctionCall1(&pen->to_json, element.value));

        appendBinaryStringInfo(output, VARDATA(json), (int)VARSIZE(json) - VARHDRSZ);
    }
    else if (pen->style != AS_LIST || !write_list(output, pen->inner, element.value))
        write_printed(output, pen, element.value);
}

static char *
write_object(const Entries *entries, Pen *key, Pen *value)
{
    StringInfoData output;

    initStringInfo(&output);
    appendStringInfoChar(&output, '{');
    for (int32 i = 0; i < entries->keys.totals.count; i++)
    {
        if (i > 0)
            appendStringInfoString(&output, ", ");
        write_element(&output, key, view_element(&entries->keys, i));
        appendStringInfoString(&output, ": ");
        write_element(&output, value, view_element(&entries->values, i));
    }
    appendStringInfoChar(&output, '}');
    return output.data;
}

SQL_FUNCTION(expmap_out)
{
    const MapType *type = &arg_map_traits(fcinfo)->type;
    Entries entries = arg_entries(fcinfo, 0);

    PG_RETURN_CSTRING(
        write_object(&entries, pen_for(type->key.oid, AS_STRING), lossless_pen(type->value.oid)));
}

/* JSON has its dates in ISO 8601, whatever DateStyle says. */
static char *
as_json(FunctionCallInfo fcinfo)
{
    const MapTraits *traits = arg_map_traits(fcinfo);
    Oid key = traits->key.base_type;
    bool is_date = key == DATEOID || key == TIMESTAMPOID || key == TIMESTAMPTZOID;
    Entries entries = arg_entries(fcinfo, 0);

    return write_object(&entries, pen_for(key, is_date ? BY_SERVER : AS_STRING),
                        pen_for(traits->type.value.oid, BY_SERVER));
}

SQL_FUNCTION(expmap_to_json)
{
    return CStringGetTextDatum(as_json(fcinfo));
}

SQL_FUNCTION(expmap_to_jsonb)
{
    return DirectFunctionCall1(jsonb_in, CStringGetDatum(as_json(fcinfo)));
}
