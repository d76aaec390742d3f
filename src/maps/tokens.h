/*
 * What a GIN index and the statistics know of a map. Each entry has two tokens: the hash of its
 * key, and that of its key and its value. So the code for arrays of integers serves maps, and an
 * entry of any length fits an index. Indexes keep the tokens, so they never change.
 */
#ifndef EXPARRAY_MAP_TOKENS_H
#define EXPARRAY_MAP_TOKENS_H

#include "catalog/pg_type.h"

#include "base/view.h"
#include "elements/traits.h"

#define TOKEN_TYPE INT4OID
#define TOKENS_PER_ENTRY 2

/* An index takes only operators, so expmap_has has one. */
#define HAS_KEY_OPERATOR "@>>"

typedef enum Tokens
{
    ALL_TOKENS,
    TOKENS_OF_ENTRIES, /* without those of the keys */
    TOKEN_OF_KEY       /* the operand is a key, not a map */
} Tokens;

extern View tokens_of(Datum operand, MapTraits *traits, Tokens wanted);

#endif
