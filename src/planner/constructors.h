/*
 * ARRAY[x, y] makes a built-in array, which a cast would then copy. Where an exparray is wanted, a
 * call of exparray_of takes the place of both.
 */
#ifndef EXPARRAY_PLANNER_CONSTRUCTORS_H
#define EXPARRAY_PLANNER_CONSTRUCTORS_H

#include "nodes/parsenodes.h"

/*
 * PL/pgSQL casts a variable's initial value outside its plan. If the query is such a value, an
 * ARRAY[...] of an exparray's elements, this puts the cast into it.
 */
extern void cast_initial_value(Query *query, const char *text);

#endif
