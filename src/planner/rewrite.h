/*
 * Some functions take an operand of any type, and stand for another function and a cast. Their
 * support function has the planner put that in their place.
 */
#ifndef EXPARRAY_REWRITE_H
#define EXPARRAY_REWRITE_H

#include "nodes/primnodes.h"

#include "base/server_version.h"

/* Gives what a call stands for. The arguments have been simplified already. */
typedef Node *(*Rewrite)(const FuncExpr *call);

extern Datum answer_planner(FunctionCallInfo fcinfo, Rewrite rewrite);
extern Datum evaluate_rewritten(FunctionCallInfo fcinfo, Rewrite rewrite);

/*
 * Defines the function and its support function. The first runs when the planner has not rewritten
 * the call: to fold constants, or for a caller that is no expression.
 */
#define REWRITTEN_FUNCTION(name, rewrite)                                                          \
    SQL_FUNCTION(name)                                                                             \
    {                                                                                              \
        return evaluate_rewritten(fcinfo, rewrite);                                                \
    }                                                                                              \
    SQL_FUNCTION(name##_support)                                                                   \
    {                                                                                              \
        return answer_planner(fcinfo, rewrite);                                                    \
    }                                                                                              \
    extern int no_such_variable

/*
 * NULL unless it casts_without_loss. The first may leave a record for the function to cast. The
 * second takes a built-in array or an exparray.
 */
extern Node *as_element(Node *value, Oid element);
extern Node *as_exparray(Node *array, Oid type);

extern __attribute__((noreturn)) void refuse_operand(const char *action, const Node *operand,
                                                     Oid type);

/* A call of one of the type's own functions, in place of call. The two above give its arguments. */
extern Node *call_of_type(const FuncExpr *call, Oid type, const char *name, List *arguments);

#endif
