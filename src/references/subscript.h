/*
 * Every use of a reference's collection is a subscript expression on the reference. One with no
 * subscripts gives the whole value, and the planner puts that in place of the cast.
 *
 * The server takes any subscript expression for immutable. So the reference is wrapped in a guard:
 * a function that returns its argument, and is stable for a read and volatile for a write. A guard
 * is declared to return record, because the planner never works out such a call, even for an
 * estimate. It takes internal, so that no query can spell it.
 */
#ifndef EXPARRAY_REFERENCE_SUBSCRIPT_H
#define EXPARRAY_REFERENCE_SUBSCRIPT_H

#include "nodes/primnodes.h"

/* An expression for the collection behind a reference. */
extern Node *value_of_reference(Node *reference);

#endif
