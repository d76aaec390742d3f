/* Putting an exparray or a map into a slot of another, without a fork that nobody needs. */
#ifndef EXPARRAY_ROW_ASSIGNMENT_H
#define EXPARRAY_ROW_ASSIGNMENT_H

#include "expanded/edit_row.h"
#include "ownership/ownership.h"

/* As edit_set, for a row that is not NULL. It takes over one that its source has no more use for.
 */
extern void assign_row(Exparray *array, int32 subscript, Datum row, const Source *source);

#endif
