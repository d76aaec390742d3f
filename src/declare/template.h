/*
 * A template is an SQL statement with {placeholders}. Each is replaced once, by a word that is
 * quoted already, so nothing in a name is ever taken for SQL or for a placeholder.
 */
#ifndef EXPARRAY_TEMPLATE_H
#define EXPARRAY_TEMPLATE_H

#include "utils/jsonb.h"

/* NULL if the word is missing or null. */
extern char *template_word(Jsonb *words, const char *name);

/*
 * NULL if a word of the template is null, that of an {if word} is false, or that of an
 * {unless word} is not. An unknown placeholder stays as it is.
 */
extern char *template_fill(const char *template, Jsonb *words);

#endif
