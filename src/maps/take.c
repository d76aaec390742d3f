/*
 * expmap_take. Its keys are declared as of any type, since a map type can exist without an exparray
 * of its key, and its functions must outlive one.
 */
#include "postgres.h"

#include "utils/lsyscache.h"

#include "maps/arguments.h"
#include "maps/part.h"
#include "values/server_array.h"

/* Kept in fn_extra. */
typedef struct Taking
{
    CallSite *site;
    ElementType key; /* under any domains */
    ElementType given;
    bool is_exparray;
    ElementCast *from_text; /* to a built-in array, for an untyped literal */
    ElementCast *to_key;
} Taking;

static ElementCast *
kept(ElementCast cast)
{
    return memcpy(palloc(sizeof(cast)), &cast, sizeof(cast));
}

static Taking *
create_taking(FunctionCallInfo fcinfo)
{
    MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
    Taking *taking = palloc0(sizeof(Taking));
    Oid array = get_fn_expr_argtype(fcinfo->flinfo, 1);
    Oid element;
    Oid key;

    taking->site = call_site_create(fcinfo, 0);
    key = taking->site->map->type.key.oid;
    taking->key = element_type_lookup(getBaseType(key));
    if (array == TEXTOID && is_constant_or_variable(&taking->site->operands[1].source))
    {
        array = get_array_type(taking->key.oid);
        array = OidIsValid(array) ? array : get_array_type(key);
        taking->from_text = kept(element_cast_by_text(TEXTOID, array));
    }
    array = OidIsValid(array) ? getBaseType(array) : InvalidOid;
    taking->is_exparray = OidIsValid(array) && OidIsValid(exparray_element_of(array));
    element = taking->is_exparray ? exparray_element_of(array) : get_element_type(array);
    if (!OidIsValid(element) ||
        (getBaseType(element) != taking->key.oid && !casts_without_loss(element, taking->key.oid)))
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("keys must be an array of %s, not %s", format_type_be(key),
                               format_type_extended(array, -1, FORMAT_TYPE_ALLOW_INVALID))));

    /* ROW(...) has no type of its own, but is laid out as the composite that it is cast to. */
    taking->given = element == RECORDOID ? taking->key : element_type_lookup(element);
    if (getBaseType(element) != taking->key.oid)
        taking->to_key = kept(element_cast_create(element, taking->key.oid, InvalidOid));
    MemoryContextSwitchTo(caller);
    return taking;
}

static View
sought_keys(const Taking *taking, Datum array)
{
    View given;
    Builder cast;

    if (taking->from_text != NULL)
        array = element_cast_apply(taking->from_text, array, false).value;
    given = taking->is_exparray ? fetch_view(array, &taking->given)
                                : view_of_all_elements(DatumGetArrayTypeP(array), &taking->given);
    if (taking->to_key == NULL)
        return given;
    cast = cast_elements(taking->to_key, &given, &taking->key);
    return builder_view(&cast);
}

SQL_READING_FUNCTION(expmap_take, 0)
{
    const Taking *taking;
    Datum map = PG_GETARG_DATUM(0);
    MapReader reader;
    View keys;

    if (fcinfo->flinfo->fn_extra == NULL)
        fcinfo->flinfo->fn_extra = create_taking(fcinfo);
    taking = fcinfo->flinfo->fn_extra;
    keys = sought_keys(taking, PG_GETARG_DATUM(1));
    if (is_cheaper_fetched_whole(map, keys.totals.count))
        map = PointerGetDatum(fetch_detoasted(map));
    map_open(&reader, map, taking->site->map,
             map == PG_GETARG_DATUM(0) ? &taking->site->operands[0] : NULL);
    return hand_on_part(map_take(&reader, taking->site->map, &keys), fcinfo->flinfo->fn_expr);
}
