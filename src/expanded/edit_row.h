/* Edits of one row of an array or a map, which do not cost the row's length. See rows.h. */
#ifndef EXPARRAY_EDIT_ROW_H
#define EXPARRAY_EDIT_ROW_H

#include "expanded/rows.h"

/* One that is marked as packed is to be kept small. */
static inline bool
is_worth_adding_open(const Exparray *row)
{
    return version_flat_size(row) > LONGEST_RESTING_ROW && !row->is_packed;
}

/* Whether a row that is assigned to a subscript is better kept open than copied. */
static inline bool
is_worth_opening(const Exparray *array, int32 subscript, const Exparray *row)
{
    if (row_at(array, subscript) != (Datum)0)
        return row->window.totals.count > LONGEST_COPIED_ROW ||
               version_flat_size(row) > LONGEST_COPIED_ROW;
    return is_worth_adding_open(row);
}

/* Whether a flat row of a current version may be overwritten where it lies. */
static inline bool
is_private_flat_row(const Exparray *array, Datum flat)
{
    const Store *store = array->store;

    return store_is_private(store) &&
           (likely(store->rows == NULL) || rows_twin(store, flat) == NULL);
}

/* The version of an open row, ready to be edited in place; or NULL if others can see the row. */
extern Exparray *private_open_row(const Exparray *array, Datum slot);

/*
 * To be called once either kind of private row has been edited. This cannot fail, so the caller has
 * made sure beforehand that the outer value stays within the limits.
 */
extern void edit_note_row_written(Exparray *array, int32 subscript);

/*
 * The whole of g[i][j] := x for an open row and an element by value, if no size changes and nothing
 * is shared. Otherwise returns false, having done nothing.
 */
extern bool edit_overwrite_in_open_row(Exparray *array, int32 subscript, Datum slot,
                                       int32 inner_subscript, Datum value);

/* As edit_set and edit_insert_one. The store takes over the row, which the caller owns. */
extern void edit_set_row(Exparray *array, int32 subscript, Exparray *row);
extern void edit_insert_row(Exparray *array, int32 index, Exparray *row);

#endif
