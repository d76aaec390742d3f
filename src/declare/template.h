/*
 * A template is an SQL statement with {placeholders}. Each is replaced once, by a word that is
 * quoted already, so nothing in a name is ever taken for SQL or for a placeholder.
 */
#ifndef EXPARRAY_TEMPLATE_H
#define EXPARRAY_TEMPLATE_H

#include "declare/words.h"

/* The Makefile compiles these from the folders of sql/. Each ends with NULL. */
extern const char *const shared_templates[];
extern const char *const type_templates[];
extern const char *const type_object_templates[];
extern const char *const pair_templates[];
extern const char *const declared_pair_templates[];
extern const char *const map_templates[];
extern const char *const map_object_templates[];
extern const char *const map_pair_templates[];
extern const char *const map_array_templates[];
extern const char *const reference_templates[];
extern const char *const compat_shared_templates[];
extern const char *const compat_type_templates[];
extern const char *const compat_pair_templates[];

/* The version of the extensions that they make. */
extern const char sql_version[];

typedef enum Conditions
{
    HEED_CONDITIONS,
    IGNORE_CONDITIONS
} Conditions;

/*
 * The statements. One is left out if a word of it has no text, that of an {if word} does not hold,
 * or that of an {unless word} does.
 */
extern List *templates_fill(const char *const *templates, const List *words, Conditions conditions);

#endif
