/*
 * The owner of a type or a schema could give its name to another while our statements run. A
 * function would then take an argument for what it is not. These keep a name to its object until
 * the transaction ends, or raise SQLSTATE 40001. The caller has a superuser's rights.
 */
#ifndef EXPARRAY_HELD_NAMES_H
#define EXPARRAY_HELD_NAMES_H

#include "declare/words.h"

/* Returns the name, unquoted. */
extern const char *hold_schema_name(Oid schema);

/* The schemas of exparray and exparray_compat. */
extern void hold_home_schemas(void);

/* Returns the name as SQL has it. */
extern const char *hold_type_name(Oid type);

/* All the names that the words of a type have: its own, its parts' and its functions' schema. */
extern void hold_names_of(Oid type);

#endif
