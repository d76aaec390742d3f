/* g[i][j] and g[i] for an exparray of exparrays, without copying a long row. */
#ifndef EXPARRAY_NESTED_SUBSCRIPTS_H
#define EXPARRAY_NESTED_SUBSCRIPTS_H

#include "ownership/ownership.h"

/*
 * Subscripts that are not NULL, outermost first, each with the type of the elements that it picks.
 */
typedef struct Path
{
    const Datum *subscripts;
    const ElementType *types;
    int length;
} Path;

extern __attribute__((noreturn)) void refuse_null_subscript(void);

extern Datum fetch_along(Datum array, const Path *path, bool *isnull);

/* These take a version as the edits of expanded/edit.h do. The path has two subscripts or more. */
extern void assign_along(Exparray *array, const Path *path, Datum value, bool isnull);

/* A new row: that in the slot, or else an empty one, assigned to along the rest of the path. */
extern Exparray *edited_row(const Datum *slot, const Path *path, Datum value, bool isnull);

#endif
