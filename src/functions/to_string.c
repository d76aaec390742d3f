/* Joins the elements into text. */
#include "postgres.h"

#include "libpq/pqformat.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "call/call_site.h"

static FmgrInfo *
element_output(FunctionCallInfo fcinfo)
{
    CallSite *site = call_site(fcinfo, 0);
    Oid function;
    bool is_varlena;

    if (site->delegate != NULL)
        return site->delegate;
    getTypeOutputInfo(site->type.oid, &function, &is_varlena);
    return call_site_delegate(fcinfo, site, function);
}

SQL_FUNCTION(exparray_to_string)
{
    View view;
    FmgrInfo *output;
    const char *delimiter;
    const char *null_string = NULL;
    const char *before = "";
    StringInfoData result;

    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        PG_RETURN_NULL();
    view = arg_view(fcinfo, 0);
    output = element_output(fcinfo);
    delimiter = text_to_cstring(PG_GETARG_TEXT_PP(1));
    if (PG_NARGS() == 3 && !PG_ARGISNULL(2))
        null_string = text_to_cstring(PG_GETARG_TEXT_PP(2));

    pq_begintypsend(&result);
    for (int32 i = 0; i < view.totals.count; i++)
    {
        char *printed = NULL;

        CHECK_FOR_INTERRUPTS();
        if (!view_is_null(&view, i))
            printed = OutputFunctionCall(output, view_value(&view, i));
        else if (null_string == NULL)
            continue;
        appendStringInfoString(&result, before);
        appendStringInfoString(&result, printed != NULL ? printed : null_string);
        before = delimiter;
        if (printed != NULL)
            pfree(printed);
    }
    PG_RETURN_TEXT_P(pq_endtypsend(&result));
}
