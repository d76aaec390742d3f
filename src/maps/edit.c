#include "postgres.h"

#include "call/row_assignment.h"
#include "expanded/edit.h"
#include "expanded/map.h"
#include "maps/edit.h"
#include "maps/keys.h"
#include "maps/sorted.h"

Exparray *
map_to_edit(NullableDatum map, MapTraits *traits)
{
    return map.isnull ? build_empty_map(&traits->type) : expand_checked_map(map.value, traits);
}

/*
 * The next look-up would catch up with the new key, but by its slow way. The key is hashed before
 * the edit, after which nothing may fail.
 */
void
map_add(Exparray *map, const Comparer *comparer, Datum key, NullableDatum value)
{
    int32 count = map->keys->window.totals.count;
    bool is_indexed = has_plain_index_to(comparer, map->keys, count);
    uint32 hash = is_indexed ? hash_value(comparer, key) : 0;
    LookupIndex *index;

    edit_add_entry(map, key, value.value, value.isnull);
    index = index_of(map->keys->store);
    if (is_indexed && has_plain_index_to(comparer, map->keys, count) &&
        index->aid.covered.end == count && index_bucket(index, hash)->entries == 0 &&
        index_add(index, hash, count))
        index->aid.covered.end++;
}

void
map_put(Exparray *map, MapTraits *traits, Datum key, NullableDatum value, const Source *row)
{
    Comparer comparer = key_comparer(&traits->key);
    ShortCopy room;
    int32 index;

    key = element_unpack(&traits->type.key, key, &room);
    index = find_key(&comparer, map->keys, key);
    if (index == NO_ENTRY)
        map_add(map, &comparer, key, value);
    else if (row != NULL && !value.isnull)
        assign_row(map, index + 1, value.value, row);
    else
        edit_set(map, index + 1, value.value, value.isnull);
}

/*
 * The last entry moves into the hole. The next look-up would catch up with that, but by its slow
 * way, and the entries that it left behind would fill the index. Another version may need those.
 */
static inline void
remove_entry(Exparray *map, const Comparer *comparer, int32 hole)
{
    const Exparray *keys = map->keys;
    LookupIndex *index = index_of(keys->store);
    int32 last = keys->window.totals.count - 1;
    IndexBucket *freed = NULL;
    IndexBucket *moved = NULL;

    if (has_plain_index_to(comparer, keys, last + 1) && !store_is_shared(keys->store))
    {
        freed = index_bucket(index, hash_value(comparer, key_in_buffer(keys, hole)));
        moved = index_bucket(index, hash_value(comparer, key_in_buffer(keys, last)));
    }
    edit_remove_entries(map, &hole, 1);
    if (freed == NULL || index_of(keys->store) != index || !index_has_only(index, freed, hole) ||
        !index_has_only(index, moved, last))
        return;
    moved->entries = freed->entries;
    index_free_bucket(index, freed);
    index->aid.written_count = 0;
    index->aid.covered.end = last;
}

void
map_delete(Exparray *map, MapTraits *traits, Datum key)
{
    Comparer comparer = key_comparer(&traits->key);
    ShortCopy room;
    int32 index = find_key(&comparer, map->keys, element_unpack(&traits->type.key, key, &room));

    if (index != NO_ENTRY)
        remove_entry(map, &comparer, index);
}

/* An edit cannot be interrupted, so more entries than this take several edits. */
#define MOST_REMOVED_AT_ONCE 4096

Exparray *
map_delete_range(Exparray *map, MapTraits *traits, KeyRange range)
{
    Comparer comparer = key_comparer(&traits->key);
    Picks doomed = range_in_order(&comparer, map->keys, detoasted_range(&traits->type.key, range),
                                  PG_INT32_MAX);

    kernel_sort(KERNEL_INT32, doomed.indexes, doomed.count);
    if (doomed.count > MOST_REMOVED_AT_ONCE)
        map = version_fork(map);
    while (doomed.count > 0)
    {
        int32 count = Min(doomed.count, MOST_REMOVED_AT_ONCE);

        CHECK_FOR_INTERRUPTS();
        doomed.count -= count;
        edit_remove_entries(map, doomed.indexes + doomed.count, count);
    }
    return map;
}
