/* Runs our statements. The caller has taken a superuser's rights, and holds the names in them. */
#ifndef EXPARRAY_STATEMENTS_H
#define EXPARRAY_STATEMENTS_H

#include "nodes/pg_list.h"

/* What it creates becomes a member of the extension, or else of none. */
extern void run_statement(const char *statement, Oid extension);

/*
 * Brings the objects of the templates to this version, as members of the extension. One that
 * exists has to prove that it is ours, and is then replaced if it is a function or an aggregate,
 * and else kept. The type is invalid for the objects that exist once, and for a type to come.
 */
extern void run_templates(const char *const *templates, const List *words, Oid type, Oid extension);

/* Our event triggers have nothing to do for our own statements. */
extern bool is_running_our_statement(void);

#endif
