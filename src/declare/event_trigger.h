/* What the functions of our event triggers share. */
#ifndef EXPARRAY_EVENT_TRIGGER_H
#define EXPARRAY_EVENT_TRIGGER_H

#include "fmgr.h"
#include "nodes/parsenodes.h"

/* The statement that fired the trigger. Refuses any other call. */
extern const Node *triggering_statement(FunctionCallInfo fcinfo);

/* Whether it is an ALTER TABLE, or an ALTER TYPE of a composite, with that among its actions. */
extern bool alters_table_by(const Node *statement, AlterTableType action);

#endif
