/* Putting an exparray into a slot of an array or a map, without copying a long one. */
#ifndef EXPARRAY_ROW_ASSIGNMENT_H
#define EXPARRAY_ROW_ASSIGNMENT_H

#include "expanded/rows.h"
#include "ownership/ownership.h"

/* An open row costs two memory contexts, of about this size each. */
#define LONGEST_COPIED_ROW 1024

static inline bool
is_worth_opening(const Exparray *array, int32 subscript, const Exparray *row)
{
    return version_flat_size(row) > LONGEST_COPIED_ROW && row_slot(array, subscript) != NULL;
}

/* As edit_set, for an element that is an exparray, is not NULL, and comes from the source. */
extern void assign_row(Exparray *array, int32 subscript, Datum row, const Source *source);

#endif
