/*
 * Text and binary input, read by the server's array functions so that the formats cannot differ,
 * but for a plain literal (plain_literal.h). Those functions check neither for interrupts nor,
 * until the end, for the size, and they keep whatever the element's function allocates. So they
 * call that function through read_element.
 *
 * Text may also be a JSON array, which is what the server's JSON functions pass to a type.
 *
 * Relies on the server: array_in and array_recv keep an ArrayMetaState in fn_extra.
 */
#include "postgres.h"

#include "libpq/pqformat.h"
#include "parser/scansup.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"

#include "base/scratch.h"
#include "call/call_site.h"
#include "io/input_form.h"
#include "io/json_input.h"
#include "io/plain_literal.h"
#include "io/printer.h"
#include "ownership/assigned_result.h"
#include "elements/matrix.h"
#include "flat/writer.h"
#include "values/server_array.h"

/* array_in or array_recv, for one element type. */
typedef struct ArrayReader
{
    FmgrInfo function; /* first, since a call site keeps it as its delegate */
    ArrayMetaState state;
    FmgrInfo element_function;
    ElementType type;
    bool is_tidy;
} ArrayReader;

/* One call of an ArrayReader. */
typedef struct Reading
{
    ArrayReader *reader;
    Scratch scratch;
    Size size; /* that the elements so far will have when flat */
} Reading;

/* The input functions of these types allocate nothing but their result. */
static bool
is_tidy(Oid type)
{
    return type == BOOLOID || type == INT2OID || type == INT4OID || type == INT8OID ||
           type == FLOAT4OID || type == FLOAT8OID || type == NUMERICOID || type == TEXTOID ||
           type == BYTEAOID || type == UUIDOID || type == DATEOID || type == TIMESTAMPOID ||
           type == TIMESTAMPTZOID;
}

/* The result outlasts the scratch, and is not toasted. */
static pg_noinline Datum
read_in_scratch(FunctionCallInfo fcinfo, Reading *reading)
{
    const ElementType *type = &reading->reader->type;
    Datum value;

    scratch_enter(&reading->scratch);
    value = FunctionCallInvoke(fcinfo);
    scratch_leave(&reading->scratch);

    /* A domain's check may have used the same reader. */
    reading->reader->state.proc.fn_extra = reading;
    if (fcinfo->isnull || SOFT_ERROR_OCCURRED(fcinfo->context))
        return (Datum)0;
    value = element_detoast(type, value);
    return scratch_has_context(&reading->scratch) ? datumCopy(value, type->by_value, type->length)
                                                  : value;
}

/* As it is printed. The server takes many times as long, and is left the other spellings. */
static Datum
read_uuid(FunctionCallInfo fcinfo)
{
    static const uint8 digits[256] = {
        ['0'] = 1,  ['1'] = 2,  ['2'] = 3,  ['3'] = 4,  ['4'] = 5,  ['5'] = 6,
        ['6'] = 7,  ['7'] = 8,  ['8'] = 9,  ['9'] = 10, ['a'] = 11, ['b'] = 12,
        ['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16};
    const uint8 *next = (const uint8 *)PG_GETARG_CSTRING(0);
    pg_uuid_t uuid;

    for (int i = 0; i < UUID_LEN; i++, next += 2)
    {
        if ((uuid_has_hyphen_before(i) && *next++ != '-') || digits[next[0]] == 0 ||
            digits[next[1]] == 0)
            return uuid_in(fcinfo);
        uuid.data[i] = (uint8)((digits[next[0]] - 1) << 4 | (digits[next[1]] - 1));
    }
    if (*next != '\0')
        return uuid_in(fcinfo);
    PG_RETURN_POINTER(memcpy(palloc(sizeof(uuid)), &uuid, sizeof(uuid)));
}

static Datum
read_element(PG_FUNCTION_ARGS)
{
    FmgrInfo *wrapper = fcinfo->flinfo;
    Reading *reading = wrapper->fn_extra;
    ArrayReader *reader = reading->reader;
    const ElementType *type = &reader->type;
    Datum value;

    CHECK_FOR_INTERRUPTS();
    fcinfo->flinfo = &reader->element_function;
    value = reader->is_tidy ? FunctionCallInvoke(fcinfo) : read_in_scratch(fcinfo, reading);
    fcinfo->flinfo = wrapper;
    if (type->by_value || fcinfo->isnull || SOFT_ERROR_OCCURRED(fcinfo->context))
        return value;
    reading->size += element_is_varlena(type) ? sizeof(uint32) + VARSIZE(DatumGetPointer(value))
                                              : (Size)type->width;
    if (unlikely(reading->size > FLAT_SIZE_LIMIT))
        limit_refuse_size();
    return value;
}

/* Fills in the cache that array_in and array_recv would make for themselves. */
static ArrayReader *
reader_of_arrays(Oid element, Oid function, IOFuncSelector direction, MemoryContext context)
{
    ArrayReader *reader = MemoryContextAllocZero(context, sizeof(ArrayReader));
    ArrayMetaState *state = &reader->state;

    fmgr_info_cxt(function, &reader->function, context);
    reader->type = element_type_lookup(element);
    reader->is_tidy = is_tidy(element);
    state->element_type = element;
    get_type_io_data(element, direction, &state->typlen, &state->typbyval, &state->typalign,
                     &state->typdelim, &state->typioparam, &state->typiofunc);

    /* The server has the right words for a type without binary input. */
    if (!OidIsValid(state->typiofunc))
        return reader;

    fmgr_info_cxt(state->typiofunc, &reader->element_function, context);
    if (state->typiofunc == F_UUID_IN)
        reader->element_function.fn_addr = read_uuid;
    state->proc = reader->element_function;
    state->proc.fn_addr = read_element;
    reader->function.fn_extra = state;
    return reader;
}

/* NULL after a soft error. */
static ArrayType *
read_builtin(FunctionCallInfo fcinfo, ArrayReader *reader)
{
    Reading reading = {.reader = reader, .scratch = scratch_start()};
    LOCAL_FCINFO(call, 3);
    Datum array;

    InitFunctionCallInfoData(*call, &reader->function, 3, InvalidOid, fcinfo->context, NULL);
    call->args[0] = fcinfo->args[0];
    call->args[1] = (NullableDatum){.value = ObjectIdGetDatum(reader->type.oid)};
    call->args[2] = (NullableDatum){.value = Int32GetDatum(-1)};
    reader->state.proc.fn_extra = &reading;
    array = FunctionCallInvoke(call);
    reader->state.proc.fn_extra = NULL;
    if (SOFT_ERROR_OCCURRED(fcinfo->context))
        return NULL;
    scratch_free(&reading.scratch);
    return (ArrayType *)DatumGetPointer(array);
}

static Datum
read_plain(FunctionCallInfo fcinfo, ArrayReader *reader, PlainLiteral *literal)
{
    Builder builder = builder_start(&reader->type, limit_check_count(literal->count));
    Reading reading = {.reader = reader, .scratch = scratch_start()};
    View view;
    void *flat;

    reader->state.proc.fn_extra = &reading;
    for (int64 i = 0; i < literal->count; i++)
    {
        char *item = plain_literal_next(literal);
        Datum value;

        (void)InputFunctionCallSafe(&reader->state.proc, item, reader->state.typioparam, -1,
                                    fcinfo->context, &value);
        if (SOFT_ERROR_OCCURRED(fcinfo->context))
            return (Datum)0;
        builder_keep(&builder, value, item == NULL);
    }
    reader->state.proc.fn_extra = NULL;
    scratch_free(&reading.scratch);
    view = builder_view(&builder);
    flat = flat_from_view(&view);
    builder_discard(&builder);
    pfree(literal->item);
    PG_RETURN_POINTER(flat);
}

/* Input of several dimensions is read as a matrix, if the type is nested as deep. */
static Datum
read_through(FunctionCallInfo fcinfo, Oid function, IOFuncSelector direction, int claimed)
{
    CallSite *site = call_site(fcinfo, RESULT_TYPE);
    Oid row = site->element.type.oid;
    int dimensions = claimed > 1 ? Min(claimed, depth_of(row)) : 1;
    bool is_matrix = dimensions > 1;
    PlainLiteral literal;
    ArrayType *array;
    View view;
    void *flat;

    check_stack_depth();
    if (site->delegate == NULL)
        site->delegate =
            &reader_of_arrays(row, function, direction, fcinfo->flinfo->fn_mcxt)->function;
    if (direction == IOFunc_input && ((ArrayReader *)site->delegate)->state.typdelim == ',' &&
        plain_literal_open(&literal, PG_GETARG_CSTRING(0)))
        return read_plain(fcinfo, (ArrayReader *)site->delegate, &literal);
    array =
        read_builtin(fcinfo, is_matrix ? reader_of_arrays(element_at_depth(row, dimensions),
                                                          function, direction, CurrentMemoryContext)
                                       : (ArrayReader *)site->delegate);
    if (array == NULL)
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
    flat = flat_from_view(&view);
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
    View view = elements_of_json(fcinfo);

    if (SOFT_ERROR_OCCURRED(fcinfo->context))
        return (Datum)0;
    PG_RETURN_POINTER(flat_from_view(&view));
}

static Datum
read_text(FunctionCallInfo fcinfo)
{
    /* PL/pgSQL reads a variable's initial value on every call, and it is mostly this. */
    if (strcmp(PG_GETARG_CSTRING(0), "{}") == 0)
        PG_RETURN_POINTER(flat_empty(arg_type(fcinfo, RESULT_TYPE)));
    if (looks_like_json(PG_GETARG_CSTRING(0)))
        return read_json(fcinfo);
    return read_through(fcinfo, F_ARRAY_IN, IOFunc_input,
                        dimensions_of_literal(PG_GETARG_CSTRING(0)));
}

SQL_FUNCTION(exparray_in)
{
    Datum assigned = assigned_result_for(PG_GETARG_CSTRING(0));

    return assigned != (Datum)0 ? assigned : read_in_form(fcinfo, read_text);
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

static Datum
read_binary(FunctionCallInfo fcinfo)
{
    return read_through(fcinfo, F_ARRAY_RECV, IOFunc_receive,
                        checked_dimensions((StringInfo)PG_GETARG_POINTER(0)));
}

SQL_FUNCTION(exparray_recv)
{
    return read_in_form(fcinfo, read_binary);
}
