/* To and from the server's own arrays. */
#ifndef EXPARRAY_SERVER_ARRAY_H
#define EXPARRAY_SERVER_ARRAY_H

#include "utils/array.h"

#include "core/view.h"

#define TOO_MANY_DIMENSIONS_MESSAGE "an exparray cannot have more than one dimension"

/* The view may point into the array. More than one dimension raises SQLSTATE 2202E. */
extern View view_from_builtin(ArrayType *array, const ElementType *type);

extern ArrayType *builtin_from_view(const View *view);

#endif
