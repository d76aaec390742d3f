/* Rewrites a query that has an exparray parameter, so that the server does not copy it. */
#ifndef EXPARRAY_REWRITE_QUERY_H
#define EXPARRAY_REWRITE_QUERY_H

#include "planner/long_parameters.h"
#include "planner/nodes.h"

typedef struct Rewritten
{
    Query *query;
    Bitmapset
        *only_read; /* parameters whose every use is a read that cannot return their pointer */
    bool is_edit;   /* it assigns a variable an edit of a parameter, and has a subquery */
} Rewritten;

/* It also hides long parameters. */
extern Rewritten rewrite_query(Query *query, const char *text, Wrappers wrappers,
                               LongParameters *parameters);

#endif
