/* @> and <@. Each entry of the one map is looked up in the other, so the cost is the smaller's. */
#include "postgres.h"

#include "maps/arguments.h"
#include "maps/labels.h"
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

static pg_noinline bool
any_map_contains(CallSite *site, Datum whole, Datum part, int argno)
{
    Comparer values = value_comparer(site->map, NEEDS_EQUALITY);
    Operand *operand = &site->operands[argno];
    OrderedReader sought;
    MapReader map;
    Scratch scratch;
    bool has_all = true;

    if (!is_plain(part) && map_count(part, site->map) > map_count(whole, site->map))
        return false;
    open_sought(&sought, part, site->map);

    operand->map = &site->map->type;

    /* Spares the loop from opening it for each entry, which sorts a map that has another stamp. */
    if (sought.count > 1 && runs_functions(&values) && is_stored(whole) &&
        (is_cheaper_fetched_whole(whole, sought.count) ||
         map_stamp(whole, site->map) != todays_stamp(&site->map->key)))
    {
        whole = PointerGetDatum(fetch_detoasted(whole));
        operand = NULL;
    }
    map_open(&map, whole, site->map, operand);
    scratch = scratch_start();
    for (int32 i = 0; i < sought.count && has_all; i++)
    {
        CHECK_FOR_INTERRUPTS();
        scratch_enter(&scratch);

        /* The values' equality may have read stored values, and pushed the map out of the cache. */
        if (i > 0 && runs_functions(&values) && is_stored(whole))
            map_open(&map, whole, site->map, operand);
        has_all = has_entry(&map, &values, ordered_key(&sought, i), ordered_value(&sought, i));
        scratch_leave(&scratch);
    }
    scratch_free(&scratch);
    return has_all;
}

static pg_attribute_always_inline bool
has_label(const CompactMap *labels, const Comparer *values, Datum key, NullableDatum value)
{
    int32 index = find_label(labels, key);

    if (index == NO_ENTRY)
        return false;
    if (value.isnull || compact_is_null(&labels->values, index))
        return value.isnull == compact_is_null(&labels->values, index);
    if (labels->values.type->by_value)
        return equal_values(values, compact_get(&labels->values, index, NULL), value.value);
    return is_label_of_text(compact_bytes(&labels->values, index), value.value);
}

/* Kept in fn_extra. */
typedef struct Containment
{
    CallSite *site;
    Datum constant;  /* the sought map, if it is a constant with keys of text; else 0 */
    Entries entries; /* of that */
} Containment;

static Containment *
containment_create(FunctionCallInfo fcinfo, int sought)
{
    MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
    Containment *containment = palloc0(sizeof(Containment));
    CallSite *site = containment->site = call_site_create(fcinfo, 0);
    const Source *source = &site->operands[sought].source;
    Datum map = PG_GETARG_DATUM(sought);

    if (source->origin == ORIGIN_CONSTANT && IsA(source->expression, Const) &&
        ((const Const *)source->expression)->constvalue == map && is_plain(map) &&
        site->map->key.base_type == TEXTOID && map_count(map, site->map) <= FEW_LABELS)
    {
        containment->entries = sorted_entries(map, site->map);
        containment->constant = map;
    }
    MemoryContextSwitchTo(caller);
    return containment;
}

static bool
argument_contains_other(FunctionCallInfo fcinfo, int argno)
{
    const Containment *containment;
    const Entries *sought;
    Comparer values;
    CompactMap labels;

    if (unlikely(fcinfo->flinfo->fn_extra == NULL))
        fcinfo->flinfo->fn_extra = containment_create(fcinfo, 1 - argno);
    containment = fcinfo->flinfo->fn_extra;
    sought = &containment->entries;
    values = value_comparer(containment->site->map, NEEDS_EQUALITY);
    if (PG_GETARG_DATUM(1 - argno) != containment->constant || !are_plain_values(&values) ||
        !open_labels_of_row(&labels, PG_GETARG_DATUM(argno), containment->site->map))
        return any_map_contains(containment->site, PG_GETARG_DATUM(argno),
                                PG_GETARG_DATUM(1 - argno), argno);
    for (int32 i = 0; i < sought->keys.totals.count; i++)
        if (!has_label(&labels, &values, view_value(&sought->keys, i),
                       view_element(&sought->values, i)))
            return false;
    return true;
}

SQL_READING_FUNCTION(expmap_contains, 0)
{
    PG_RETURN_BOOL(argument_contains_other(fcinfo, 0));
}

SQL_READING_FUNCTION(expmap_contained, 1)
{
    PG_RETURN_BOOL(argument_contains_other(fcinfo, 1));
}
