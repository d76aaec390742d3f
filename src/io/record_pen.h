/*
 * Writes composites field by field, as the server would. It would look the type up, take the value
 * apart and allocate for each one. A pen is made for one array, so no change of the type finds it.
 */
#ifndef EXPARRAY_RECORD_PEN_H
#define EXPARRAY_RECORD_PEN_H

#include "io/json_pen.h"

typedef struct RecordPart
{
    int number; /* among the fields, with the dropped ones */
    Printed name;
    Pen *pen;
} RecordPart;

typedef struct RecordPen
{
    const Fields *fields;
    NullableDatum *values; /* of the record in hand, by their numbers */
    Printer printer;
    ShortCopy room;
    StringInfoData text;
    int count;
    RecordPart parts[FLEXIBLE_ARRAY_MEMBER];
} RecordPen;

/*
 * NULL if the elements are left to the server: they are no composites, are too few to repay a pen,
 * or have something unusual.
 */
extern RecordPen *record_pen_for(const ElementTraits *element, const Reader *reader, bool is_json);
extern void record_pen_end(RecordPen *pen);

extern void take_record(RecordPen *pen, Datum record);

/* A field of the record that was taken. It lasts until the next, and the pen's printer is for it.
 */
static inline NullableDatum
take_part(RecordPen *pen, const RecordPart *part)
{
    const ElementTraits *element = &part->pen->element;

    pen->printer.base_type = element->base_type;
    pen->printer.output = element->output;
    return unpacked(&element->type, pen->values[part->number], &pen->room);
}

/* As record_out. It lasts until the next. */
extern Printed print_record(RecordPen *pen, Datum record);

#endif
