/*
 * What the command that is ending has changed in the catalogs. An event trigger refuses only the
 * command that makes a change, so an earlier command of the same transaction must not count.
 */
#ifndef EXPARRAY_THIS_COMMAND_H
#define EXPARRAY_THIS_COMMAND_H

#include "nodes/pg_list.h"

/* The types of the fields that it added to a composite or altered there. */
extern List *fields_just_written(Oid composite);

extern bool has_just_lost_a_field(Oid composite);

/* Whether it created or replaced the function. */
extern bool was_function_just_written(Oid function);

/* The rows of the default btree and hash classes that it created or dropped. */
extern List *classes_just_changed(void);

#endif
