/*
 * Edits of the rows of an exparray of exparrays, which do not cost a row's length.
 *
 * A row is a flat payload. If no other version can see the store, an element that keeps its size
 * is overwritten where it lies. Otherwise a short row is simply copied, and a long one is opened:
 * it becomes an expanded value that the outer version owns, and its slot holds a read-only pointer.
 *
 * - Opening a row journals its slot. So the version is its store's only current one, and stays so,
 *   since a fork closes all rows first.
 * - Reading one element, or adding one at an end, leaves the rows open. Whatever else looks at the
 *   slots calls version_close_rows, which writes the rows back to the arena.
 * - The version's totals always count a row at the size that it would have if it were flat.
 * - A row that is closed or replaced may have been lent out. It is retired, and freed by the next
 *   edit of the outer version.
 */
#ifndef EXPARRAY_ROWS_H
#define EXPARRAY_ROWS_H

#include "expanded/version.h"

/* The slot of the element at a subscript of a current version; NULL if it is NULL or absent. */
static inline Datum *
row_slot(const Exparray *array, int32 subscript)
{
    int64 index = (int64)subscript - array->window.lower;
    Datum *slot;

    if (unlikely(index < 0 || index >= array->window.totals.count))
        return NULL;
    slot = (Datum *)store_slot(array->store, array->window.start + index);
    return *slot != (Datum)0 ? slot : NULL;
}

static inline bool
is_open_row(const Datum *slot)
{
    return VARATT_IS_EXTERNAL(DatumGetPointer(*slot));
}

/* Whether no other version, and nothing that one has lent, can see the flat rows. */
static inline bool
owns_flat_rows(const Exparray *array)
{
    return !store_is_shared(array->store) && array->store->pins == 0;
}

/* The rest are edits, as in edit.h. They take a subscript that has a row_slot. */

/* To be called once a flat row has been overwritten. */
extern void edit_note_row_written(Exparray *array, int32 subscript);

/* The version takes over row, which the caller owns. */
extern void edit_open_row(Exparray *array, int32 subscript, Exparray *row);

/* Puts a value that is not toasted in the place of an open row. */
extern void edit_replace_open_row(Exparray *array, int32 subscript, Datum value);

/* As edit_set on an open row. Returns false, having done nothing, if that might pass a limit. */
extern bool edit_in_open_row(Exparray *array, int32 subscript, int32 inner_subscript, Datum value,
                             bool isnull);

extern void rows_free_retired(Exparray *array);

/* For an edit that removes an open row, which returns what it counted as, or moves one. */
extern Totals rows_retire(Exparray *array, const Datum *slot);
extern void rows_note_move(const Datum *slot, int64 position);

#endif
