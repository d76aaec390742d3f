/* The cast from jsonb. The server converts the elements. */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/jsonb.h"
#include "utils/lsyscache.h"

#include "call/call_site.h"
#include "core/server_array.h"

/* Turns JSON values into elements as jsonb_populate_record turns them into fields. */
typedef struct Converter
{
    ElementType type;
    bool is_json;
    bool takes_lists;        /* a JSON array is one element, not a dimension */
    struct Converter *inner; /* if the element is an exparray */
    FmgrInfo input;
    Oid input_parameter;
    FmgrInfo populate;
    Datum template_row; /* of one field, which has the element's type; made when first needed */
} Converter;

#define FIELD_NAME "element"

static Converter *
converter_create(Oid element)
{
    Converter *converter = palloc0(sizeof(Converter));
    Oid base_type = getBaseType(element);
    Oid inner = exparray_element_of(base_type);
    Oid input;

    check_stack_depth();
    converter->type = element_type_lookup(element);
    converter->is_json = base_type == JSONOID || base_type == JSONBOID;
    converter->takes_lists = converter->is_json || OidIsValid(inner) || type_is_array(base_type);
    if (OidIsValid(inner))
        converter->inner = converter_create(inner);
    getTypeInputInfo(element, &input, &converter->input_parameter);
    fmgr_info(input, &converter->input);
    return converter;
}

static void
make_template_row(Converter *converter)
{
    TupleDesc row_type = CreateTemplateTupleDesc(1);
    Datum value = (Datum)0;
    bool isnull = true;

    TupleDescInitEntry(row_type, 1, FIELD_NAME, converter->type.oid, -1, 0);
    TupleDescFinalize(row_type);
    prepare_polymorphic(&converter->populate, F_JSONB_POPULATE_RECORD, RECORDOID,
                        list_make2_oid(RECORDOID, JSONBOID));
    converter->template_row =
        HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(row_type), &value, &isnull));
}

static Datum
convert_as_field(Converter *converter, JsonbValue *json)
{
    JsonbValue key = {.type = jbvString, .val.string = {sizeof(FIELD_NAME) - 1, FIELD_NAME}};
    JsonbInState state = {0};
    Jsonb *object;
    Datum row;
    bool isnull;

    if (converter->template_row == (Datum)0)
        make_template_row(converter);
    push_jsonb(&state, WJB_BEGIN_OBJECT, NULL);
    push_jsonb(&state, WJB_KEY, &key);
    push_jsonb(&state, WJB_VALUE, json);
    push_jsonb(&state, WJB_END_OBJECT, NULL);
    object = JsonbValueToJsonb(state.result);
    row = FunctionCall2(&converter->populate, converter->template_row, JsonbPGetDatum(object));
    return GetAttributeByNum(DatumGetHeapTupleHeader(row), 1, &isnull);
}

static char *
scalar_text(const JsonbValue *json)
{
    if (json->type == jbvString)
        return pnstrdup(json->val.string.val, json->val.string.len);
    if (json->type == jbvBool)
        return pstrdup(json->val.boolean ? "true" : "false");
    return DatumGetCString(DirectFunctionCall1(numeric_out, NumericGetDatum(json->val.numeric)));
}

static Exparray *convert_array(Converter *converter, JsonbContainer *container);

static Datum
convert_element(Converter *converter, JsonbValue *json)
{
    Datum value;

    if (converter->inner != NULL && json->type == jbvBinary)
    {
        Datum inner = ExparrayGetDatum(convert_array(converter->inner, json->val.binary.data));

        value = element_detoast(&converter->type, inner);
        DeleteExpandedObject(inner);
        if (converter->type.is_domain)
            domain_check(value, false, converter->type.oid, NULL, NULL);
        return value;
    }
    if (converter->is_json || json->type == jbvBinary)
        value = convert_as_field(converter, json);
    else
        value =
            InputFunctionCall(&converter->input, scalar_text(json), converter->input_parameter, -1);
    return element_detoast(&converter->type, value);
}

static Exparray *
convert_array(Converter *converter, JsonbContainer *container)
{
    JsonbIterator *iterator = JsonbIteratorInit(container);
    JsonbValue json;
    Builder builder;

    check_stack_depth();
    if (!JsonContainerIsArray(container) || JsonContainerIsScalar(container))
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("cannot cast a jsonb %s to an exparray",
                               JsonContainerIsObject(container) ? "object" : "scalar")));

    builder = builder_start(&converter->type, (int32)JsonContainerSize(container));
    JsonbIteratorNext(&iterator, &json, true);
    while (JsonbIteratorNext(&iterator, &json, true) == WJB_ELEM)
    {
        bool isnull = json.type == jbvNull;

        CHECK_FOR_INTERRUPTS();
        if (builder.count == 0 && !converter->takes_lists && json.type == jbvBinary &&
            JsonContainerIsArray(json.val.binary.data))
            ereport(ERROR,
                    (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg(TOO_MANY_DIMENSIONS_MESSAGE),
                     errdetail("The first element of the JSON array is an array.")));
        builder_add(&builder, isnull ? (Datum)0 : convert_element(converter, &json), isnull);
    }
    return builder_finish(&builder, 1);
}

static bool
is_json_null(Jsonb *json)
{
    JsonbValue scalar;

    return JsonbExtractScalar(&json->root, &scalar) && scalar.type == jbvNull;
}

SQL_FUNCTION(exparray_from_jsonb)
{
    Jsonb *json = PG_GETARG_JSONB_P(0);

    if (is_json_null(json))
        PG_RETURN_NULL();
    return as_result(
        fcinfo, convert_array(converter_create(arg_type(fcinfo, RESULT_TYPE)->oid), &json->root));
}
