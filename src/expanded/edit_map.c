/* Edits that add or remove an entry of a map, and so change two stores together. */
#include "postgres.h"

#include "expanded/edit.h"
#include "expanded/edit_steps.h"
#include "expanded/journal.h"
#include "expanded/map.h"

static inline void
note_size_of_keys(Exparray *map)
{
    map->front_size = flat_map_front_size(&map->keys->store->type, &map->keys->window.totals);
}

/* The key is written first, but stays outside its window until the value is in too. */
void
edit_add_entry(Exparray *map, Datum key, Datum value, bool isnull)
{
    Exparray *keys = map->keys;
    Totals without = keys->window.totals;
    Totals with;

    edit_insert_one(keys, without.count, key, false);
    note_size_of_keys(map);
    with = keys->window.totals;
    keys->window.totals = without;
    edit_insert_one(map, without.count, value, isnull);
    keys->window.totals = with;
}

static inline void
reserve_removals(const Exparray *array, int32 count)
{
    if (store_is_shared(array->store))
        journal_reserve(array->store,
                        count * journal_record_size(array->store->type.width, 1, true));
}

/* Cannot fail after reserve_removals. */
static void
remove_unordered(Exparray *array, int32 hole)
{
    Store *store = array->store;
    int32 last = array->window.totals.count - 1;
    Totals removed = totals_at(store, &store->type, hole);

    Assert(version_is_current(array) && array->window.start == 0);
    if (hole != last)
    {
        if (store_is_shared(store))
            journal_save_one(store, store->type.width, hole);
        store_move(store, (Span){last, last + 1}, hole - last);
    }
    edit_shrink(array, 0, &removed, 1);
}

/* From the highest index down, so that no entry moves while it waits to be removed. */
void
edit_remove_entries(Exparray *map, const int32 *indexes, int32 count)
{
    reserve_removals(map->keys, count);
    reserve_removals(map, count);
    for (int32 i = count - 1; i >= 0; i--)
    {
        remove_unordered(map->keys, indexes[i]);
        remove_unordered(map, indexes[i]);
    }
    note_size_of_keys(map);
}
