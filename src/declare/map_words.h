/* The words of sql/each-map/. As in type_words.h, none is ever removed or changes its meaning. */
#ifndef EXPARRAY_MAP_WORDS_H
#define EXPARRAY_MAP_WORDS_H

#include "catalog/map_types.h"
#include "declare/words.h"

/* For a type that is yet to come. */
extern List *words_of_new_map(const char *schema, const char *name, MapParts parts);

extern List *words_of_map(Oid type);

#endif
