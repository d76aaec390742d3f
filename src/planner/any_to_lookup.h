/* "x = ANY (a::T[])" and "x <> ALL (a::T[])" become exparray_has, which copies nothing. */
#ifndef EXPARRAY_ANY_TO_LOOKUP_H
#define EXPARRAY_ANY_TO_LOOKUP_H

#include "nodes/parsenodes.h"

/*
 * An expression with exactly the same answer, or NULL. The test stands in the query, directly under
 * a NOT if is_negated.
 */
extern Node *any_as_lookup(const ScalarArrayOpExpr *test, const Query *query, bool is_negated);

#endif
