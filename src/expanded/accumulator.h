/*
 * The state of an aggregate that collects elements. Unlike a version it needs no memory context of
 * its own, which matters when there are many small groups.
 */
#ifndef EXPARRAY_ACCUMULATOR_H
#define EXPARRAY_ACCUMULATOR_H

#include "base/view.h"
#include "expanded/arena.h"

typedef struct Accumulator
{
    View view; /* the elements so far */
    char *slots;
    bool *nulls;
    int32 capacity;
    Arena arena;
    MemoryContext context;
} Accumulator;

extern Accumulator *accumulator_create(const ElementType *type, MemoryContext context);

/* Saves growing step by step, where the number of elements is known before the first. */
extern void accumulator_expect(Accumulator *state, int32 count);

extern void accumulator_add(Accumulator *state, Datum value, bool isnull);

/* The first elements added give the lower bound. */
extern void accumulator_add_view(Accumulator *state, const View *items);

#endif
