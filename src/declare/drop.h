#ifndef EXPARRAY_DROP_H
#define EXPARRAY_DROP_H

#include "nodes/parsenodes.h"

/*
 * A type and its functions depend on each other in a circle, and its bundle owns them all. This
 * lets the DROP TYPE that is about to run take them along. It still refuses if a user's object
 * depends on one of them.
 */
extern void prepare_to_drop_types(const DropStmt *statement);

#endif
