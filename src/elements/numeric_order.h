/* Compares numerics by their keys (base/numeric_parts.h), and asks the server only about ties. */
#ifndef EXPARRAY_NUMERIC_ORDER_H
#define EXPARRAY_NUMERIC_ORDER_H

#include "base/view.h"
#include "kernels/arithmetic.h"

/* The index of the first least or greatest numeric, or of the last. One of them is not NULL. */
extern int32 extreme_numeric(const View *view, bool is_max, bool is_last);

/*
 * Copies the slots of the numerics that compare so with the value, and says how many. The view has
 * no NULLs, and target has room for all of it.
 */
extern int32 filter_numerics(const View *view, Comparison comparison, Datum value, Datum *target);

#endif
