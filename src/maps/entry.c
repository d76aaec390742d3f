/* Functions on one entry of a map, and the edits that put in or delete many. */
#include "postgres.h"

#include "maps/arguments.h"
#include "maps/edit.h"
#include "maps/reader.h"

/* For a function that reads no value, and copies any key. */
static inline void
arg_map_reader(FunctionCallInfo fcinfo, MapReader *reader)
{
    CallSite *site = call_site(fcinfo, 0);

    site->operands[0].needs_no_hold = has_fixed_order(&site->map->key);
    map_open(reader, PG_GETARG_DATUM(0), site->map, &site->operands[0]);
}

static inline Exparray *
kept_if_aggregate_state(FunctionCallInfo fcinfo, Exparray *map)
{
    if (unlikely(fcinfo->context != NULL))
        keep_if_aggregate_state(fcinfo, map);
    return map;
}

static inline Exparray *
arg_writable_map(FunctionCallInfo fcinfo)
{
    const CallSite *site = call_site(fcinfo, 0);

    arg_note_edit(fcinfo, site, 0);
    return kept_if_aggregate_state(
        fcinfo, take_writable_map(fcinfo->args[0], &site->operands[0].source, site->map));
}

SQL_READING_FUNCTION(expmap_cardinality, 0)
{
    PG_RETURN_INT32(map_count(PG_GETARG_DATUM(0), arg_map_traits(fcinfo)));
}

SQL_READING_FUNCTION(expmap_has, 0)
{
    MapReader reader;

    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        PG_RETURN_BOOL(false);
    arg_map_reader(fcinfo, &reader);
    PG_RETURN_BOOL(map_find(&reader, PG_GETARG_DATUM(1)) != NO_ENTRY);
}

static Datum
key_on_the_way(FunctionCallInfo fcinfo, Way way)
{
    MapReader reader;
    NullableDatum key;

    arg_map_reader(fcinfo, &reader);
    key = map_next_key(&reader, PG_NARGS() > 1 ? fcinfo->args[1] : (NullableDatum){.isnull = true},
                       way);
    fcinfo->isnull = key.isnull;
    return key.value;
}

SQL_READING_FUNCTION(expmap_first_key, 0)
{
    return key_on_the_way(fcinfo, FORWARD);
}

SQL_READING_FUNCTION(expmap_next_key, 0)
{
    return key_on_the_way(fcinfo, FORWARD);
}

SQL_READING_FUNCTION(expmap_last_key, 0)
{
    return key_on_the_way(fcinfo, BACKWARD);
}

SQL_READING_FUNCTION(expmap_prev_key, 0)
{
    return key_on_the_way(fcinfo, BACKWARD);
}

SQL_FUNCTION(expmap_put)
{
    MapTraits *traits = arg_map_traits(fcinfo);
    Exparray *map;

    if (PG_ARGISNULL(1))
        refuse_null_key();
    map = arg_writable_map(fcinfo);
    map_put(map, traits, PG_GETARG_DATUM(1),
            fcinfo->context != NULL ? detoasted(&traits->type.value, fcinfo->args[2])
                                    : fcinfo->args[2],
            NULL);
    return as_result(fcinfo, map);
}

SQL_FUNCTION(expmap_delete)
{
    Exparray *map = arg_writable_map(fcinfo);

    if (!PG_ARGISNULL(1))
        map_delete(map, arg_map_traits(fcinfo), PG_GETARG_DATUM(1));
    return as_result(fcinfo, map);
}

SQL_FUNCTION(expmap_delete_range)
{
    Exparray *map = arg_writable_map(fcinfo);

    if (!PG_ARGISNULL(1) && !PG_ARGISNULL(2))
        map = kept_if_aggregate_state(
            fcinfo, map_delete_range(map, arg_map_traits(fcinfo),
                                     (KeyRange){fcinfo->args[1], fcinfo->args[2]}));
    return as_result(fcinfo, map);
}

/* Always on a fork, so that a failure after some of the entries leaves the left side as it was. */
SQL_FUNCTION(expmap_cat)
{
    MapTraits *traits = arg_map_traits(fcinfo);
    NullableDatum left = fcinfo->args[0];
    Entries added = {0};
    Exparray *map;

    if (left.isnull && PG_ARGISNULL(1))
        PG_RETURN_NULL();
    map = kept_if_aggregate_state(
        fcinfo, take_writable_map(left, &(Source){.origin = ORIGIN_OTHER}, traits));
    if (!PG_ARGISNULL(1))
        added = unsorted_entries(PG_GETARG_DATUM(1), traits);
    for (int32 i = 0; i < added.keys.totals.count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        map_put(map, traits, view_value(&added.keys, i), view_element(&added.values, i), NULL);
    }
    return as_result(fcinfo, map);
}
