/*
 * Edits in place. Each takes a version that take_writable has just returned, and does everything
 * that can fail before it writes, so a failed edit changes nothing.
 *
 * An index counts from 0 and must be in range; a subscript is as the user gave it.
 *
 * A single value may be an expanded array or map, of which a long one is forked instead of copied.
 *
 * edit_rotate.c builds on edit_one.c, that on edit_row.c, and that on edit_range.c.
 */
#ifndef EXPARRAY_EDIT_H
#define EXPARRAY_EDIT_H

#include "expanded/version.h"

/* Overwrites from a subscript on, growing at either end and padding with NULLs. */
extern void edit_write(Exparray *array, int32 subscript, const View *items);
extern void edit_set(Exparray *array, int32 subscript, Datum value, bool isnull);

/* These move the shorter side. The first sets the lower bound if it adds anything. */
extern void edit_insert(Exparray *array, int32 index, const View *items, int32 lower);
extern void edit_insert_one(Exparray *array, int32 index, Datum value, bool isnull);
extern void edit_delete(Exparray *array, int32 index, int32 count);

/* Drops all but count elements from index first. Costs nothing for those kept. */
extern void edit_keep(Exparray *array, int32 first, int32 count, int32 lower);

/* Moves the element at path[i + 1] to path[i], and the one at path[0] to the path's end. */
extern void edit_rotate(Exparray *array, const int32 *path, int length);

/* The two steps of a heap operation, as one edit. */
extern void edit_append_and_rotate(Exparray *array, Datum value, bool isnull, const int32 *path,
                                   int length);
extern void edit_rotate_and_drop_last(Exparray *array, const int32 *path, int length);

/* The index of a subscript that has count elements from it on; otherwise raises 2202E. */
extern int32 checked_index(const Exparray *array, int32 subscript, int32 count);

#endif
