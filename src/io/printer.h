/* The text of an element. Strings, integers and uuids need no call and no allocation. */
#ifndef EXPARRAY_ELEMENT_PRINTER_H
#define EXPARRAY_ELEMENT_PRINTER_H

#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "utils/builtins.h"
#include "utils/datetime.h"

#include "base/scratch.h"
#include "call/call_site.h"

typedef struct Printer
{
    Oid base_type;
    FmgrInfo *output;
    Scratch scratch;
    char room[MAXDATELEN + 1]; /* for an integer, a uuid or a date */
} Printer;

/* Lasts until the next element is printed. The text of a string is not terminated. */
typedef struct Printed
{
    const char *text;
    int length;
} Printed;

/* Once for the traits. The context lasts as long as they do. */
extern void prepare_printing(ElementTraits *element, MemoryContext context);

static inline void
printer_start(Printer *printer, const ElementTraits *element)
{
    /* The element's output function may be one of ours. */
    check_stack_depth();
    printer->base_type = element->base_type;
    printer->output = element->output;
    printer->scratch = scratch_start();
}

static inline void
printer_end(const Printer *printer)
{
    scratch_free(&printer->scratch);
}

static inline void
arg_printer(FunctionCallInfo fcinfo, Printer *printer)
{
    ElementTraits *element = &call_site(fcinfo, 0)->element;

    if (unlikely(element->output == NULL))
        prepare_printing(element, fcinfo->flinfo->fn_mcxt);
    printer_start(printer, element);
}

/* For a date or a timestamp, as JSON has it. */
extern Printed print_iso_date(Printer *printer, Datum value);

static inline bool
uuid_has_hyphen_before(int byte)
{
    return byte == 4 || byte == 6 || byte == 8 || byte == 10;
}

extern Printed print_uuid(Printer *printer, Datum value);
extern Printed print_by_function(Printer *printer, Datum value);

static inline Printed
print_element(Printer *printer, Datum value)
{
    switch (printer->base_type)
    {
        case TEXTOID:
        case VARCHAROID:
        case BPCHAROID:
            return (Printed){VARDATA(DatumGetPointer(value)),
                             (int)VARSIZE(DatumGetPointer(value)) - VARHDRSZ};
        case INT8OID:
            return (Printed){printer->room, pg_lltoa(DatumGetInt64(value), printer->room)};
        case INT4OID:
            return (Printed){printer->room, pg_ltoa(DatumGetInt32(value), printer->room)};
        case UUIDOID:
            return print_uuid(printer, value);
        default:
            return print_by_function(printer, value);
    }
}

/* appendBinaryStringInfoNT, inline. */
static inline void
append_bytes(StringInfo output, const char *bytes, int length)
{
    if (unlikely(length >= output->maxlen - output->len))
        enlargeStringInfo(output, length);
    memcpy(output->data + output->len, bytes, length);
    output->len += length;
}

#endif
