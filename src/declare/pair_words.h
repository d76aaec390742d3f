/* The further words of sql/each-pair/. */
#ifndef EXPARRAY_PAIR_WORDS_H
#define EXPARRAY_PAIR_WORDS_H

#include "declare/words.h"

/* A list of words for each kind of array that the type can be cast to or from. */
extern List *words_of_pairs(Oid type);

/* The other declared types that a declared one can be cast to or from. */
extern List *declared_partners_of(Oid type);

/* The further words of sql/each-declared-pair/. */
extern List *words_of_declared_pair(Oid target, Oid source);

#endif
