/* The casts from jsonb to an exparray and to a map. */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/jsonb.h"

#include "base/scratch.h"
#include "flat/writer.h"
#include "io/json_column.h"

static View elements_of_jsonb(JsonbContainer *array, const JsonTarget *target);
static Datum map_of_jsonb(JsonbContainer *object, const JsonTarget *target);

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

static inline bool
is_list(const JsonbValue *json)
{
    return json->type == jbvBinary && JsonContainerIsArray(json->val.binary.data);
}

/* As an integer's input has it, 1.0 is none. */
static inline bool
is_integer(const JsonbValue *json)
{
    return json->type == jbvNumeric &&
           DatumGetInt32(DirectFunctionCall1(numeric_scale, NumericGetDatum(json->val.numeric))) ==
               0;
}

/* A container becomes an inner exparray or map without being written out as text. */
static Datum
inner_collection(JsonColumn *column, JsonbContainer *container)
{
    const JsonTarget *target = column->target;
    Datum collection;

    if (target->map != NULL)
        collection = map_of_jsonb(container, target);
    else
    {
        View elements = elements_of_jsonb(container, target);

        collection = PointerGetDatum(flat_from_view(&elements));
    }
    if (target->type.is_domain)
        domain_check(collection, false, target->type.oid, &column->cache,
                     column->elements->context);
    return collection;
}

static void
add_value(JsonColumn *column, JsonbValue *json)
{
    const JsonTarget *target = column->target;

    CHECK_FOR_INTERRUPTS();
    if (json->type == jbvNull)
        column_add_text(column, NULL);
    else if (json->type == jbvNumeric && target->type.oid == NUMERICOID)
        accumulator_add(column->elements, NumericGetDatum(json->val.numeric), false);
    else if ((target->type.oid == INT8OID || target->type.oid == INT4OID) && is_integer(json))
        accumulator_add(
            column->elements,
            DirectFunctionCall1(target->type.oid == INT8OID ? numeric_int8 : numeric_int4,
                                NumericGetDatum(json->val.numeric)),
            false);
    else if (json->type == jbvString && target->type.oid == TEXTOID)
        accumulator_add(
            column->elements,
            PointerGetDatum(cstring_to_text_with_len(json->val.string.val, json->val.string.len)),
            false);
    else if (target->type.oid == JSONBOID)
        accumulator_add(column->elements, JsonbPGetDatum(JsonbValueToJsonb(json)), false);
    else if (target->is_json || (target->is_structured && json->type != jbvString))
        column_add_populated(column, JsonbPGetDatum(JsonbValueToJsonb(json)), JSONBOID);
    else if (json->type == jbvBinary && target->item != NULL &&
             is_list(json) == (target->map == NULL))
        accumulator_add(column->elements, inner_collection(column, json->val.binary.data), false);
    else
        column_add_text(column, text_of(json));
}

static View
elements_of_jsonb(JsonbContainer *array, const JsonTarget *target)
{
    JsonColumn column = column_start(target->item, NULL);
    JsonbIterator *iterator = JsonbIteratorInit(array);
    Scratch scratch;
    JsonbValue json;

    accumulator_expect(column.elements, (int32)JsonContainerSize(array));
    scratch = scratch_start();
    JsonbIteratorNext(&iterator, &json, true);
    while (JsonbIteratorNext(&iterator, &json, true) == WJB_ELEM)
    {
        scratch_enter(&scratch);
        if (!is_list(&json) || column_accepts_list(&column))
            add_value(&column, &json);
        scratch_leave(&scratch);
    }
    scratch_free(&scratch);
    return column.elements->view;
}

static Datum
map_of_jsonb(JsonbContainer *object, const JsonTarget *target)
{
    JsonColumn keys = column_start(target->key, NULL);
    JsonColumn values = column_start(target->item, NULL);
    JsonbIterator *iterator = JsonbIteratorInit(object);
    Scratch scratch = scratch_start();
    JsonbValue key;
    JsonbValue value;

    JsonbIteratorNext(&iterator, &key, true);
    while (JsonbIteratorNext(&iterator, &key, true) == WJB_KEY)
    {
        JsonbIteratorNext(&iterator, &value, true);
        scratch_enter(&scratch);
        if (keys.target->type.oid == TEXTOID)
            add_value(&keys, &key);
        else
            column_add_text(&keys, text_of(&key));
        add_value(&values, &value);
        scratch_leave(&scratch);
        limit_check_entries(&keys.elements->view, &values.elements->view);
    }
    scratch_free(&scratch);
    return map_of_columns(&keys, &values, target->map);
}

SQL_FUNCTION(exparray_from_jsonb)
{
    JsonbContainer *json = &PG_GETARG_JSONB_P(0)->root;
    JsonbValue scalar;
    View elements;

    if (JsonbExtractScalar(json, &scalar) && scalar.type == jbvNull)
        PG_RETURN_NULL();
    if (!JsonContainerIsArray(json) || JsonContainerIsScalar(json))
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("cannot cast a jsonb %s to an exparray",
                               JsonContainerIsObject(json) ? "object" : "scalar")));
    elements = elements_of_jsonb(json, result_json_target(fcinfo));
    return copied_result(fcinfo, &elements, 1);
}

SQL_FUNCTION(expmap_from_jsonb)
{
    JsonbContainer *json = &PG_GETARG_JSONB_P(0)->root;

    if (!JsonContainerIsObject(json))
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("only a JSON object can be cast to a map")));
    return map_of_jsonb(json, result_json_target(fcinfo));
}
