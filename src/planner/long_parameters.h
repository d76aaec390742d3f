/*
 * To make a custom plan, the server copies each parameter into a constant, even just to estimate.
 * We hide the long exparrays from it. A read of one is still worked out at planning, without a
 * copy: it is wrapped in exparray_fold, whose support function runs once the subscripts are
 * constants, and not at all in a dead arm of a CASE.
 */
#ifndef EXPARRAY_LONG_PARAMETERS_H
#define EXPARRAY_LONG_PARAMETERS_H

#include "nodes/params.h"
#include "nodes/pathnodes.h"

typedef struct LongParameters
{
    ParamListInfo given; /* NULL for a generic plan */
    Bitmapset *hidden;
} LongParameters;

/* Hides the parameter if the plan is a custom one and the value is long, and says whether it did.
 */
extern bool hide_if_long(LongParameters *parameters, const Param *parameter);

/* Whether the plan is a custom one, in which the planner will see the expression's every value. */
extern bool has_only_short_values(LongParameters *parameters, Node *expression);

/* The constant that the server would have made of a hidden parameter. */
extern Node *copy_of_parameter(const LongParameters *parameters, const Param *parameter);

/* What to give the planner. */
extern ParamListInfo visible_parameters(LongParameters *parameters);

/*
 * A constant that points to the value, if the node is a hidden parameter; it must not reach a
 * plan.
 */
extern Const *peek_at_hidden(const PlannerInfo *root, const Node *node);

#endif
