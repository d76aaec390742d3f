/* To and from the server's own arrays. */
#ifndef EXPARRAY_SERVER_ARRAY_H
#define EXPARRAY_SERVER_ARRAY_H

#include "utils/array.h"

#include "flat/limits.h"

#define TOO_MANY_DIMENSIONS_MESSAGE "an exparray cannot have more than one dimension"

/* For the slots of a short array, which then take no allocation. */
typedef struct ViewRoom
{
    Datum slots[32];
} ViewRoom;

/* The view may point into the array. More than one dimension raises SQLSTATE 2202E. */
extern void view_builtin_in(View *view, ArrayType *array, const ElementType *type, ViewRoom *room);

static inline View
view_from_builtin(ArrayType *array, const ElementType *type)
{
    View view;

    view_builtin_in(&view, array, type, NULL);
    return view;
}

/* Of any number of dimensions, with the last subscript changing fastest. */
extern View view_of_all_elements(ArrayType *array, const ElementType *type);
extern ArrayType *builtin_with_bounds(const View *view, const Bounds *bounds, int dimensions);

static inline ArrayType *
builtin_from_view(const View *view)
{
    return builtin_with_bounds(view, &(Bounds){view->lower, view->totals.count}, 1);
}

#endif
