/* Between a built-in array of several dimensions and an exparray of exparrays. */
#ifndef EXPARRAY_MATRIX_H
#define EXPARRAY_MATRIX_H

#include "elements/cast.h"
#include "values/server_array.h"

/* What an exparray of this element holds that many dimensions down; InvalidOid if it is not so
 * deep. */
extern Oid element_at_depth(Oid element, int dimensions);

/* How many dimensions it has down to elements that are no exparrays, and MAXDIM at most. */
extern int depth_of(Oid element);

/*
 * The rows of a matrix of two dimensions or more, each with its lower bound. The cast, unless it is
 * NULL, leads from the matrix's elements to the element_at_depth.
 */
extern View rows_of_matrix(ArrayType *matrix, Oid element, const ElementCast *cast);

/*
 * The other way, with a cast from the innermost elements to the target. Raises SQLSTATE 2202E
 * unless all rows have the same bounds.
 */
extern ArrayType *matrix_of_rows(const View *rows, const ElementType *target,
                                 const ElementCast *cast);

#endif
