/* The words of sql/each-type/. */
#ifndef EXPARRAY_TYPE_WORDS_H
#define EXPARRAY_TYPE_WORDS_H

#include "declare/declaration.h"
#include "declare/words.h"

/* The type is invalid if it is yet to come. */
extern List *words_of_array(const Declaration *declared, Oid type);

/* Those that a map has too: its names, and its objects'. */
extern List *words_of_names(const Declaration *declared, Oid type);

/* The operators of an element. One that can gain some gets all; see follow_elements.c. */
extern List *add_abilities(List *words, Oid element);

/* InvalidOid if the extension has no exparray of that element. */
extern Oid standard_type_of(Oid element);

/* As SQL names it, or NULL for InvalidOid. */
extern const char *type_name(Oid type);

/* What follows PARALLEL. */
extern const char *safety_word(char safety);

/* The rows of pg_cast that have the type on either side. */
extern List *casts_of(Oid type);

/* From 1 for int2 to 6 for float8, in the order in which numbers widen; 0 for any other type. */
extern int number_width(Oid type);

#endif
