/* Casts between map types. */
#include "postgres.h"

#include "base/copies.h"
#include "call/signature.h"
#include "maps/cast.h"
#include "maps/reader.h"
#include "maps/sorted.h"

PartCast
part_cast_create(Oid source, const ElementType *target)
{
    PartCast part = {.target = *target, .is_needed = source != target->oid};

    if (part.is_needed)
        part.cast = element_cast_create(source, target->oid, InvalidOid);
    return part;
}

View
part_cast_apply(const PartCast *part, const View *source)
{
    Builder builder;

    if (!part->is_needed)
        return *source;
    builder = cast_elements(&part->cast, source, &part->target);
    return builder_view(&builder);
}

/* Kept in fn_extra. */
typedef struct MapCast
{
    MapTraits source;
    MapTraits target;
    PartCast keys;
    PartCast values;
} MapCast;

static MapCast *
map_cast_create(FunctionCallInfo fcinfo)
{
    Signature types = signature_of_call(fcinfo);
    MemoryContext caller;
    MapCast *cast;

    require_kind(is_map_type(types.source), 0, "a map");
    require_kind(is_map_type(types.target), 1, "a map");
    caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
    cast = palloc(sizeof(MapCast));
    cast->source = map_traits(map_parts_of(types.source));
    cast->target = map_traits(map_parts_of(types.target));
    cast->keys = part_cast_create(cast->source.type.key.oid, &cast->target.type.key);
    cast->values = part_cast_create(cast->source.type.value.oid, &cast->target.type.value);
    MemoryContextSwitchTo(caller);
    return cast;
}

SQL_FUNCTION(expmap_cast)
{
    MapCast *cast;
    Entries entries;
    Datum result;

    if (fcinfo->flinfo->fn_extra == NULL)
        fcinfo->flinfo->fn_extra = map_cast_create(fcinfo);
    cast = fcinfo->flinfo->fn_extra;
    note_copy(whole_size(PG_GETARG_DATUM(0)), "It was cast to another map type.");
    entries = unsorted_entries(PG_GETARG_DATUM(0), &cast->source);
    entries.keys = part_cast_apply(&cast->keys, &entries.keys);
    entries.values = part_cast_apply(&cast->values, &entries.values);
    result = map_from_entries(&entries, &cast->target);
    if (map_count(result, &cast->target) < entries.keys.totals.count)
        ereport(ERROR, (errcode(ERRCODE_UNIQUE_VIOLATION),
                        errmsg("two keys of a map are equal as type %s",
                               format_type_be(cast->target.type.key.oid))));
    return result;
}

/* The name that a database of release 1.2 has for it. */
SQL_FUNCTION(expmap_narrow)
{
    return expmap_cast(fcinfo);
}
