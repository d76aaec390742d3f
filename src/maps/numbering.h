/*
 * Numbers distinct keys from 0, in the order in which they first come. A numbering is an expanded
 * map that loses no entry, so a key's number is its entry's index.
 */
#ifndef EXPARRAY_MAP_NUMBERING_H
#define EXPARRAY_MAP_NUMBERING_H

#include "maps/keys.h"

/* Under CurrentMemoryContext. */
extern Exparray *numbering_create(const ElementType *key);

/* Fills in the number of each key. None is NULL. */
extern void number_keys(Exparray *numbering, const Comparer *comparer, const View *keys,
                        int32 *numbers);

static inline int32
numbering_count(const Exparray *numbering)
{
    return numbering->window.totals.count;
}

/* By their numbers. */
static inline View
numbered_keys(Exparray *numbering)
{
    return version_view(numbering->keys);
}

#endif
