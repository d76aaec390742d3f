/* The text of an element. Strings and integers need no call and no allocation. */
#ifndef EXPARRAY_ELEMENT_PRINTER_H
#define EXPARRAY_ELEMENT_PRINTER_H

#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "utils/builtins.h"

#include "call/call_site.h"

typedef struct Printer
{
    Oid base_type;
    FmgrInfo *output;
    char *allocated;
    char digits[MAXINT8LEN + 1];
} Printer;

/* Not terminated. It lasts until the next element is printed. */
typedef struct Printed
{
    const char *text;
    int length;
} Printed;

/* The context lasts as long as the traits. */
extern void printer_start(Printer *printer, ElementTraits *element, MemoryContext context);

static inline void
arg_printer(FunctionCallInfo fcinfo, Printer *printer)
{
    printer_start(printer, &call_site(fcinfo, 0)->element, fcinfo->flinfo->fn_mcxt);
}

extern Printed print_by_function(Printer *printer, Datum value);

static inline Printed
print_element(Printer *printer, Datum value)
{
    switch (printer->base_type)
    {
        case TEXTOID:
        case VARCHAROID:
            return (Printed){VARDATA(DatumGetPointer(value)),
                             (int)VARSIZE(DatumGetPointer(value)) - VARHDRSZ};
        case INT8OID:
            return (Printed){printer->digits, pg_lltoa(DatumGetInt64(value), printer->digits)};
        case INT4OID:
            return (Printed){printer->digits, pg_ltoa(DatumGetInt32(value), printer->digits)};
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
