/* The further words of sql/each-pair/. */
#ifndef EXPARRAY_PAIR_WORDS_H
#define EXPARRAY_PAIR_WORDS_H

#include "declare/words.h"

/* A list of words for each kind of array that the type can be cast to or from. */
extern List *words_of_pairs(Oid type);

/* The other declared exparrays that a declared one can be cast to or from. */
extern List *declared_partners_of(Oid type);

/*
 * Adds the condition that each source can be cast to its target, and the words for the labels of a
 * function that does so and for its context. They are named after the direction.
 */
extern List *with_cast(List *words, const char *direction, const List *sources,
                       const List *targets);

/* Any type can be cast to and from a string, but a function for each pair would be too many. */
extern List *castable_types(Oid base, const List *exparrays);

/* Whether the part of a declared type is paired with another's, given its castable_types. */
extern bool may_be_cast(Oid own, Oid other, const List *castable);

/* Keeps the other declared type from being dropped. False if it is gone, or an owner may not. */
extern bool lock_as_partner(Oid type, Oid other);

#endif
