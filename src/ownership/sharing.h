/* Tells where the executor may give one read-write pointer to several consumers. */
#ifndef EXPARRAY_SHARING_H
#define EXPARRAY_SHARING_H

#include "fmgr.h"
#include "nodes/primnodes.h"
#include "nodes/supportnodes.h"

/* A variable of PL/pgSQL, or another parameter of the query. */
static inline bool
is_variable(const Node *expression)
{
    return IsA(expression, Param) && ((const Param *)expression)->paramkind == PARAM_EXTERN;
}

/*
 * Whether a read-write pointer from this expression is for one consumer alone. The executor does
 * not always make a column, an aggregate's input or a window function's result read-only.
 */
extern bool gives_unshared_value(const Node *expression);

extern bool is_unshared_argument(FunctionCallInfo fcinfo, int argno);

/* A call's location, which the server reads as "unknown". */
#define LOCATION_ONE_CONSUMER (-2)

/* A marked copy of the call if its result cannot be shared, or else NULL. */
extern FuncExpr *mark_if_one_consumer(const SupportRequestSimplify *request);

static inline bool
has_one_consumer(const Node *call)
{
    return call != NULL && IsA(call, FuncExpr) &&
           ((const FuncExpr *)call)->location == LOCATION_ONE_CONSUMER;
}

#endif
