#include "postgres.h"

#include "expanded/map.h"
#include "maps/part.h"

static Datum
flat_map_of(const Entries *entries, const MapTraits *traits)
{
    return flat_map_from_views(&entries->keys, &entries->values, todays_stamp(&traits->key));
}

/* A view of the values would make every open row flat. */
static Datum
picked_with_rows(Exparray *map, const MapTraits *traits, Picks picks)
{
    Exparray *part = build_empty_map(&traits->type);

    for (int32 i = 0; i < picks.count; i++)
    {
        bool isnull;
        Datum value = version_get(map, picks.indexes[i], &isnull);

        CHECK_FOR_INTERRUPTS();
        edit_add_entry(part, key_in_buffer(map->keys, picks.indexes[i]), value, isnull);
    }
    return ExparrayGetDatum(part);
}

/* The keys are current. */
static Entries
entries_of_expanded(Exparray *map, Picks picks)
{
    View keys = version_view(map->keys);
    Builder values = builder_start(&map->store->type, picks.count);

    for (int32 i = 0; i < picks.count; i++)
    {
        bool isnull;
        Datum value = version_get(map, picks.indexes[i], &isnull);

        builder_keep(&values, isnull ? value : element_detoast(&map->store->type, value), isnull);
    }
    return (Entries){view_pick(&keys, picks.indexes, picks.count), builder_view(&values)};
}

Datum
map_range(const MapReader *reader, MapTraits *traits, KeyRange range)
{
    Exparray *map = reader->expanded;
    Entries entries;

    if (map == NULL)
        entries = flat_map_entries(reader, flat_map_span(reader, range));
    else
    {
        Picks picks = range_in_order(&reader->comparer, map->keys, range, PG_INT32_MAX);

        if (map->store->rows != NULL)
            return picked_with_rows(map, traits, picks);
        entries = entries_of_expanded(map, picks);
    }
    return flat_map_of(&entries, traits);
}

/* Ascending, and each only once. */
static Picks
indexes_of_keys(const MapReader *reader, const View *keys)
{
    Picks picks = {allocate((Size)keys->totals.count * sizeof(int32)), 0};
    int32 found = 0;

    for (int32 i = 0; i < keys->totals.count; i++)
    {
        int32 index = view_is_null(keys, i) ? NO_ENTRY : map_find(reader, view_value(keys, i));

        CHECK_FOR_INTERRUPTS();
        if (index != NO_ENTRY)
            picks.indexes[found++] = index;
    }
    kernel_sort(KERNEL_INT32, picks.indexes, found);
    for (int32 i = 0; i < found; i++)
        if (i == 0 || picks.indexes[i] != picks.indexes[picks.count - 1])
            picks.indexes[picks.count++] = picks.indexes[i];
    return picks;
}

static Entries
entries_of_flat(const MapReader *reader, const MapType *type, Picks picks)
{
    Builder keys = builder_start(&type->key, picks.count);
    Builder values = builder_start(&type->value, picks.count);

    for (int32 i = 0; i < picks.count; i++)
    {
        bool isnull;
        Datum value = flat_map_value(reader, picks.indexes[i], &isnull);

        builder_keep(&values, value, isnull);
        builder_add(&keys, flat_map_key(reader, picks.indexes[i]), false);
    }
    return (Entries){builder_view(&keys), builder_view(&values)};
}

Datum
map_take(const MapReader *reader, MapTraits *traits, const View *keys)
{
    Exparray *map = reader->expanded;
    Picks picks = indexes_of_keys(reader, keys);
    Entries entries;

    if (map == NULL)
        entries = entries_of_flat(reader, &traits->type, picks);
    else
    {
        if (!version_is_current(map->keys))
            version_take_over(map->keys);
        if (map->store->rows != NULL)
            return picked_with_rows(map, traits, picks);
        entries = entries_of_expanded(map, picks);
        entries = entries_at(&entries, sort_keys(&reader->comparer, &entries.keys), picks.count);
    }
    return flat_map_of(&entries, traits);
}

static Entries
copy_of_entries(const Entries *entries, const MapTraits *traits)
{
    FlatMap copy;

    flat_map_open_image(&copy, &traits->type, DatumGetPointer(flat_map_of(entries, traits)));
    return (Entries){flat_view(&copy.keys.reader, 0, copy.keys.reader.count),
                     flat_view(&copy.values.reader, 0, copy.values.reader.count)};
}

/* If DDL has made two keys equal, a search or a walk would refuse the map or pass over one. */
static bool
may_have_equal_keys(Datum map, MapTraits *traits)
{
    if (has_fixed_order(&traits->key))
        return false;
    if (!is_expanded(map))
        return map_stamp(map, traits) != todays_stamp(&traits->key);
    return todays_stamp(&traits->key) != 0;
}

Entries
map_copy_of_span(Datum map, MapTraits *traits, Span ranks, int32 *count)
{
    int32 first = (int32)ranks.begin;
    MapReader reader;
    Entries entries;

    map = behind_indirection(map);
    if (may_have_equal_keys(map, traits))
    {
        entries = sorted_entries(map, traits);
        *count = entries.keys.totals.count;
        entries = (Entries){view_range(&entries.keys, first, *count - first),
                            view_range(&entries.values, first, *count - first)};
        return copy_of_entries(&entries, traits);
    }
    map_open(&reader, map, traits, NULL);
    *count = reader_count(&reader);
    ranks.end = Min(ranks.end, *count);
    if (reader.expanded == NULL)
        entries = flat_map_entries(&reader, ranks);
    else
    {
        Picks picks =
            range_in_order(&reader.comparer, reader.expanded->keys, ALL_KEYS, (int32)ranks.end);

        /* A comparison that contradicts itself can lose the tree some keys. */
        if (picks.count < ranks.end)
            picks.indexes = all_in_order(&reader.comparer, reader.expanded->keys, false);
        entries = entries_of_expanded(reader.expanded,
                                      (Picks){picks.indexes + first, (int32)span_length(ranks)});
    }
    return copy_of_entries(&entries, traits);
}
