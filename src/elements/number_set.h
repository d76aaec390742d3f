/*
 * A set of plain numbers, for one pass over an array: a bit for each member. Numbers that lie close
 * together find their bits by subtraction, and others through a hash table.
 */
#ifndef EXPARRAY_NUMBER_SET_H
#define EXPARRAY_NUMBER_SET_H

#include "base/view.h"
#include "kernels/kernels.h"

typedef struct NumberSet
{
    KernelType type;
    int64 least;  /* the rank of the first cell, if there is no table */
    uint64 cells; /* there is one more: for any rank out of range, or in a table for rank 0 */
    int64 *ranks; /* the table, with 0 in a free cell; or absent */
    uint64 *bits;
} NumberSet;

/* An empty set, to which the view's elements, and no others, may be added. */
extern NumberSet number_set_create(KernelType type, const View *view);
extern void number_set_free(NumberSet *set);

/* Each returns how many of the values were members when their turn came. was_member may be NULL. */
extern int32 number_set_add(NumberSet *set, const void *values, int32 count, bool *was_member);
extern int32 number_set_find(NumberSet *set, const void *values, int32 count);
extern int32 number_set_remove(NumberSet *set, const void *values, int32 count);

#endif
