/* The edit that gives every element a new value in the slot that it has. */
#ifndef EXPARRAY_EDIT_OVERWRITE_H
#define EXPARRAY_EDIT_OVERWRITE_H

#include "expanded/version.h"

/* Writes the slots and returns true, or leaves them as they were and returns false or throws. */
typedef bool (*SlotWriter)(char *slots, void *argument);

/*
 * For elements that are passed by value, in a version that take_writable has just returned and that
 * shares its store with no other: nothing is journalled. nulls, unless it is absent, marks all the
 * NULLs of the result, whose slots the writer makes zero. Returns what the writer did.
 */
extern bool edit_overwrite(Exparray *array, const bool *nulls, SlotWriter write, void *argument);

#endif
