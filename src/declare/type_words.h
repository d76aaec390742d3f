/*
 * The words of sql/each-type/. A later library still serves the templates of this version, so a
 * word is never removed and never changes its meaning.
 */
#ifndef EXPARRAY_TYPE_WORDS_H
#define EXPARRAY_TYPE_WORDS_H

#include "declare/words.h"

/* For a type that may be yet to come, by the schema and the name that it is declared with. */
extern List *words_of_declaration(const char *schema, const char *name, Oid element);

extern List *words_of_type(Oid type);

/* Those that a map has too: its names, and its objects'. type is invalid if it is yet to come. */
extern List *words_of_names(const char *schema, const char *name, Oid type);

/* As SQL names it, or NULL for InvalidOid. */
extern const char *type_name(Oid type);

/* What follows PARALLEL. */
extern const char *safety_word(char safety);

/* The rows of pg_cast that have the type on either side. */
extern List *casts_of(Oid type);

/* From 1 for int2 to 6 for float8, in the order in which numbers widen; 0 for any other type. */
extern int number_width(Oid type);

#endif
