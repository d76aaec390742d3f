/*
 * FOR and OPEN copy every parameter into the cursor, which makes an exparray flat. We give the
 * cursor a fork instead, in its own memory, behind an indirect pointer, which the server copies as
 * it is. The cursor so sees the value that the variable had when it was opened.
 *
 * That pointer must never outlive the cursor, so only a plan that merely reads it gets one.
 */
#ifndef EXPARRAY_CURSORS_H
#define EXPARRAY_CURSORS_H

#include "nodes/plannodes.h"

#include "ownership/plpgsql_plugin.h"

/* Notes in a plan which of its parameters may be lent. */
extern void allow_lending(PlannedStmt *plan, const Bitmapset *parameters);

extern bool some_plan_allows_lending;
extern void start_lending_from(PLpgSQL_execstate *frame);

/* An event of the plugin. */
static inline void
lend_to_cursors_of(PLpgSQL_execstate *frame)
{
    if (unlikely(some_plan_allows_lending))
        start_lending_from(frame);
}

#endif
