#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/jsonfuncs.h"
#include "utils/lsyscache.h"

#include "base/polymorphic.h"
#include "catalog/types.h"
#include "io/from_json.h"
#include "values/server_array.h"

#if HAVE_JSON_POPULATE_TYPE

static Datum
convert_as_field(JsonConverter *converter, JsonbValue *json)
{
    bool isnull = false;

    return json_populate_type(JsonbPGetDatum(JsonbValueToJsonb(json)), JSONBOID,
                              converter->type->oid, -1, &converter->populate, CurrentMemoryContext,
                              &isnull, false, converter->errors);
}

#else

#define FIELD_NAME "element"

/* jsonb_populate_record, and a row of one field that has the element's type. */
typedef struct Populate
{
    FmgrInfo function;
    Datum template_row;
} Populate;

static Populate *
populate_create(Oid element)
{
    Populate *populate = palloc(sizeof(Populate));
    TupleDesc row_type = CreateTemplateTupleDesc(1);
    Datum value = (Datum)0;
    bool isnull = true;

    TupleDescInitEntry(row_type, 1, FIELD_NAME, element, -1, 0);
    prepare_polymorphic(&populate->function, F_JSONB_POPULATE_RECORD, RECORDOID,
                        list_make2_oid(RECORDOID, JSONBOID));
    populate->template_row =
        HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(row_type), &value, &isnull));
    return populate;
}

static Datum
convert_as_field(JsonConverter *converter, JsonbValue *json)
{
    JsonbValue key = {.type = jbvString, .val.string = {sizeof(FIELD_NAME) - 1, FIELD_NAME}};
    JsonbParseState *state = NULL;
    Populate *populate;
    Jsonb *object;
    Datum row;
    bool isnull;

    if (converter->populate == NULL)
        converter->populate = populate_create(converter->type->oid);
    populate = converter->populate;
    pushJsonbValue(&state, WJB_BEGIN_OBJECT, NULL);
    pushJsonbValue(&state, WJB_KEY, &key);
    pushJsonbValue(&state, WJB_VALUE, json);
    object = JsonbValueToJsonb(pushJsonbValue(&state, WJB_END_OBJECT, NULL));
    row = FunctionCall2(&populate->function, populate->template_row, JsonbPGetDatum(object));
    return GetAttributeByNum(DatumGetHeapTupleHeader(row), 1, &isnull);
}

#endif

/* NULL for null. */
static char *
text_of(const JsonbValue *json)
{
    switch (json->type)
    {
        case jbvNull:
            return NULL;
        case jbvString:
            return pnstrdup(json->val.string.val, json->val.string.len);
        case jbvBool:
            return pstrdup(json->val.boolean ? "true" : "false");
        case jbvBinary:
            return JsonbToCString(NULL, json->val.binary.data, json->val.binary.len);
        default:
            return DatumGetCString(
                DirectFunctionCall1(numeric_out, NumericGetDatum(json->val.numeric)));
    }
}

/* A NULL goes to the input function too, as a domain may refuse it. */
Datum
element_of_text(JsonConverter *converter, char *text)
{
    Datum value = (Datum)0;

    InputFunctionCallSafe(&converter->input, text, converter->input_parameter, -1,
                          converter->errors, &value);
    return value;
}

Datum
element_of_json(JsonConverter *converter, JsonbValue *json)
{
    if (json->type != jbvNull &&
        (converter->is_json || (json->type == jbvBinary && !converter->is_exparray)))
        return convert_as_field(converter, json);
    return element_of_text(converter, text_of(json));
}

JsonConverter
json_converter(const ElementType *type, Node *errors)
{
    Oid base_type = getBaseType(type->oid);
    JsonConverter converter = {
        .type = type,
        .errors = errors,
        .is_json = base_type == JSONOID || base_type == JSONBOID,
        .is_exparray = OidIsValid(exparray_element_of(base_type)),
    };
    Oid input;

    converter.takes_lists = converter.is_json || converter.is_exparray || type_is_array(base_type);
    getTypeInputInfo(type->oid, &input, &converter.input_parameter);
    fmgr_info(input, &converter.input);
    return converter;
}

Builder
elements_of_json(JsonbContainer *array, const ElementType *type, Node *errors)
{
    JsonConverter converter = json_converter(type, errors);
    Builder builder = builder_start(type, (int32)JsonContainerSize(array));
    JsonbIterator *iterator = JsonbIteratorInit(array);
    JsonbValue json;

    check_stack_depth();
    JsonbIteratorNext(&iterator, &json, true);
    while (JsonbIteratorNext(&iterator, &json, true) == WJB_ELEM)
    {
        bool isnull = json.type == jbvNull;
        Datum value;

        CHECK_FOR_INTERRUPTS();
        if (builder.count == 0 && !converter.takes_lists && json.type == jbvBinary &&
            JsonContainerIsArray(json.val.binary.data))
            ereturn(errors, builder,
                    (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg(TOO_MANY_DIMENSIONS_MESSAGE),
                     errdetail("The first element of the JSON array is an array.")));
        value = element_of_json(&converter, &json);
        if (SOFT_ERROR_OCCURRED(errors))
            break;
        builder_add(&builder, isnull ? (Datum)0 : element_detoast(type, value), isnull);
    }
    return builder;
}
