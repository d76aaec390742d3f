/* @> and <@. Each entry of the one map is looked up in the other, so the cost is the smaller's. */
#include "postgres.h"

#include "maps/arguments.h"
#include "maps/ordered_reader.h"

static inline bool
has_entry(const MapReader *map, const Comparer *values, Datum key, NullableDatum value)
{
    int32 index = map_find(map, key);
    NullableDatum found;

    if (index == NO_ENTRY)
        return false;
    found.value = map_value(map, index, &found.isnull);
    return equal_nullable(values, detoasted(&values->element->type, found), value);
}

/* The search of another version of its store would end a view of an expanded map. */
static void
open_sought(OrderedReader *reader, Datum map, MapTraits *traits)
{
    if (likely(!is_expanded(map)))
    {
        ordered_open(reader, map, traits);
        return;
    }
    reader->is_in_place = false;
    reader->views = unsorted_entries(map, traits);
    reader->count = reader->views.keys.totals.count;
}

static bool
argument_contains_other(FunctionCallInfo fcinfo, int argno)
{
    CallSite *site = call_site(fcinfo, 0);
    Comparer values = value_comparer(site->map, NEEDS_EQUALITY);
    Datum whole = PG_GETARG_DATUM(argno);
    Datum part = PG_GETARG_DATUM(1 - argno);
    OrderedReader sought;
    MapReader map;
    Scratch scratch;
    bool has_all = true;

    if (!is_plain(part) && map_count(part, site->map) > map_count(whole, site->map))
        return false;
    open_sought(&sought, part, site->map);

    site->operands[argno].map = &site->map->type;
    map_open(&map, whole, site->map, &site->operands[argno]);
    scratch = scratch_start();
    for (int32 i = 0; i < sought.count && has_all; i++)
    {
        CHECK_FOR_INTERRUPTS();
        scratch_enter(&scratch);

        /* The values' equality may have read stored values, and pushed the map out of the cache. */
        if (i > 0 && runs_functions(&values) && is_stored(whole))
            map_open(&map, whole, site->map, &site->operands[argno]);
        has_all = has_entry(&map, &values, ordered_key(&sought, i), ordered_value(&sought, i));
        scratch_leave(&scratch);
    }
    scratch_free(&scratch);
    return has_all;
}

SQL_READING_FUNCTION(expmap_contains, 0)
{
    PG_RETURN_BOOL(argument_contains_other(fcinfo, 0));
}

SQL_READING_FUNCTION(expmap_contained, 1)
{
    PG_RETURN_BOOL(argument_contains_other(fcinfo, 1));
}
