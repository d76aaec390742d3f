/* The arguments of SQL-callable functions whose first is a map. */
#ifndef EXPARRAY_MAP_ARGUMENTS_H
#define EXPARRAY_MAP_ARGUMENTS_H

#include "call/call_site.h"
#include "maps/sorted.h"

static inline MapTraits *
arg_map_traits(FunctionCallInfo fcinfo)
{
    return call_site(fcinfo, 0)->map;
}

static inline MapTraits *
result_map_traits(FunctionCallInfo fcinfo)
{
    return call_site(fcinfo, RESULT_TYPE)->map;
}

static inline Entries
arg_entries(FunctionCallInfo fcinfo, int argno)
{
    return sorted_entries(PG_GETARG_DATUM(argno), arg_map_traits(fcinfo));
}

/* A map has no collation, so its values are compared under their type's. */
static inline Comparer
value_comparer(MapTraits *traits, int needs)
{
    return element_comparer(&traits->value, traits->value.operators->typcollation, needs);
}

/* A search of a stored map fetches at least this many bytes. */
#define BYTES_FETCHED_FOR_KEY 4096

static inline bool
is_cheaper_fetched_whole(Datum map, int32 searches)
{
    return is_stored(map) && (Size)searches * BYTES_FETCHED_FOR_KEY > whole_size(map);
}

#endif
