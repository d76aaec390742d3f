/*
 * From version 18, PL/pgSQL gives a variable away read-write if an assignment to it names it just
 * once. As the left operand of ANY or ALL, that one pointer then goes to many calls of the
 * operator, and an operator in PL/pgSQL frees the value when it first returns. So the finished plan
 * is made to name the variable twice there, as COALESCE(a, a), and PL/pgSQL passes it read-only.
 */
#ifndef EXPARRAY_ANY_OPERAND_H
#define EXPARRAY_ANY_OPERAND_H

#include "nodes/plannodes.h"

/* For the plan of a query with no FROM, in which the planner has inlined functions by now. */
extern void protect_operands_of_any(PlannedStmt *plan);

#endif
