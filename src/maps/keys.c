#include "postgres.h"

#include "elements/sort.h"
#include "maps/order.h"
#include "search/haystack.h"

/* One fetch of this many bytes of keys takes about as long as one of a single key. */
#define KEYS_FETCHED_AT_ONCE 8192

/* Without a branch, which the processor would guess wrongly half the time. */
static inline int32
count_lesser_numbers(const int64 *numbers, int32 count, int64 sought)
{
    const int64 *first = numbers;

    if (count == 0)
        return 0;
    for (; count > 1; count -= count / 2)
        first += first[count / 2 - 1] < sought ? count / 2 : 0;
    return (int32)(first - numbers) + (*first < sought);
}

static inline int
compare_slot(const Comparer *comparer, const void *slots, int32 index, Datum sought)
{
    const ElementType *type = &comparer->element->type;

    return compare_keys(comparer, slot_load(type, (const char *)slots + (Size)index * type->width),
                        sought);
}

static inline int
compare_flat_key(const Comparer *comparer, const void *keys, int32 index, Datum sought)
{
    bool isnull;
    Datum key = flat_get(keys, index, &isnull);

    Assert(!isnull);
    return compare_keys(comparer, key, sought);
}

int32
count_lesser_keys(const Comparer *comparer, const char *slots, int32 count, Datum sought,
                  bool *is_equal)
{
    int32 low = 0;

    if (comparer->kernel == KERNEL_INT64)
    {
        low = count_lesser_numbers((const int64 *)slots, count, DatumGetInt64(sought));
        *is_equal = low < count && ((const int64 *)slots)[low] == DatumGetInt64(sought);
        return low;
    }
    *is_equal = bisect_keys(compare_slot, comparer, slots, sought, 0, &low, &count);
    return low;
}

int32
count_lesser_flat_keys(const Comparer *comparer, const FlatReader *keys, Datum sought,
                       bool *is_equal)
{
    bool is_varlena = element_is_varlena(keys->type);
    int32 at_once = keys->image == NULL ? KEYS_FETCHED_AT_ONCE * (Size)keys->count / keys->size
                    : is_varlena        ? 0
                                        : keys->count;
    int32 low = 0;
    int32 high = keys->count;

    *is_equal = bisect_keys(compare_flat_key, comparer, keys, sought, at_once, &low, &high);
    if (*is_equal || low == high)
        return low;
    return low + count_lesser_keys(comparer,
                                   is_varlena ? flat_view(keys, low, high - low).slots
                                              : flat_slots(keys, low, high - low),
                                   high - low, sought, is_equal);
}

static inline int
compare_at(const Comparer *comparer, const View *keys, int32 left, int32 right)
{
    return compare_keys(comparer, view_value(keys, left), view_value(keys, right));
}

/*
 * Puts the indexes of an ascending run at the front of order, and the rest at its back, the last
 * first. Returns how long the run is, or -1 once too many keys have been out of place.
 */
static int32
split_off_strays(const Comparer *comparer, const View *keys, int32 *order)
{
    int32 count = keys->totals.count;
    int32 kept = 0;

    for (int32 i = 0; i < count; i++)
    {
        bool follows = kept == 0 || order[kept - 1] == i - 1 ||
                       compare_at(comparer, keys, order[kept - 1], i) < 0;

        check_interrupts_at(i);
        if (follows && (i + 1 == count || compare_at(comparer, keys, i, i + 1) < 0))
            order[kept++] = i;
        else if (i - kept > i / 8 + 64)
            return -1;
        else
            order[count - 1 - (i - kept)] = i;
    }
    return kept;
}

/* From the back, so that the run is merged where it lies. */
static void
merge_strays(const Comparer *comparer, const View *keys, int32 *order, int32 kept)
{
    int32 end = keys->totals.count;
    int32 left = end - kept;
    int32 *strays = allocate(2 * (Size)left * sizeof(int32));
    int32 *ranks = strays + left;
    View picked;

    for (int32 i = 0; i < left; i++)
        strays[i] = order[end - 1 - i];
    picked = view_pick(keys, strays, left);
    sort_indexes(comparer, &picked, (Direction){0}, ranks);
    while (left > 0)
    {
        int32 stray = strays[ranks[left - 1]];
        int rise = kept == 0 ? 1 : compare_at(comparer, keys, stray, order[kept - 1]);

        check_interrupts_at(end);
        if (rise > 0 || (rise == 0 && stray > order[kept - 1]))
        {
            order[--end] = stray;
            left--;
        }
        else
            order[--end] = order[--kept];
    }
}

/* A map that was flat and has had a few edits is nearly in order, and takes linear time. */
int32 *
sort_keys(const Comparer *comparer, const View *keys)
{
    int32 *order = allocate((Size)keys->totals.count * sizeof(int32));
    int32 kept = split_off_strays(comparer, keys, order);

    if (kept < 0)
        sort_indexes(comparer, keys, (Direction){0}, order);
    else if (kept < keys->totals.count)
        merge_strays(comparer, keys, order, kept);
    return order;
}

/*
 * An old version has the key where the buffer has it now, or at a position that has been
 * overwritten since. That spares a copy in "m := expmap_put(expmap_delete(m, j), k, m[j])". It
 * declines by returning false.
 */
static bool
find_in_old_version(const Comparer *comparer, Exparray *keys, Datum sought, int32 *found)
{
    int32 *in_buffer;
    int32 count;
    List *positions;
    const ListCell *cell;

    if (!can_search_old_keys(comparer, keys) || !is_worth_indexing(comparer, keys) ||
        !indexed_find_all(comparer, keys, (NullableDatum){.value = sought}, &in_buffer, &count))
        return false;
    positions = version_overwritten(keys);
    for (int32 i = 0; i < count; i++)
        positions = lcons_int(in_buffer[i], positions);
    *found = NO_ENTRY;
    foreach (cell, positions)
    {
        if (lfirst_int(cell) >= keys->window.totals.count)
            continue;
        if (!version_can_stay_old(keys))
            return false;
        if (equal_values(comparer, sought, version_peek(keys, lfirst_int(cell))))
        {
            *found = lfirst_int(cell);
            break;
        }
    }
    return true;
}

int32
count_keys_before_equal(const Comparer *comparer, const Exparray *keys, Datum sought)
{
    Pivot pivot = pivot_of(comparer, sought);
    int32 i = 0;

    while (i < keys->window.totals.count && !equals_pivot(key_in_buffer(keys, i), &pivot))
        i++;
    return i;
}

int32
find_number_key(ElementTraits *key, Exparray *keys, Datum sought)
{
    return find_key(&(Comparer){.kernel = key->kernel, .element = key}, keys, sought);
}

int32
find_key_slowly(const Comparer *comparer, Exparray *keys, Datum sought)
{
    int32 count = keys->window.totals.count;
    Haystack haystack;
    int32 found;

    if (!version_is_current(keys))
    {
        if (find_in_old_version(comparer, keys, sought, &found))
            return found;
        version_take_over(keys);
    }
    if (count > SHORTEST_INDEXED && !can_hash(comparer))
        return find_in_order(comparer, keys, sought);

    /* The usual case after a delete: the index has only to catch up. */
    if (is_worth_indexing(comparer, keys) && !may_call_out(comparer) &&
        indexed_find(comparer, keys, (NullableDatum){.value = sought}, 0, &found))
        return found < count ? found : NO_ENTRY;
    haystack_open(&haystack, *comparer, EOHPGetRODatum(&keys->header), NULL);
    found = haystack_find(&haystack, (NullableDatum){.value = sought}, 0);
    haystack_close(&haystack);
    return found < count ? found : NO_ENTRY;
}
