#ifndef EXPARRAY_SEARCH_H
#define EXPARRAY_SEARCH_H

#include "base/view.h"

/* The subscripts, as int4, of the second argument in the first, which is not NULL. */
extern View positions_of_matches(FunctionCallInfo fcinfo);

#endif
