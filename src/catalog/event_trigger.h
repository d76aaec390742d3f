/* What the functions of our event triggers share. */
#ifndef EXPARRAY_EVENT_TRIGGER_H
#define EXPARRAY_EVENT_TRIGGER_H

#include "fmgr.h"

/* The statement that fired the trigger. Refuses any other call. */
extern const Node *triggering_statement(FunctionCallInfo fcinfo);

/* Whether it may add a column or an attribute, or give one another type. */
extern bool may_add_fields(const Node *statement);

#endif
