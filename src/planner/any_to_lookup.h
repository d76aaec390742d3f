/* "x = ANY (a::T[])" and "x <> ALL (a::T[])" become exparray_has, which copies nothing. */
#ifndef EXPARRAY_ANY_TO_LOOKUP_H
#define EXPARRAY_ANY_TO_LOOKUP_H

#include "nodes/parsenodes.h"

#include "planner/long_parameters.h"

/*
 * An expression with exactly the same answer, or NULL unless the server is known to have nothing
 * better. queries are those that the test lies in, innermost first. The test excludes if a WHERE or
 * an ON keeps the rows whose value is not in the array.
 */
extern Node *any_as_lookup(const ScalarArrayOpExpr *test, List *queries, bool excludes,
                           LongParameters *parameters);

#endif
