/*
 * The server remakes a plan when a function in it is replaced. It cannot do that for a cast that we
 * add unseen, if the planner folds it to a constant or a call site compiles it.
 */
#ifndef EXPARRAY_HIDDEN_FUNCTIONS_H
#define EXPARRAY_HIDDEN_FUNCTIONS_H

#include "nodes/nodes.h"

/*
 * If the cast of value calls a user's function, this session remakes its plans from now on whenever
 * a function changes. Any function, since that one may have been inlined along with others.
 */
extern void watch_hidden_functions(Node *cast, const Node *value);

#endif
