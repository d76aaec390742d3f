/* Expands the PL/pgSQL variables that hold a flat value, each before its function's next statement.
 */
#ifndef EXPARRAY_WANTED_VARIABLES_H
#define EXPARRAY_WANTED_VARIABLES_H

#include "ownership/plpgsql_plugin.h"

extern void want_in_variables(Datum value);

/* Events of the plugin. */
extern void expand_wanted_variables(PLpgSQL_execstate *frame);
extern void forget_wants_of(const PLpgSQL_execstate *frame);
extern int want_count;

static inline void
forget_wanted_variables(const PLpgSQL_execstate *frame)
{
    if (unlikely(want_count > 0))
        forget_wants_of(frame);
}

#endif
