#include "postgres.h"

#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"

#include "io/record_pen.h"

/* Making a pen takes about as long as it saves on this many records. */
#define FEWEST_RECORDS 8

/* A record that is older than a field, or has one compressed, would need memory. */
static bool
is_at_hand(const Fields *fields, Datum record)
{
    FieldWalk walk;

    if (!is_walkable(fields, record))
        return false;
    walk = walk_of(record);
    for (int i = 0; i < fields->count; i++)
    {
        NullableDatum value = walk_next(&walk, fields, i);

        if (!value.isnull && !has_bytes_at_hand(&fields->each[i], value.value))
            return false;
    }
    return true;
}

static bool
all_are_at_hand(const Fields *fields, const Reader *reader)
{
    for (int32 i = 0; i < reader->count; i++)
    {
        NullableDatum element = reader_element(reader, i);

        CHECK_FOR_INTERRUPTS();
        if (!element.isnull && !is_at_hand(fields, element.value))
            return false;
    }
    return true;
}

/* JSON has an enum as a string, unless it has a cast. Only the server makes jsonb of json. */
static bool
suits_json(Pen *part)
{
    Oid type = part->element.base_type;
    Oid function;

    if (part->style == BY_SERVER && type_is_enum(type) &&
        find_coercion_pathway(JSONOID, type, COERCION_EXPLICIT, &function) != COERCION_PATH_FUNC)
        part->style = AS_STRING;
    return part->style != BY_SERVER && type != JSONOID;
}

static bool
add_parts(RecordPen *pen, bool is_json)
{
    TupleDesc columns = lookup_rowtype_tupdesc(pen->fields->type, -1);
    bool suits = columns->natts == pen->fields->count;

    for (int i = 0; suits && i < columns->natts; i++)
    {
        const Field *field = &pen->fields->each[i];
        const char *name = NameStr(TupleDescAttr(columns, i)->attname);
        RecordPart *part = &pen->parts[pen->count];

        if (field->kind == FIELD_DROPPED)
            continue;
        *part = (RecordPart){
            i, {pstrdup(name), (int)strlen(name)}, scalar_pen(field->operators->type_id, false)};
        pen->count++;
        suits = !is_json || suits_json(part->pen);
    }
    ReleaseTupleDesc(columns);
    return suits;
}

RecordPen *
record_pen_for(const ElementTraits *element, const Reader *reader, bool is_json)
{
    const Fields *fields;
    RecordPen *pen;

    if (reader->count < FEWEST_RECORDS || !element_is_varlena(&element->type) ||
        element->base_type == TEXTOID || get_typtype(element->base_type) != TYPTYPE_COMPOSITE)
        return NULL;
    fields = fields_of(element->base_type, false);
    pen = palloc0(offsetof(RecordPen, parts) + fields->count * sizeof(RecordPart));
    pen->fields = fields;
    if (!add_parts(pen, is_json) || !all_are_at_hand(fields, reader))
        return NULL;
    pen->values = palloc(fields->count * sizeof(NullableDatum));
    initStringInfo(&pen->text);
    printer_start(&pen->printer, element);
    return pen;
}

void
record_pen_end(RecordPen *pen)
{
    if (pen != NULL)
        printer_end(&pen->printer);
}

void
take_record(RecordPen *pen, Datum record)
{
    FieldWalk walk = walk_of(record);

    for (int i = 0; i < pen->fields->count; i++)
        pen->values[i] = walk_next(&walk, pen->fields, i);
}

/* Whether a byte above ASCII is a space depends on the locale, for the server too. */
static void
append_field(StringInfo output, Printed field)
{
    static const bool is_special[256] = {
        ['"'] = true, ['\\'] = true, ['('] = true, [')'] = true, [','] = true};
    bool needs_quotes = field.length == 0;
    int start = 0;

    for (int i = 0; i < field.length; i++)
        needs_quotes |=
            is_special[(unsigned char)field.text[i]] | (isspace((unsigned char)field.text[i]) != 0);
    if (!needs_quotes)
    {
        append_bytes(output, field.text, field.length);
        return;
    }
    append_bytes(output, "\"", 1);
    for (int i = 0; i < field.length; i++)
        if (field.text[i] == '"' || field.text[i] == '\\')
        {
            /* The next run starts with it again, which doubles it. */
            append_bytes(output, field.text + start, i + 1 - start);
            start = i;
        }
    append_bytes(output, field.text + start, field.length - start);
    append_bytes(output, "\"", 1);
}

Printed
print_record(RecordPen *pen, Datum record)
{
    take_record(pen, record);
    pen->text.len = 0;
    append_bytes(&pen->text, "(", 1);
    for (int i = 0; i < pen->count; i++)
    {
        NullableDatum part = take_part(pen, &pen->parts[i]);

        if (i > 0)
            append_bytes(&pen->text, ",", 1);
        if (!part.isnull)
            append_field(&pen->text, print_element(&pen->printer, part.value));
    }
    append_bytes(&pen->text, ")", 1);
    return (Printed){pen->text.data, pen->text.len};
}
