/* The words of sql/each-map/. */
#ifndef EXPARRAY_MAP_WORDS_H
#define EXPARRAY_MAP_WORDS_H

#include "declare/declaration.h"
#include "declare/words.h"

/* The type is invalid if it is yet to come. */
extern List *words_of_map(const Declaration *declared, Oid type);

#endif
