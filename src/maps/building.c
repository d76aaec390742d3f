/* Maps from built-in arrays and from rows, and back. */
#include "postgres.h"

#include "funcapi.h"
#include "utils/lsyscache.h"

#include "maps/arguments.h"
#include "maps/edit.h"
#include "values/server_array.h"

SQL_FUNCTION(expmap_keys)
{
    View keys = sorted_keys(PG_GETARG_DATUM(0), arg_map_traits(fcinfo));

    PG_RETURN_ARRAYTYPE_P(builtin_from_view(&keys));
}

SQL_FUNCTION(expmap_values)
{
    Entries entries = arg_entries(fcinfo, 0);

    PG_RETURN_ARRAYTYPE_P(builtin_from_view(&entries.values));
}

static inline Datum
widened(Oid type, Datum integer)
{
    return Int64GetDatum(type == INT2OID ? DatumGetInt16(integer) : DatumGetInt32(integer));
}

/* The standard maps of int8 also take narrower integers, which the parser would make floats. */
static View
view_of_values(ArrayType *array, const ElementType *type)
{
    ElementType narrow;
    View view;
    Builder builder;

    if (type->oid != INT8OID || ARR_ELEMTYPE(array) == INT8OID)
        return view_from_builtin(array, type);
    narrow = element_type_lookup(ARR_ELEMTYPE(array));
    view = view_from_builtin(array, &narrow);
    builder = builder_start(type, view.totals.count);
    for (int32 i = 0; i < view.totals.count; i++)
        builder_add(&builder, widened(narrow.oid, view_value(&view, i)), view_is_null(&view, i));
    return builder_view(&builder);
}

SQL_FUNCTION(expmap_from_arrays)
{
    MapTraits *traits = result_map_traits(fcinfo);
    Entries entries = {view_from_builtin(PG_GETARG_ARRAYTYPE_P(0), &traits->type.key),
                       view_of_values(PG_GETARG_ARRAYTYPE_P(1), &traits->type.value)};

    if (entries.keys.totals.count != entries.values.totals.count)
        ereport(ERROR, (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
                        errmsg("a map needs as many values as keys"),
                        errdetail("There are %d keys and %d values.", entries.keys.totals.count,
                                  entries.values.totals.count)));
    return map_from_entries(&entries, traits);
}

/* What a transition function has learnt from the aggregate's arguments. */
typedef struct Gathering
{
    MapTraits traits;
    Oid given_value;
} Gathering;

static Gathering *
gathering_of(FmgrInfo *function, bool widens)
{
    if (unlikely(function->fn_extra == NULL))
    {
        Gathering *gathering = MemoryContextAlloc(function->fn_mcxt, sizeof(Gathering));

        gathering->given_value = get_fn_expr_argtype(function, 2);
        gathering->traits = map_traits((MapParts){get_fn_expr_argtype(function, 1),
                                                  widens ? INT8OID : gathering->given_value});
        function->fn_extra = gathering;
    }
    return function->fn_extra;
}

/* The state is an expanded map, so that many rows with few keys take little memory. */
static Datum
gather(FunctionCallInfo fcinfo, bool widens)
{
    Gathering *gathering = gathering_of(fcinfo->flinfo, widens);
    Exparray *map = PG_ARGISNULL(0) ? NULL : (Exparray *)PG_GETARG_POINTER(0);
    NullableDatum value = fcinfo->args[2];
    MemoryContext context;

    if (PG_ARGISNULL(1))
        refuse_null_key();
    if (unlikely(map == NULL))
    {
        if (AggCheckCallContext(fcinfo, &context) == 0)
            elog(ERROR, "exparray aggregate function called outside an aggregate");
        map = build_empty_map(&gathering->traits.type);
        MemoryContextSetParent(map->header.eoh_context, context);
    }
    if (widens)
        value.value = widened(gathering->given_value, value.value);
    version_ready_for_edit(map);
    map_put(map, &gathering->traits, PG_GETARG_DATUM(1),
            detoasted(&gathering->traits.type.value, value), NULL);
    PG_RETURN_POINTER(map);
}

SQL_FUNCTION(expmap_agg_transition)
{
    return gather(fcinfo, false);
}

SQL_FUNCTION(expmap_agg_widening_transition)
{
    return gather(fcinfo, true);
}

SQL_FUNCTION(expmap_agg_final)
{
    Exparray *map = (Exparray *)PG_GETARG_POINTER(0);

    PG_RETURN_POINTER(PG_DETOAST_DATUM(EOHPGetRODatum(&map->header)));
}
