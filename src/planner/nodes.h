/* What the planner's rewrites share. */
#ifndef EXPARRAY_PLANNER_NODES_H
#define EXPARRAY_PLANNER_NODES_H

#include "nodes/primnodes.h"

/* The rewrites that lean on the insides of PL/pgSQL are off on later servers. */
#define LAST_CHECKED_MAJOR 19

/* Whether the query is no more than an expression, which may have subqueries. */
extern bool is_one_expression(const Query *query);

/* An exparray or a map, under any domains. */
extern bool is_collection_type(Oid type);

/* A variable of PL/pgSQL, or $1. For any other node this looks at no catalog. */
extern bool is_collection_parameter(const Node *node);

/* At any depth of an expression or a query. A reference counts too. */
extern bool has_collection_parameter(Node *node);

/* What lies under any casts that do nothing. */
extern Node *without_relabels(Node *node);

/* A plan may be run by another role than made it, so a rewrite adds only what anyone can call. */
extern bool anyone_may_call(Oid function);

/* These are invalid in a database at an older SQL version. */
typedef struct Wrappers
{
    Oid share;
    Oid fold;
} Wrappers;

extern Wrappers find_wrappers(void);

/* A call of a wrapper, with the argument's type, modifier and collation. */
extern Node *wrapped(Oid function, Node *argument);

#endif
