#ifndef EXPARRAY_EVENT_TRIGGER_H
#define EXPARRAY_EVENT_TRIGGER_H

#include "fmgr.h"
#include "nodes/parsenodes.h"

/* The statement that fired the trigger. Refuses any other call. */
extern const Node *triggering_statement(FunctionCallInfo fcinfo);

#endif
