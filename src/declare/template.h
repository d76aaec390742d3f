/*
 * A template is an SQL statement with {placeholders}. Each is replaced once, by a word that is
 * quoted already, so nothing in a name is ever taken for SQL or for a placeholder.
 */
#ifndef EXPARRAY_TEMPLATE_H
#define EXPARRAY_TEMPLATE_H

#include "declare/words.h"

/* The strings of a text[]. */
extern List *templates_in(Datum array);

/* Those of a function of the extension, such as exparray_function_templates. */
extern List *templates_of(const char *function);

/* All of sql/each-type/, and of sql/each-map/, in order. */
extern List *templates_of_each_type(void);
extern List *templates_of_each_map(void);

typedef enum Conditions
{
    HEED_CONDITIONS,
    IGNORE_CONDITIONS
} Conditions;

/*
 * The statements. One is left out if a word of it has no text, that of an {if word} does not hold,
 * or that of an {unless word} does. An unknown placeholder stays as it is.
 */
extern List *templates_fill(const List *templates, const List *words, Conditions conditions);

#endif
