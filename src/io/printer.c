#include "postgres.h"

#include "utils/lsyscache.h"

#include "io/printer.h"

void
printer_start(Printer *printer, ElementTraits *element, MemoryContext context)
{
    /* The element's function may be one of ours. */
    check_stack_depth();
    if (element->output == NULL)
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
    printer->base_type = element->base_type;
    printer->output = element->output;
    printer->allocated = NULL;
}

Printed
print_by_function(Printer *printer, Datum value)
{
    if (printer->allocated != NULL)
        pfree(printer->allocated);
    printer->allocated = OutputFunctionCall(printer->output, value);
    return (Printed){printer->allocated, (int)strlen(printer->allocated)};
}
