/* The planner's part of ownership/assigned_result.h. */
#ifndef EXPARRAY_PLANNER_ASSIGNMENTS_H
#define EXPARRAY_PLANNER_ASSIGNMENTS_H

#include "nodes/plannodes.h"

/* Whether the query is an expression whose value goes into an exparray or map variable as it is. */
extern bool is_assigned_with_subquery(const Query *query, const char *text);

/* Has the plan of such a query keep its value for the assignment. share is exparray_share. */
extern void keep_result_of(PlannedStmt *plan, Oid share);

#endif
