#include "postgres.h"

#include "expanded/builder.h"
#include "maps/edit.h"
#include "maps/numbering.h"

/* Up to this many keys are gone over sooner than a search is set up. */
#define FEW_KEYS 16

Exparray *
numbering_create(const ElementType *key)
{
    return build_empty_map(&(MapType){*key, element_type_lookup(BOOLOID)});
}

static inline int32
find_among_few(const Comparer *comparer, const Exparray *keys, Datum sought)
{
    for (int32 i = 0; i < keys->window.totals.count; i++)
        if (equal_values(comparer, sought, key_in_buffer(keys, i)))
            return i;
    return NO_ENTRY;
}

static inline int32
number_of(Exparray *numbering, const Comparer *comparer, Datum key)
{
    int32 count = numbering_count(numbering);
    int32 number = count <= FEW_KEYS && !runs_functions(comparer)
                       ? find_among_few(comparer, numbering->keys, key)
                       : find_key(comparer, numbering->keys, key);

    if (likely(number != NO_ENTRY))
        return number;
    map_add(numbering, comparer, key, (NullableDatum){.value = BoolGetDatum(true)});
    return count;
}

/* Maps often have the same keys, so while numbers follow one another, the next is tried first. */
void
number_keys(Exparray *numbering, const Comparer *comparer, const View *keys, int32 *numbers)
{
    Scratch scratch = scratch_start();
    bool is_in_step = true;
    int32 next = 0;

    version_ready_for_edit(numbering);
    for (int32 i = 0; i < keys->totals.count; i++)
    {
        Datum key = view_value(keys, i);

        check_interrupts_at(i);
        if (runs_functions(comparer))
            scratch_enter(&scratch);
        numbers[i] = is_in_step && next < numbering_count(numbering) &&
                             equal_values(comparer, key, key_in_buffer(numbering->keys, next))
                         ? next
                         : number_of(numbering, comparer, key);
        is_in_step = numbers[i] == next;
        next = numbers[i] + 1;
        scratch_leave(&scratch);
    }
    scratch_free(&scratch);
}
