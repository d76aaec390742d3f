#include "postgres.h"

#include "utils/lsyscache.h"

#include "call/element_printer.h"

void
printer_start(Printer *printer, FunctionCallInfo fcinfo)
{
    CallSite *site = call_site(fcinfo, 0);

    /* The element's function may be one of ours. */
    check_stack_depth();
    if (site->delegate == NULL)
    {
        int16 length;
        bool by_value;
        char alignment;
        Oid parameter;
        Oid function;

        get_type_io_data(site->type.oid, IOFunc_output, &length, &by_value, &alignment,
                         &site->delimiter, &parameter, &function);
        call_site_delegate(fcinfo, site, function);
    }
    printer->base_type = site->base_type;
    printer->output = site->delegate;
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
