#include "postgres.h"

#include "expanded/rows.h"
#include "maps/reader.h"
#include "maps/sorted.h"
#include "subscripts/nested_subscripts.h"

/* How far a read has come. */
typedef struct Descent
{
    Datum value;
    bool isnull;
    bool is_unlent; /* nothing keeps the value alive for the caller, who has to get a copy */
} Descent;

Datum
row_or_twin(Store *store, Datum flat, const Level *row)
{
    Exparray *twin;

    if (VARSIZE(DatumGetPointer(flat)) <= LONGEST_RESTING_ROW &&
        !(row->map != NULL ? is_map_in_blocks(flat) : is_in_blocks(flat)))
        return flat;
    twin = rows_twin(store, flat);
    if (twin == NULL)
    {
        if (!is_paid_for(rows_waste(store, flat), WASTE_OF_CALL))
            return flat;
        twin =
            row->map != NULL ? expand_checked_map(flat, row->map) : expand_flat(flat, &row->type);
        rows_add_twin(store, flat, twin);
        stored_note_growth(version_flat_size(twin));
    }
    return EOHPGetRODatum(&twin->header);
}

/* A version that has a store pinned lends nothing more, and its copy must not be of a whole row. */
static pg_attribute_always_inline void
enter_row(Descent *descent, Exparray *array, int32 index, const Level *row, bool wants_twin)
{
    bool is_in_store = true;

    if (unlikely(array->pinned != NULL) && version_is_current(array))
    {
        descent->value = row_at(array, array->window.lower + index);
        descent->isnull = descent->value == (Datum)0;
        descent->is_unlent = true;
    }
    else
    {
        descent->value = version_get(array, index, &descent->isnull);
        is_in_store = array->pinned == NULL;
    }
    if (wants_twin && is_in_store && !descent->isnull && !is_open_row(descent->value))
        descent->value = row_or_twin(array->store, descent->value, row);
}

static pg_noinline Exparray *
find_in_any_map(Descent *descent, MapTraits *traits, Operand *operand, Datum key, int32 *index)
{
    MapReader reader;

    map_open(&reader, descent->value, traits, operand);
    *index = map_find(&reader, key);
    if (reader.expanded != NULL && *index != NO_ENTRY)
        return reader.expanded;
    descent->value = map_value(&reader, *index, &descent->isnull);
    return NULL;
}

/* Returns the expanded map that has the key, and sets the index; or else takes the step itself. */
static pg_attribute_always_inline Exparray *
find_in_map(Descent *descent, MapTraits *traits, Operand *operand, Datum key, int32 *index)
{
    Exparray *map;

    if (!is_expanded(descent->value) || traits->key.kernel == KERNEL_NONE)
        return find_in_any_map(descent, traits, operand, key, index);
    map = expanded_array(descent->value);
    *index = find_number_key(&traits->key, map->keys, key);
    descent->isnull = *index == NO_ENTRY;
    return descent->isnull ? NULL : map;
}

/* The same for an array. */
static pg_attribute_always_inline Exparray *
find_in_array(Descent *descent, const ElementType *type, int32 subscript, int32 *index)
{
    Exparray *array;
    int64 offset;

    if (!is_expanded(descent->value))
    {
        descent->value = fetch_flat_element(descent->value, type, subscript, &descent->isnull);
        return NULL;
    }
    array = expanded_array(descent->value);
    offset = (int64)subscript - array->window.lower;
    descent->isnull = offset < 0 || offset >= array->window.totals.count;
    *index = (int32)offset;
    return descent->isnull ? NULL : array;
}

static pg_attribute_always_inline Datum
descend(Datum container, const SubscriptingRefState *state, int length, bool *isnull)
{
    Workspace *workspace = state->workspace;
    int last = length - 1;
    Descent descent = {.value = container};

    for (int i = 0; i <= last && !descent.isnull; i++)
    {
        const Level *level = &workspace->levels[i];
        Datum subscript = state->upperindex[i];
        int32 index;
        Exparray *array =
            level->map != NULL
                ? find_in_map(&descent, level->map, i == 0 ? &workspace->container : NULL,
                              subscript, &index)
                : find_in_array(&descent, &level->type, DatumGetInt32(subscript), &index);

        if (array == NULL)
            continue;
        if (i < last || workspace->picks_row)
            enter_row(&descent, array, index, level + 1, workspace->wants_twins);
        else
            descent.value = version_get(array, index, &descent.isnull);
    }
    *isnull = descent.isnull;
    if (descent.isnull)
        return (Datum)0;
    return unlikely(descent.is_unlent) ? element_apart(&workspace->levels[last].type, descent.value)
                                       : descent.value;
}

/* Whoever gets a long flat row may scan or copy it, and only an expanded value has twins of rows.
 */
static pg_noinline Datum
fetch_row_of_plain(Datum container, const SubscriptingRefState *state, bool *isnull)
{
    Workspace *workspace = state->workspace;
    Operand *operand = &workspace->container;
    Datum row = descend(operand_twin(operand, container), state, state->numupper, isnull);

    if (!*isnull && container != operand->flat && whole_size(row) > LONGEST_RESTING_ROW)
        operand_note_waste(operand, container, &workspace->levels[0].type,
                           WASTE_OF_CALL * whole_size(row) / whole_size(container));
    return row;
}

Datum
fetch_along(Datum container, const SubscriptingRefState *state, bool *isnull)
{
    if (((const Workspace *)state->workspace)->picks_row && unlikely(is_plain(container)))
        return fetch_row_of_plain(container, state, isnull);

    /* A constant makes for shorter code. */
    if (state->numupper == 1)
        return descend(container, state, 1, isnull);
    if (state->numupper == 2)
        return descend(container, state, 2, isnull);
    return descend(container, state, state->numupper, isnull);
}
