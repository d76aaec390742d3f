/*
 * Runs the statements that declare a type's objects. Those of every version and server can be run
 * on a type that already has some of the objects.
 */
#ifndef EXPARRAY_STATEMENTS_H
#define EXPARRAY_STATEMENTS_H

#include "nodes/pg_list.h"

typedef enum Existing
{
    KEEP_EXISTING,
    REPLACE_EXISTING /* functions and aggregates; other objects change by an ALTER statement */
} Existing;

/*
 * The caller is a superuser, and has fixed search_path. A new object belongs to the extension that
 * the type of the words belongs to, if any. With an addon, that extension takes the place of
 * exparray, and the other objects go when it does.
 */
extern void run_templates(const List *templates, const List *words, Existing existing, Oid addon);

/* Makes sure that the name means the type, until the transaction ends. The caller has SPI open. */
extern void hold_type_name(const char *name, Oid type);

/* The same for a schema. This opens SPI itself. */
extern void hold_schema_name(const char *name, Oid schema);

/* Keeps the names of our extensions' schemas from passing to others, until the transaction ends. */
extern void hold_home_schemas(void);

#endif
