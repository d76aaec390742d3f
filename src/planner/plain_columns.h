/*
 * The server can do much with "column = ANY (...)" that it cannot do with a function call: scan any
 * kind of index, prove a partial index's predicate, prune partitions, turn an outer join into an
 * inner one, pass a security barrier, and send the test to a foreign server. This tells the columns
 * for which it is known to do none of that. Whatever is not recognised here counts as of use to it.
 */
#ifndef EXPARRAY_PLAIN_COLUMNS_H
#define EXPARRAY_PLAIN_COLUMNS_H

#include "nodes/parsenodes.h"

/*
 * Whether the server could only filter by a test of this expression. queries are those that the
 * expression lies in, innermost first. An index's key is of use only to a test that may look for
 * the listed values, and not to one that excludes them.
 */
extern bool has_only_plain_columns(Node *expression, List *queries, bool may_seek);

/* Whether it has a column of any query. */
extern bool has_column(Node *expression);

#endif
