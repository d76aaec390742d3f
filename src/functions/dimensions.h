/* An exparray of exparrays has the dimensions of a matrix, if all its rows have the same bounds. */
#ifndef EXPARRAY_DIMENSIONS_H
#define EXPARRAY_DIMENSIONS_H

#include "call/call_site.h"

/* For both functions, the array is the site's first argument. */

/*
 * For any dimension but the first. The count is 0 if the array lacks that dimension. Raises
 * SQLSTATE 2202E if the rows are ragged.
 */
extern Bounds bounds_of_inner_dimension(CallSite *site, Datum array, int32 dimension);

/*
 * Fills in the bounds of up to MAXDIM dimensions, and returns their number. That is 0 for an empty
 * array, and 1 for one whose rows make no matrix.
 */
extern int bounds_of_all_dimensions(CallSite *site, Datum array, Bounds *bounds);

#endif
