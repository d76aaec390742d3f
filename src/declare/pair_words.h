/* The further words of sql/each-pair/. */
#ifndef EXPARRAY_PAIR_WORDS_H
#define EXPARRAY_PAIR_WORDS_H

#include "declare/words.h"

/* A list of words for each kind of array that the type can be cast to or from. */
extern List *words_of_pairs(Oid type);

/* How to declare a function that casts each element; NULL if the elements cannot be cast. */
extern const char *labels_of_cast(Oid source, Oid target, bool *is_assignment);

#endif
