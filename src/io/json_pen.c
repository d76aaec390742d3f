#include "postgres.h"

#include "utils/fmgroids.h"

#include "base/polymorphic.h"
#include "io/json_pen.h"

static Pen *pen_for(Oid type, bool is_lossless);

static Style
style_of_scalar(Oid type, bool is_lossless)
{
    switch (type)
    {
        case BOOLOID:
            return AS_BOOLEAN;
        case INT2OID:
        case INT4OID:
        case INT8OID:
        case NUMERICOID:
        case FLOAT4OID:
        case FLOAT8OID:
            return AS_NUMBER;
        case JSONOID:
        case JSONBOID:
            return AS_JSON;
        case DATEOID:
        case TIMESTAMPOID:
        case TIMESTAMPTZOID:
            return is_lossless ? AS_STRING : AS_DATE;
        case TEXTOID:
        case VARCHAROID:
        case BPCHAROID:
        case TIMEOID:
        case INTERVALOID:
        case UUIDOID:
        case BYTEAOID:
            return AS_STRING;
        default:
            return is_lossless ? AS_STRING : BY_SERVER;
    }
}

Pen *
scalar_pen(Oid type, bool is_lossless)
{
    Pen *pen = palloc0(sizeof(Pen));

    pen->is_lossless = is_lossless;
    pen->element = element_traits(type);
    pen->style = style_of_scalar(pen->element.base_type, is_lossless);
    prepare_printing(&pen->element, CurrentMemoryContext);
    return pen;
}

static void
add_map_parts(Pen *pen, MapTraits *map)
{
    pen->style = AS_OBJECT;
    pen->map = map;
    pen->item = pen_for(map->type.value.oid, pen->is_lossless);
    pen->key = scalar_pen(map->type.key.oid, pen->is_lossless);
    if (pen->key->style != AS_DATE)
        pen->key->style = AS_STRING;
}

static Pen *
pen_for(Oid type, bool is_lossless)
{
    Pen *pen = scalar_pen(type, is_lossless);
    Oid element = exparray_element_of(pen->element.base_type);
    MapParts parts = map_parts_of(pen->element.base_type);

    check_stack_depth();
    if (OidIsValid(element))
    {
        pen->item = pen_for(element, is_lossless);

        /* In a list, JSON's own null could not be told from SQL's. */
        pen->style = is_lossless && pen->item->style == AS_JSON ? AS_STRING : AS_LIST;
    }
    else if (OidIsValid(parts.key) && !is_lossless)
    {
        MapTraits *map = palloc(sizeof(MapTraits));

        *map = map_traits(parts);
        add_map_parts(pen, map);
    }
    else if (pen->style == BY_SERVER || pen->style == AS_JSON)
    {
        prepare_polymorphic(&pen->to_json, F_TO_JSON, JSONOID, list_make1_oid(type));
        prepare_polymorphic(&pen->to_jsonb, F_TO_JSONB, JSONBOID, list_make1_oid(ANYARRAYOID));
    }
    return pen;
}

Pen *
arg_pen(FunctionCallInfo fcinfo, bool is_lossless)
{
    CallSite *site = call_site(fcinfo, 0);

    if (unlikely(site->json == NULL))
    {
        MemoryContext previous = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
        Pen *pen = palloc0(sizeof(Pen));

        pen->is_lossless = is_lossless;
        if (site->map != NULL)
            add_map_parts(pen, site->map);
        else
            pen->item = pen_for(site->element.type.oid, is_lossless);
        site->json = pen;
        MemoryContextSwitchTo(previous);
    }
    return site->json;
}
