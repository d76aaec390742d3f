/* Declares a type for the current user, who must have the rights to. */
#ifndef EXPARRAY_DECLARE_H
#define EXPARRAY_DECLARE_H

#include "declare/declaration.h"

/* Declares the type that a new marker describes, and ties the two. */
extern void declare_by_marker(Oid marker, const Declaration *wanted);

/* exparray_ or expmap_, and the names of the parts. */
extern const char *usual_type_name(const List *parts);

#endif
