/*
 * A dump of an earlier release may have a user's object whose name this release has taken. Its
 * CREATE then fails, and a restore goes on by default. So the statements that follow would apply to
 * our object: they would give the user a function in C, or put the user's check on our domain.
 */
#ifndef EXPARRAY_DUMPED_NAMESAKES_H
#define EXPARRAY_DUMPED_NAMESAKES_H

#include "nodes/nodes.h"

/* Whether it is such a statement of a restore, which is to be skipped. If so, this says that. */
extern bool is_meant_for_namesake(const Node *statement);

#endif
