/*
 * A dump of an earlier release may have a user's object whose name this release has taken. Its
 * CREATE then fails, and a restore goes on by default. The statements that follow would apply to
 * our object, with a superuser's rights: they would give the user a function in C, or put the
 * user's check, cast or negator on it. So they must fail too.
 */
#ifndef EXPARRAY_DUMPED_NAMESAKES_H
#define EXPARRAY_DUMPED_NAMESAKES_H

#include "nodes/nodes.h"

#define NOT_WATCHED 0

/* Call these around a statement. The second takes the first's result. */
extern uint64 watch_namesakes(const Node *statement);
extern void refuse_change_to_namesakes(uint64 before);

#endif
