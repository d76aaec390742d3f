/* Which declared types a command can affect. Most commands are ruled out by their words alone. */
#ifndef EXPARRAY_TOUCHED_TYPES_H
#define EXPARRAY_TOUCHED_TYPES_H

#include "nodes/parsenodes.h"

/* Whether it is an ALTER TABLE, or an ALTER TYPE of a composite, with that among its actions. */
extern bool alters_table_by(const Node *statement, AlterTableType action);

/* Whether it may give a composite a new field, or a field a new type. */
extern bool may_add_fields(const Node *statement);

/* Whether it may drop a field or an operator class that it does not name. */
extern bool may_cascade(const Node *statement);

/* Those that hold what a statement that has just run names, or what its drops cascaded to. */
extern List *types_touched_by(const Node *statement);

#endif
