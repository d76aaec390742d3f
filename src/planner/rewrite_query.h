/* Rewrites a query that has an exparray parameter, so that the server does not copy it. */
#ifndef EXPARRAY_REWRITE_QUERY_H
#define EXPARRAY_REWRITE_QUERY_H

#include "planner/long_parameters.h"
#include "planner/nodes.h"

/*
 * Returns the new query, and hides parameters. only_read gets those of which every use is a read
 * whose result cannot be the parameter's own pointer.
 */
extern Query *rewrite_query(Query *query, Wrappers wrappers, LongParameters *parameters,
                            Bitmapset **only_read);

#endif
