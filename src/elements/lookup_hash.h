/*
 * The hash of an element for tables in memory: the look-up index, and sets. Equal elements get
 * equal hashes. Nothing stores one, so it may change in any release.
 *
 * It must be unrelated to the server's hash. Keys are often chosen or ordered by that, as when work
 * is split by hash or comes from a hash aggregate, and would then crowd into one part of a table.
 * The server also gives whole families of keys one hash: it folds the halves of an int8 together,
 * and leaves out a numeric's sign and an array's bounds. A container inherits those families from
 * its parts, so containers are taken apart here.
 */
#ifndef EXPARRAY_LOOKUP_HASH_H
#define EXPARRAY_LOOKUP_HASH_H

#include "elements/comparer.h"

/* Each bit of the word affects each bit of the hash. */
static inline uint32
hash_word(uint64 word)
{
    word = (word ^ word >> 32) * UINT64CONST(0xd6e8feb86659fd93);
    word = (word ^ word >> 32) * UINT64CONST(0xd6e8feb86659fd93);
    return (uint32)(word >> 32);
}

extern uint32 hash_other_value(const Comparer *comparer, Datum value);

/* For a comparer that can_hash. The value is not toasted. */
static inline uint32
hash_value(const Comparer *comparer, Datum value)
{
    if (comparer->kernel == KERNEL_INT64)
        return hash_word(DatumGetInt64(value));
    if (comparer->kernel == KERNEL_INT32)
        return hash_word(DatumGetInt32(value));
    return hash_other_value(comparer, value);
}

#endif
