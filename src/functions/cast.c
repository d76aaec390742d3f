/* Casts to and from other arrays, and joining the elements into text. */
#include "postgres.h"

#include "libpq/pqformat.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "call/call_site.h"
#include "core/builder.h"
#include "core/server_array.h"

SQL_FUNCTION(exparray_from_array)
{
    View view = view_from_builtin(PG_GETARG_ARRAYTYPE_P(0), arg_type(fcinfo, RESULT_TYPE));

    /* A built-in array of a NOT NULL domain can have been padded with NULLs. */
    if (view.totals.null_count > 0)
        element_check_null(&view.type);
    return as_result(build_copy(&view, view.lower));
}

/* The elements of an argument that is declared as an exparray or as a built-in array. */
static View
arg_view_of_either(FunctionCallInfo fcinfo)
{
    Oid *declared;
    int count;
    Oid element;
    ElementType type;

    get_func_signature(fcinfo->flinfo->fn_oid, &declared, &count);
    element = exparray_element_of(declared[0]);
    if (OidIsValid(element))
    {
        type = element_type_lookup(element);
        return fetch_view(PG_GETARG_DATUM(0), &type);
    }
    type = element_type_lookup(get_element_type(declared[0]));
    return view_from_builtin(PG_GETARG_ARRAYTYPE_P(0), &type);
}

/* Between the number types, and from varchar to text. The server's own would not be cancellable. */
SQL_FUNCTION(exparray_cast_elements)
{
    CallSite *site = call_site(fcinfo, RESULT_TYPE);
    View source = arg_view_of_either(fcinfo);
    Builder builder = builder_start(&site->type, source.totals.count);
    Oid function;

    if (site->delegate == NULL &&
        find_coercion_pathway(site->type.oid, source.type.oid, COERCION_ASSIGNMENT, &function) ==
            COERCION_PATH_FUNC)
        call_site_delegate(fcinfo, site, function);
    for (int32 i = 0; i < source.totals.count; i++)
    {
        bool isnull = view_is_null(&source, i);
        Datum value = view_value(&source, i);

        CHECK_FOR_INTERRUPTS();
        if (!isnull && site->delegate != NULL)
            value = FunctionCall1(site->delegate, value);
        builder_add(&builder, value, isnull);
    }
    return as_result(builder_finish(&builder, source.lower));
}

SQL_FUNCTION(exparray_to_array)
{
    View view = arg_view(fcinfo, 0);

    PG_RETURN_ARRAYTYPE_P(builtin_from_view(&view));
}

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
