#include "postgres.h"

#include "utils/json.h"
#include "utils/lsyscache.h"

#include "io/printer.h"

void
prepare_printing(ElementTraits *element, MemoryContext context)
{
    FmgrInfo *output = MemoryContextAlloc(context, sizeof(FmgrInfo));
    int16 length;
    bool by_value;
    char alignment;
    Oid parameter;
    Oid function;

    get_type_io_data(element->type.oid, IOFunc_output, &length, &by_value, &alignment,
                     &element->delimiter, &parameter, &function);
    fmgr_info_cxt(function, output, context);
    element->output = output;
}

Printed
print_by_function(Printer *printer, Datum value)
{
    const char *text;

    scratch_enter(&printer->scratch);
    text = OutputFunctionCall(printer->output, value);
    scratch_leave(&printer->scratch);
    return (Printed){text, (int)strlen(text)};
}

Printed
print_iso_date(Printer *printer, Datum value)
{
    JsonEncodeDateTime(printer->room, value, printer->base_type, NULL);
    return (Printed){printer->room, (int)strlen(printer->room)};
}

Printed
print_uuid(Printer *printer, Datum value)
{
    const uint8 *bytes = DatumGetUUIDP(value)->data;
    char *next = printer->room;

    for (int i = 0; i < UUID_LEN; i++)
    {
        if (uuid_has_hyphen_before(i))
            *next++ = '-';
        *next++ = "0123456789abcdef"[bytes[i] >> 4];
        *next++ = "0123456789abcdef"[bytes[i] & 0xF];
    }
    *next = '\0';
    return (Printed){printer->room, (int)(next - printer->room)};
}
