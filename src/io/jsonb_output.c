/*
 * The casts to jsonb. The server would first build a tree of some hundred bytes for each element,
 * so the result is written directly. Only the elements of types that we do not know go through the
 * server, a chunk at a time.
 *
 * Relies on the server: the stored layout of jsonb, and how many items its input can hold.
 */
#include "postgres.h"

#include "libpq/pqformat.h"
#include "utils/jsonb.h"

#include "io/chunked_output.h"
#include "io/record_pen.h"
#include "maps/sorted.h"

/* The layout allows more, but jsonb's input could not read such a value back from a dump. */
#define MOST_ELEMENTS (1 << 24)
#define MOST_FIELDS (1 << 23)

/*
 * A container is a header, an entry for each item, and the items. Those of an object are its keys,
 * and then its values. See utils/jsonb.h.
 */
typedef struct Container
{
    StringInfo output;
    int start; /* in the output, as is the next */
    int items_start;
    int32 written;
    Pen *item;
} Container;

static void write_array(StringInfo output, Pen *item, const Reader *reader);
static void write_object(StringInfo output, const Pen *pen, Datum map);

static inline void
check_jsonb_size(Size size)
{
    if (unlikely(size > JENTRY_OFFLENMASK + VARHDRSZ))
        ereport(ERROR, (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                        errmsg("a jsonb value cannot exceed %d bytes", JENTRY_OFFLENMASK)));
}

static void
check_item_count(int32 count, int32 most, const char *kind)
{
    if (count > most)
        ereport(ERROR, (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                        errmsg("a jsonb %s cannot have more than %d items", kind, most),
                        errhint("Cast to json instead.")));
}

/* Numbers and containers are aligned, and the padding before one counts as part of it. */
static inline bool
is_aligned(JEntry entry)
{
    return JBE_ISNUMERIC(entry) || JBE_ISCONTAINER(entry);
}

static inline void
align_output(StringInfo output)
{
    if (output->len != (int)INTALIGN(output->len))
        append_bytes(output, "\0\0\0", (int)INTALIGN(output->len) - output->len);
}

static Container
container_start(StringInfo output, uint32 header, int32 entries, Pen *item)
{
    int size = (int)(offsetof(JsonbContainer, children) + entries * sizeof(JEntry));
    int start;

    align_output(output);
    start = output->len;
    check_jsonb_size((Size)start + size);
    if (size >= output->maxlen - output->len)
        enlargeStringInfo(output, size);
    output->len += size;
    ((JsonbContainer *)(output->data + start))->header = header;
    return (Container){output, start, output->len, 0, item};
}

/* The item is what has been written from start on. */
static pg_attribute_always_inline void
end_item(Container *container, JEntry kind, int start)
{
    StringInfo output = container->output;

    check_jsonb_size(output->len);
    if (container->written % JB_OFFSET_STRIDE == 0)
        kind |= JENTRY_HAS_OFF | (output->len - container->items_start);
    else
        kind |= output->len - start;
    ((JsonbContainer *)(output->data + container->start))->children[container->written++] = kind;
}

static pg_attribute_always_inline void
write_item(Container *container, JEntry kind, const void *bytes, int length)
{
    int start = container->output->len;

    if (is_aligned(kind))
        align_output(container->output);
    append_bytes(container->output, bytes, length);
    end_item(container, kind, start);
}

/* A scalar is stored as an array of one item too. */
static void
copy_items(Container *container, const JsonbContainer *source)
{
    uint32 count = JsonContainerSize(source);
    const char *items = (const char *)&source->children[count];
    uint32 end = 0;

    for (uint32 i = 0; i < count; i++)
    {
        JEntry entry = source->children[i];
        uint32 begin = is_aligned(entry) ? INTALIGN(end) : end;

        JBE_ADVANCE_OFFSET(end, entry);
        write_item(container, entry & JENTRY_TYPEMASK, items + begin, (int)(end - begin));
    }
}

static void
write_chunk(StringInfo output, ArrayType *chunk, bool is_first, void *arg)
{
    Container *container = arg;
    Datum jsonb = call_out_1(&container->item->to_jsonb, InvalidOid, PointerGetDatum(chunk));

    copy_items(container, &DatumGetJsonbP(jsonb)->root);
}

/* NULL for NaN and the infinities, which JSON has as strings. */
static inline Numeric
as_number(Printer *printer, Datum value)
{
    Printed text;

    switch (printer->base_type)
    {
        case INT2OID:
            return int64_to_numeric(DatumGetInt16(value));
        case INT4OID:
            return int64_to_numeric(DatumGetInt32(value));
        case INT8OID:
            return int64_to_numeric(DatumGetInt64(value));
        case NUMERICOID:
            break;
        default:
            text = print_by_function(printer, value);
            if (!is_finite_number(text))
                return NULL;
            value = DirectFunctionCall3(numeric_in, CStringGetDatum(text.text),
                                        ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
    }
    if (numeric_is_nan(DatumGetNumeric(value)) || numeric_is_inf(DatumGetNumeric(value)))
        return NULL;
    return DatumGetNumeric(value);
}

static inline bool
write_number(Container *container, Printer *printer, Datum value)
{
    Numeric number = as_number(printer, value);

    if (number == NULL)
        return false;
    write_item(container, JENTRY_ISNUMERIC, number, (int)VARSIZE(number));
    if (printer->base_type != NUMERICOID)
        pfree(number);
    return true;
}

static void
write_jsonb(Container *container, const Jsonb *jsonb)
{
    if (JsonContainerIsScalar(&jsonb->root))
        copy_items(container, &jsonb->root);
    else
        write_item(container, JENTRY_ISCONTAINER, &jsonb->root, (int)VARSIZE(jsonb) - VARHDRSZ);
}

static void
write_collection(Container *container, Scratch *scratch, Datum value)
{
    Pen *pen = container->item;
    int start = container->output->len;
    Reader reader;

    scratch_enter(scratch);
    if (pen->style == AS_OBJECT)
        write_object(container->output, pen, value);
    else
    {
        reader_open(&reader, value, &pen->item->element.type);
        write_array(container->output, pen->item, &reader);
    }
    scratch_leave(scratch);
    end_item(container, JENTRY_ISCONTAINER, start);
}

/* Returns false, having written nothing, for a value that JSON has as a string. */
static inline bool
write_unless_string(Container *container, Style style, Printer *printer, Datum value)
{
    if (style == AS_STRING || style == AS_DATE)
        return false;
    if (style == AS_NUMBER)
        return write_number(container, printer, value);
    if (style == AS_BOOLEAN)
        write_item(container, DatumGetBool(value) ? JENTRY_ISBOOL_TRUE : JENTRY_ISBOOL_FALSE, "",
                   0);
    else if (style == AS_JSON)
        write_jsonb(container, DatumGetJsonbP(value));
    else
        write_collection(container, &printer->scratch, value);
    return true;
}

static pg_attribute_always_inline void
write_element(Container *container, Printer *printer, NullableDatum element)
{
    if (element.isnull)
        write_item(container, JENTRY_ISNULL, "", 0);
    else if (!write_unless_string(container, container->item->style, printer, element.value))
    {
        Printed string = print_scalar(container->item, printer, element.value);

        write_item(container, JENTRY_ISSTRING, string.text, string.length);
    }
}

/* jsonb has the shorter keys first. */
static inline int
compare_as_keys(Printed left, Printed right)
{
    if (left.length != right.length)
        return left.length - right.length;
    return memcmp(left.text, right.text, left.length);
}

static int
compare_parts(const void *left, const void *right)
{
    return compare_as_keys(((const RecordPart *)left)->name, ((const RecordPart *)right)->name);
}

static void
write_record(Container *container, RecordPen *pen, Datum record)
{
    int start = container->output->len;
    Container object =
        container_start(container->output, pen->count | JB_FOBJECT, 2 * pen->count, NULL);

    for (int i = 0; i < pen->count; i++)
        write_item(&object, JENTRY_ISSTRING, pen->parts[i].name.text, pen->parts[i].name.length);
    take_record(pen, record);
    for (int i = 0; i < pen->count; i++)
    {
        object.item = pen->parts[i].pen;
        write_element(&object, &pen->printer, take_part(pen, &pen->parts[i]));
    }
    end_item(container, JENTRY_ISCONTAINER, start);
}

static void
write_elements(Container *container, const Reader *reader)
{
    Pen *pen = container->item;
    RecordPen *records =
        pen->style == BY_SERVER ? record_pen_for(&pen->element, reader, true) : NULL;
    Printer printer;

    printer_start(&printer, &pen->element);
    if (records != NULL)
        qsort(records->parts, records->count, sizeof(RecordPart), compare_parts);
    else if (pen->style == BY_SERVER || pen->element.base_type == JSONOID)
    {
        append_in_chunks(container->output, reader, write_chunk, container);
        return;
    }
    for (int32 i = 0; i < reader->count; i++)
    {
        NullableDatum element = reader_element(reader, i);

        CHECK_FOR_INTERRUPTS();
        if (records != NULL && !element.isnull)
            write_record(container, records, element.value);
        else
            write_element(container, &printer, element);
    }
    record_pen_end(records);
    printer_end(&printer);
}

static void
write_array(StringInfo output, Pen *item, const Reader *reader)
{
    Container array;

    check_item_count(reader->count, MOST_ELEMENTS, "array");
    array = container_start(output, reader->count | JB_FARRAY, reader->count, item);
    write_elements(&array, reader);
}

/* The text of a map's key. */
typedef struct JsonField
{
    int offset; /* in the texts of all the keys */
    int length;
    int32 index; /* of its entry */
} JsonField;

static inline int
compare_names(const JsonField *left, const JsonField *right, const char *names)
{
    return compare_as_keys((Printed){names + left->offset, left->length},
                           (Printed){names + right->offset, right->length});
}

static inline int
compare_stably(const JsonField *left, const JsonField *right, const char *names)
{
    int order = compare_names(left, right, names);

    return order != 0 ? order : left->index - right->index;
}

#define ST_SORT sort_fields
#define ST_ELEMENT_TYPE JsonField
#define ST_COMPARE(left, right, names) compare_stably(left, right, names)
#define ST_COMPARE_ARG_TYPE char
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

/* In jsonb's order. Keys that differ can print alike, as rounded floats do; then the last wins. */
static int32
make_fields(Pen *key, const View *keys, StringInfo names, JsonField *fields)
{
    int32 count = keys->totals.count;
    int32 kept = 0;
    Printer printer;

    printer_start(&printer, &key->element);
    for (int32 i = 0; i < count; i++)
    {
        Printed name = print_scalar(key, &printer, view_value(keys, i));

        CHECK_FOR_INTERRUPTS();
        check_jsonb_size((Size)names->len + name.length);
        fields[i] = (JsonField){names->len, name.length, i};
        append_bytes(names, name.text, name.length);
    }
    printer_end(&printer);
    sort_fields(fields, count, names->data);
    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        if (i + 1 == count || compare_names(&fields[i], &fields[i + 1], names->data) != 0)
            fields[kept++] = fields[i];
    }
    return kept;
}

static void
write_object(StringInfo output, const Pen *pen, Datum map)
{
    Entries entries = sorted_entries(map, pen->map);
    int32 count = entries.keys.totals.count;
    StringInfoData names;
    JsonField *fields;
    int32 *order;
    Container object;
    Reader values;

    check_item_count(count, MOST_FIELDS, "object");
    fields = allocate(count * sizeof(JsonField));
    order = allocate(count * sizeof(int32));
    initStringInfo(&names);
    count = make_fields(pen->key, &entries.keys, &names, fields);
    object = container_start(output, count | JB_FOBJECT, 2 * count, pen->item);
    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        write_item(&object, JENTRY_ISSTRING, names.data + fields[i].offset, fields[i].length);
        order[i] = fields[i].index;
    }
    pfree(names.data);
    pfree(fields);
    reader_open_view(&values, view_pick(&entries.values, order, count));
    write_elements(&object, &values);
}

SQL_FUNCTION(exparray_to_jsonb)
{
    Reader reader;
    StringInfoData output;

    arg_reader(fcinfo, 0, &reader);
    pq_begintypsend(&output);
    write_array(&output, arg_pen(fcinfo, false)->item, &reader);
    reader_close(&reader);
    PG_RETURN_POINTER(pq_endtypsend(&output));
}

SQL_FUNCTION(expmap_to_jsonb)
{
    StringInfoData output;

    pq_begintypsend(&output);
    write_object(&output, arg_pen(fcinfo, false), PG_GETARG_DATUM(0));
    PG_RETURN_POINTER(pq_endtypsend(&output));
}
