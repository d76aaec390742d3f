/*
 * Text and binary input, read by the server's array functions so that the formats cannot differ.
 * Those do not check for interrupts, so they call the element's function through one that does.
 *
 * Text may also be a JSON array, which is what the server's JSON functions pass to a type.
 */
#include "postgres.h"

#include "libpq/pqformat.h"
#include "parser/scansup.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"

#include "call/call_site.h"
#include "elements/from_json.h"
#include "flat/writer.h"
#include "values/server_array.h"

static Datum
call_interruptibly(PG_FUNCTION_ARGS)
{
    FmgrInfo *wrapper = fcinfo->flinfo;
    Datum result;

    CHECK_FOR_INTERRUPTS();
    fcinfo->flinfo = wrapper->fn_extra;
    result = FunctionCallInvoke(fcinfo);
    fcinfo->flinfo = wrapper;
    return result;
}

/* Fills in the cache that array_in and array_recv would make for themselves. */
static FmgrInfo *
input_delegate(FunctionCallInfo fcinfo, CallSite *site, Oid function, IOFuncSelector direction)
{
    MemoryContext context = fcinfo->flinfo->fn_mcxt;
    ArrayMetaState *state;
    FmgrInfo *element_function;

    if (site->delegate != NULL)
        return site->delegate;
    state = MemoryContextAllocZero(context, sizeof(ArrayMetaState));
    state->element_type = site->element.type.oid;
    get_type_io_data(site->element.type.oid, direction, &state->typlen, &state->typbyval,
                     &state->typalign, &state->typdelim, &state->typioparam, &state->typiofunc);

    /* The server has the right words for a type without binary input. */
    if (!OidIsValid(state->typiofunc))
        return call_site_delegate(fcinfo, site, function);

    element_function = MemoryContextAlloc(context, sizeof(FmgrInfo));
    fmgr_info_cxt(state->typiofunc, element_function, context);
    state->proc = *element_function;
    state->proc.fn_addr = call_interruptibly;
    state->proc.fn_extra = element_function;
    call_site_delegate(fcinfo, site, function)->fn_extra = state;
    return site->delegate;
}

static Datum
read_through(FunctionCallInfo fcinfo, Oid function, IOFuncSelector direction)
{
    CallSite *site = call_site(fcinfo, RESULT_TYPE);
    LOCAL_FCINFO(inner, 3);
    ArrayType *array;
    View view;
    ExparrayFlat *flat;

    check_stack_depth();
    InitFunctionCallInfoData(*inner, input_delegate(fcinfo, site, function, direction), 3,
                             InvalidOid, fcinfo->context, NULL);
    inner->args[0] = fcinfo->args[0];
    inner->args[1] = (NullableDatum){.value = ObjectIdGetDatum(site->element.type.oid)};
    inner->args[2] = (NullableDatum){.value = Int32GetDatum(-1)};
    array = (ArrayType *)DatumGetPointer(FunctionCallInvoke(inner));
    if (SOFT_ERROR_OCCURRED(fcinfo->context))
        return (Datum)0;
    if (ARR_NDIM(array) > 1)
        ereturn(fcinfo->context, (Datum)0,
                (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg(TOO_MANY_DIMENSIONS_MESSAGE),
                 errdetail("The array has %d dimensions.", ARR_NDIM(array))));

    view = view_from_builtin(array, &site->element.type);
    flat = flat_from_view(&view);
    pfree(array);
    PG_RETURN_POINTER(flat);
}

/* A built-in literal may start with its bounds, but it ends with a brace. */
static bool
looks_like_json(const char *text)
{
    const char *last;

    while (scanner_isspace(*text))
        text++;
    if (*text != '[')
        return false;
    last = text + strlen(text) - 1;
    while (scanner_isspace(*last))
        last--;
    return *last == ']';
}

static Datum
read_json(FunctionCallInfo fcinfo)
{
    Datum json = (Datum)0;
    Builder builder;
    View view;
    ExparrayFlat *flat = NULL;

    DirectInputFunctionCallSafe(jsonb_in, PG_GETARG_CSTRING(0), InvalidOid, -1, fcinfo->context,
                                &json);
    if (SOFT_ERROR_OCCURRED(fcinfo->context))
        return (Datum)0;
    builder = elements_of_json(&DatumGetJsonbP(json)->root, arg_type(fcinfo, RESULT_TYPE),
                               fcinfo->context);
    view = builder_view(&builder);
    if (!SOFT_ERROR_OCCURRED(fcinfo->context))
        flat = flat_from_view(&view);
    builder_discard(&builder);
    PG_RETURN_POINTER(flat);
}

SQL_FUNCTION(exparray_in)
{
    if (looks_like_json(PG_GETARG_CSTRING(0)))
        return read_json(fcinfo);
    return read_through(fcinfo, F_ARRAY_IN, IOFunc_input);
}

/* array_recv allocates for as many elements as the header claims before it reads any. */
static void
refuse_false_claim(const StringInfoData *message)
{
    StringInfoData ahead = *message;
    int dimensions = (int)pq_getmsgint(&ahead, sizeof(int32));
    int lengths[MAXDIM];

    if (dimensions < 1 || dimensions > MAXDIM)
        return;
    pq_getmsgbytes(&ahead, 2 * sizeof(int32));
    for (int i = 0; i < dimensions; i++)
    {
        lengths[i] = (int)pq_getmsgint(&ahead, sizeof(int32));
        pq_getmsgbytes(&ahead, sizeof(int32));
    }
    if (ArrayGetNItems(dimensions, lengths) > (ahead.len - ahead.cursor) / (int)sizeof(int32))
        ereport(ERROR, (errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
                        errmsg("insufficient data left in message"),
                        errdetail("The array claims more elements than it carries.")));
}

SQL_FUNCTION(exparray_recv)
{
    refuse_false_claim((StringInfo)PG_GETARG_POINTER(0));
    return read_through(fcinfo, F_ARRAY_RECV, IOFunc_receive);
}
