#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/jsonfuncs.h"
#include "utils/lsyscache.h"

#include "base/polymorphic.h"
#include "io/json_column.h"
#include "maps/sorted.h"
#include "values/server_array.h"

static JsonTarget *target_for(Oid type);

static void
add_map_parts(JsonTarget *target, MapTraits *map)
{
    target->map = map;
    target->key = target_for(map->type.key.oid);
    target->item = target_for(map->type.value.oid);
}

static JsonTarget *
target_for(Oid type)
{
    JsonTarget *target = palloc0(sizeof(JsonTarget));
    Oid base = getBaseType(type);
    Oid element = exparray_element_of(base);
    MapParts parts = map_parts_of(base);
    Oid input;

    check_stack_depth();
    target->type = element_type_lookup(type);
    getTypeInputInfo(type, &input, &target->input_parameter);
    fmgr_info(input, &target->input);
    target->is_json = base == JSONOID || base == JSONBOID;
    target->is_structured = type_is_array(base) || type_is_rowtype(base);
    target->takes_lists = target->is_json || OidIsValid(element) || type_is_array(base);
    target->takes_no_exponent = TypeCategory(base) == TYPCATEGORY_NUMERIC &&
                                !target->type.is_float && !target->type.is_numeric;
    if (OidIsValid(element))
        target->item = target_for(element);
    else if (OidIsValid(parts.key))
    {
        MapTraits *map = palloc(sizeof(MapTraits));

        *map = map_traits(parts);
        add_map_parts(target, map);
    }
    return target;
}

JsonTarget *
result_json_target(FunctionCallInfo fcinfo)
{
    CallSite *site = call_site(fcinfo, RESULT_TYPE);

    if (unlikely(site->json == NULL))
    {
        MemoryContext previous = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
        JsonTarget *target = palloc0(sizeof(JsonTarget));

        if (site->map != NULL)
            add_map_parts(target, site->map);
        else
            target->item = target_for(site->element.type.oid);
        site->json = target;
        MemoryContextSwitchTo(previous);
    }
    return site->json;
}

JsonColumn
column_start(JsonTarget *target, Node *errors)
{
    check_stack_depth();
    return (JsonColumn){.target = target,
                        .errors = errors,
                        .elements = accumulator_create(&target->type, CurrentMemoryContext)};
}

void
column_add_text(JsonColumn *column, char *text)
{
    JsonTarget *target = column->target;
    Datum value = (Datum)0;

    InputFunctionCallSafe(&target->input, text, target->input_parameter, -1, column->errors,
                          &value);
    if (!SOFT_ERROR_OCCURRED(column->errors))
        accumulator_add(column->elements, value, text == NULL);
}

#if HAVE_JSON_POPULATE_TYPE

static Datum
populated(JsonColumn *column, Datum json, Oid json_type)
{
    bool isnull = false;

    return json_populate_type(json, json_type, column->target->type.oid, -1, &column->cache,
                              column->elements->context, &isnull, false, column->errors);
}

#else

#define FIELD_NAME "element"

/* json_populate_record or its twin for jsonb. Any element but a composite is a row's one field. */
typedef struct Populate
{
    FmgrInfo function;
    NullableDatum template_row; /* NULL for a composite */
} Populate;

static Datum
row_of_one_null(Oid type)
{
    TupleDesc row_type = CreateTemplateTupleDesc(1);
    Datum value = (Datum)0;
    bool isnull = true;

    TupleDescInitEntry(row_type, 1, FIELD_NAME, type, -1, 0);
    return HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(row_type), &value, &isnull));
}

static Populate *
populate_create(Oid element, Oid json_type, MemoryContext context)
{
    MemoryContext previous = MemoryContextSwitchTo(context);
    Populate *populate = palloc(sizeof(Populate));
    bool is_composite = type_is_rowtype(element);
    Oid row_type = is_composite ? element : RECORDOID;

    prepare_polymorphic(&populate->function,
                        json_type == JSONOID ? F_JSON_POPULATE_RECORD : F_JSONB_POPULATE_RECORD,
                        row_type, list_make2_oid(row_type, json_type));
    populate->template_row =
        (NullableDatum){is_composite ? (Datum)0 : row_of_one_null(element), is_composite};
    MemoryContextSwitchTo(previous);
    return populate;
}

static Datum
object_of_one_field(Datum json, Oid json_type)
{
    JsonbValue key = {.type = jbvString, .val.string = {sizeof(FIELD_NAME) - 1, FIELD_NAME}};
    JsonbParseState *state = NULL;
    JsonbValue value;

    if (json_type == JSONOID)
        return CStringGetTextDatum(psprintf("{\"" FIELD_NAME "\":%s}", TextDatumGetCString(json)));
    JsonbToJsonbValue(DatumGetJsonbP(json), &value);
    pushJsonbValue(&state, WJB_BEGIN_OBJECT, NULL);
    pushJsonbValue(&state, WJB_KEY, &key);
    pushJsonbValue(&state, WJB_VALUE, &value);
    return JsonbPGetDatum(JsonbValueToJsonb(pushJsonbValue(&state, WJB_END_OBJECT, NULL)));
}

static Datum
populated(JsonColumn *column, Datum json, Oid json_type)
{
    LOCAL_FCINFO(call, 2);
    Populate *populate;
    bool isnull;

    if (column->cache == NULL)
        column->cache =
            populate_create(column->target->type.oid, json_type, column->elements->context);
    populate = column->cache;
    InitFunctionCallInfoData(*call, &populate->function, 2, InvalidOid, NULL, NULL);
    call->args[0] = populate->template_row;
    call->args[1] = (NullableDatum){.value = json};
    if (populate->template_row.isnull)
        return FunctionCallInvoke(call);
    call->args[1].value = object_of_one_field(json, json_type);
    return GetAttributeByNum(DatumGetHeapTupleHeader(FunctionCallInvoke(call)), 1, &isnull);
}

#endif

void
column_add_populated(JsonColumn *column, Datum json, Oid json_type)
{
    Datum value = populated(column, json, json_type);

    if (!SOFT_ERROR_OCCURRED(column->errors))
        accumulator_add(column->elements, value, false);
}

bool
column_accepts_list(const JsonColumn *column)
{
    if (column->elements->view.totals.count == 0 && !column->target->takes_lists)
        ereturn(column->errors, false,
                (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg(TOO_MANY_DIMENSIONS_MESSAGE),
                 errdetail("The first element of the JSON array is an array.")));
    return true;
}

Datum
map_of_columns(const JsonColumn *keys, const JsonColumn *values, MapTraits *traits)
{
    return map_from_entries(&(Entries){keys->elements->view, values->elements->view}, traits);
}
