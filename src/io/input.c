/*
 * Text and binary input, read by the server's array functions so that the formats cannot differ.
 * Those do not check for interrupts, so they call the element's function through one that does.
 *
 * Text may also be a JSON array, which is what the server's JSON functions pass to a type.
 *
 * Relies on the server: array_in and array_recv keep an ArrayMetaState in fn_extra.
 */
#include "postgres.h"

#include "libpq/pqformat.h"
#include "parser/scansup.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"

#include "call/call_site.h"
#include "catalog/modifier.h"
#include "io/from_json.h"
#include "elements/matrix.h"
#include "flat/writer.h"
#include "packed/writer.h"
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
reader_of_arrays(Oid element, Oid function, IOFuncSelector direction, MemoryContext context)
{
    FmgrInfo *reader = MemoryContextAlloc(context, sizeof(FmgrInfo));
    ArrayMetaState *state = MemoryContextAllocZero(context, sizeof(ArrayMetaState));
    FmgrInfo *element_function;

    fmgr_info_cxt(function, reader, context);
    state->element_type = element;
    get_type_io_data(element, direction, &state->typlen, &state->typbyval, &state->typalign,
                     &state->typdelim, &state->typioparam, &state->typiofunc);

    /* The server has the right words for a type without binary input. */
    if (!OidIsValid(state->typiofunc))
        return reader;

    element_function = MemoryContextAlloc(context, sizeof(FmgrInfo));
    fmgr_info_cxt(state->typiofunc, element_function, context);
    state->proc = *element_function;
    state->proc.fn_addr = call_interruptibly;
    state->proc.fn_extra = element_function;
    reader->fn_extra = state;
    return reader;
}

/* COPY and replication give a column's modifier to these functions, and run no cast. */
static inline bool
wants_packed(FunctionCallInfo fcinfo)
{
    return PG_NARGS() == 3 && PG_GETARG_INT32(2) == MODIFIER_PACKED;
}

static void *
flat_result(FunctionCallInfo fcinfo, const View *view)
{
    if (!wants_packed(fcinfo))
        return flat_from_view(view);
    limit_check_size(&view->type, &view->totals);
    return pack_view(view);
}

/* Input of several dimensions is read as a matrix, if the type is nested as deep. */
static Datum
read_through(FunctionCallInfo fcinfo, Oid function, IOFuncSelector direction, int claimed)
{
    CallSite *site = call_site(fcinfo, RESULT_TYPE);
    Oid row = site->element.type.oid;
    int dimensions = claimed > 1 ? Min(claimed, depth_of(row)) : 1;
    bool is_matrix = dimensions > 1;
    Oid innermost = element_at_depth(row, dimensions);
    LOCAL_FCINFO(inner, 3);
    ArrayType *array;
    View view;
    void *flat;

    check_stack_depth();
    if (site->delegate == NULL)
        site->delegate = reader_of_arrays(row, function, direction, fcinfo->flinfo->fn_mcxt);
    InitFunctionCallInfoData(
        *inner,
        is_matrix ? reader_of_arrays(innermost, function, direction, CurrentMemoryContext)
                  : site->delegate,
        3, InvalidOid, fcinfo->context, NULL);
    inner->args[0] = fcinfo->args[0];
    inner->args[1] = (NullableDatum){.value = ObjectIdGetDatum(innermost)};
    inner->args[2] = (NullableDatum){.value = Int32GetDatum(-1)};
    array = (ArrayType *)DatumGetPointer(FunctionCallInvoke(inner));
    if (SOFT_ERROR_OCCURRED(fcinfo->context))
        return (Datum)0;
    if (ARR_NDIM(array) > 1 && (!is_matrix || ARR_NDIM(array) != dimensions))
        ereturn(fcinfo->context, (Datum)0,
                (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg(TOO_MANY_DIMENSIONS_MESSAGE),
                 errdetail("The array has %d dimensions.", ARR_NDIM(array))));

    if (is_matrix && ARR_NDIM(array) != dimensions)
        view = (View){.type = site->element.type, .lower = 1};
    else
        view = is_matrix ? rows_of_matrix(array, row, NULL)
                         : view_from_builtin(array, &site->element.type);
    flat = flat_result(fcinfo, &view);
    pfree(array);
    PG_RETURN_POINTER(flat);
}

/* The braces that it starts with, after any bounds. */
static int
dimensions_of_literal(const char *text)
{
    int braces = 0;

    for (text = strchr(text, '{'); text != NULL && (*text == '{' || scanner_isspace(*text)); text++)
        braces += *text == '{';
    return Min(braces, MAXDIM + 1);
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
    void *flat = NULL;

    DirectInputFunctionCallSafe(jsonb_in, PG_GETARG_CSTRING(0), InvalidOid, -1, fcinfo->context,
                                &json);
    if (SOFT_ERROR_OCCURRED(fcinfo->context))
        return (Datum)0;
    builder = elements_of_json(&DatumGetJsonbP(json)->root, arg_type(fcinfo, RESULT_TYPE),
                               fcinfo->context);
    view = builder_view(&builder);
    if (!SOFT_ERROR_OCCURRED(fcinfo->context))
        flat = flat_result(fcinfo, &view);
    builder_discard(&builder);
    PG_RETURN_POINTER(flat);
}

SQL_FUNCTION(exparray_in)
{
    /* PL/pgSQL reads a variable's initial value on every call, and it is mostly this. */
    if (strcmp(PG_GETARG_CSTRING(0), "{}") == 0 && !wants_packed(fcinfo))
        PG_RETURN_POINTER(flat_empty(arg_type(fcinfo, RESULT_TYPE)));
    if (looks_like_json(PG_GETARG_CSTRING(0)))
        return read_json(fcinfo);
    return read_through(fcinfo, F_ARRAY_IN, IOFunc_input,
                        dimensions_of_literal(PG_GETARG_CSTRING(0)));
}

/* array_recv allocates for as many elements as the header claims, before it reads any. */
static int
checked_dimensions(const StringInfoData *message)
{
    StringInfoData ahead = *message;
    int dimensions = (int)pq_getmsgint(&ahead, sizeof(int32));
    int lengths[MAXDIM];

    if (dimensions < 1 || dimensions > MAXDIM)
        return 0;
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
    return dimensions;
}

SQL_FUNCTION(exparray_recv)
{
    return read_through(fcinfo, F_ARRAY_RECV, IOFunc_receive,
                        checked_dimensions((StringInfo)PG_GETARG_POINTER(0)));
}
