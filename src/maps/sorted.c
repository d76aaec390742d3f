/*
 * Relies on the server: an expanded value is made flat inside a transaction and under no buffer's
 * lock, so a key's comparison may run there.
 */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/snapmgr.h"

#include "base/copies.h"
#include "maps/reader.h"
#include "packed/map_writer.h"

Entries
entries_at(const Entries *entries, const int32 *indexes, int32 count)
{
    return (Entries){view_pick(&entries->keys, indexes, count),
                     view_pick(&entries->values, indexes, count)};
}

static Entries
entries_of_expanded(Exparray *map)
{
    return (Entries){version_view(map->keys), version_view(map)};
}

static Entries
sort_expanded(const Comparer *comparer, Exparray *map, bool will_recur)
{
    int32 count = map->window.totals.count;
    const int32 *order = all_in_order(comparer, map->keys, will_recur && count > SHORTEST_INDEXED);
    Entries entries = entries_of_expanded(map);

    return entries_at(&entries, order, count);
}

/* A user's comparison may be inconsistent, which is no damage. */
static void
check_key_order(const Comparer *comparer, const View *keys)
{
    for (int32 i = 1; i < keys->totals.count && !runs_functions(comparer); i++)
    {
        check_interrupts_at(i);
        if (compare_keys(comparer, view_value(keys, i - 1), view_value(keys, i)) >= 0)
            flat_report_damage("Its keys are out of order.");
    }
}

static Entries
entries_of_flat(Datum map, MapTraits *traits)
{
    Comparer comparer = key_comparer(&traits->key);
    FlatMap flat;
    Entries entries;

    map_open_unpacked(&flat, &traits->type, fetch_detoasted(map));
    entries.keys = flat_view(&flat.keys.reader, 0, flat.keys.reader.count);
    entries.values = flat_view(&flat.values.reader, 0, flat.values.reader.count);
    if (flat.stamp == todays_stamp(&traits->key))
    {
        check_key_order(&comparer, &entries.keys);
        return entries;
    }
    if (has_fixed_order(&traits->key))
        flat_report_damage("It claims that its keys have another order.");
    return entries_at(&entries, sort_keys(&comparer, &entries.keys), entries.keys.totals.count);
}

Datum
map_sorted_anew(Datum map, MapTraits *traits)
{
    Comparer comparer = key_comparer(&traits->key);
    Entries entries = entries_of_flat(map, traits);

    for (int32 i = 1; i < entries.keys.totals.count; i++)
        if (compare_keys(&comparer, view_value(&entries.keys, i - 1),
                         view_value(&entries.keys, i)) == 0)
            ereport(ERROR, (errcode(ERRCODE_UNIQUE_VIOLATION),
                            errmsg("two keys of a map have become equal"),
                            errdetail("The order of type %s has changed since the map was made.",
                                      format_type_be(traits->type.key.oid)),
                            errhint("The map's text and expmap_entries still have both.")));
    return flat_map_from_views(&entries.keys, &entries.values, todays_stamp(&traits->key));
}

Exparray *
expand_checked_map(Datum map, MapTraits *traits)
{
    Comparer comparer = key_comparer(&traits->key);
    void *image = fetch_detoasted(map);
    Exparray *expanded;
    View keys;

    expanded =
        expand_flat_map(map_stamp(PointerGetDatum(image), traits) == todays_stamp(&traits->key)
                            ? PointerGetDatum(image)
                            : map_sorted_anew(PointerGetDatum(image), traits),
                        &traits->type);
    if (PointerGetDatum(image) != map)
        pfree(image);
    keys = version_view(expanded->keys);
    check_key_order(&comparer, &keys);
    return expanded;
}

Entries
sorted_entries(Datum map, MapTraits *traits)
{
    Comparer comparer = key_comparer(&traits->key);

    return is_expanded(map) ? sort_expanded(&comparer, expanded_array(map), true)
                            : entries_of_flat(map, traits);
}

View
sorted_keys(Datum map, MapTraits *traits)
{
    Comparer comparer = key_comparer(&traits->key);
    Exparray *keys;
    int32 count;
    const int32 *order;
    View unsorted;

    if (!is_expanded(map))
        return entries_of_flat(map, traits).keys;
    keys = expanded_array(map)->keys;
    count = keys->window.totals.count;
    order = all_in_order(&comparer, keys, count > SHORTEST_INDEXED);
    unsorted = version_view(keys);
    return view_pick(&unsorted, order, count);
}

Entries
unsorted_entries(Datum map, MapTraits *traits)
{
    Entries entries;

    if (!is_expanded(map))
        return entries_of_flat(map, traits);
    entries = entries_of_expanded(expanded_array(map));
    return (Entries){view_copy_slots(&entries.keys), view_copy_slots(&entries.values)};
}

void
refuse_null_key(void)
{
    ereport(ERROR,
            (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("key of a map must not be null")));
    pg_unreachable();
}

Datum
map_from_entries(const Entries *entries, MapTraits *traits)
{
    Comparer comparer = key_comparer(&traits->key);
    const View *keys = &entries->keys;
    int32 kept = 0;
    int32 *order;
    Entries distinct;

    if (keys->totals.null_count > 0)
        refuse_null_key();
    if (entries->values.totals.null_count > 0)
        element_check_null(&traits->type.value);
    order = sort_keys(&comparer, keys);
    for (int32 i = 0; i < keys->totals.count; i++)
    {
        check_interrupts_at(i);
        if (i + 1 == keys->totals.count ||
            !equal_values(&comparer, view_value(keys, order[i]), view_value(keys, order[i + 1])))
            order[kept++] = order[i];
    }
    distinct = entries_at(entries, order, kept);
    return flat_map_from_views(&distinct.keys, &distinct.values, todays_stamp(&traits->key));
}

/*
 * The server flattens a value only inside a transaction, and holds no buffer's lock then, since its
 * own expanded records read TOAST tables to be measured. So a comparison may do what it likes. One
 * that is written in SQL also needs a snapshot, of which there is none just after a procedure's
 * COMMIT.
 */
static Entries
entries_to_flatten(Exparray *map, uint32 *stamp)
{
    ElementTraits key = key_traits(map->keys->store->type.oid);
    Comparer comparer = key_comparer(&key);
    bool needs_snapshot = runs_functions(&comparer) && !ActiveSnapshotSet();
    Entries entries;

    if (needs_snapshot)
        PushActiveSnapshot(GetTransactionSnapshot());
    entries = sort_expanded(&comparer, map, false);
    if (needs_snapshot)
        PopActiveSnapshot();
    *stamp = todays_stamp(&key);
    return entries;
}

/* As those of an array are, in expanded/version.c. NULL if they would pass the limit. */
static const void *
packed_bytes(Exparray *map)
{
    MemoryContext scratch;
    MemoryContext caller;
    MemoryContext kept;
    Entries entries;
    uint32 stamp;
    MapType type;
    FlatMap plain;
    void *packed;

    if (!map->is_packed || map->packed != NULL)
        return map->packed;
    scratch = small_context_create(CurrentMemoryContext, "exparray sort");
    caller = MemoryContextSwitchTo(scratch);
    entries = entries_to_flatten(map, &stamp);
    type = (MapType){entries.keys.type, entries.values.type};
    flat_map_open_image(
        &plain, &type, DatumGetPointer(flat_map_from_views(&entries.keys, &entries.values, stamp)));
    packed = pack_map(&plain, EXPARRAY_MAX_FLAT_SIZE);
    MemoryContextSwitchTo(caller);
    map->is_packed = packed != NULL;
    if (packed != NULL)
    {
        kept = small_context_create(scratch, "exparray packed");
        map->packed = memcpy(allocate_in(kept, VARSIZE(packed)), packed, VARSIZE(packed));
        MemoryContextSetParent(kept, map->header.eoh_context);
    }
    MemoryContextDelete(scratch);
    return map->packed;
}

static Size
get_flat_size(ExpandedObjectHeader *header)
{
    Exparray *map = (Exparray *)header;
    const void *packed = packed_bytes(map);

    return packed != NULL ? VARSIZE(packed) : version_flat_size(map);
}

static void
flatten_into(ExpandedObjectHeader *header, void *result, Size allocated_size)
{
    Exparray *map = (Exparray *)header;
    MemoryContext caller;
    Entries entries;
    uint32 stamp;

    note_copy(version_flat_size(map), "It was made flat, for the server or as an element.");
    if (packed_bytes(map) != NULL)
    {
        copy_interruptibly(result, map->packed, allocated_size);
        return;
    }
    caller = MemoryContextSwitchTo(small_context_create(CurrentMemoryContext, "exparray sort"));
    entries = entries_to_flatten(map, &stamp);
    flat_map_write(&entries.keys, &entries.values, stamp, result, allocated_size);
    MemoryContextDelete(MemoryContextSwitchTo(caller));
}

const ExpandedObjectMethods map_methods = {get_flat_size, flatten_into};
