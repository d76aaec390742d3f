/* The type modifier of an exparray or a map. */
#ifndef EXPARRAY_MODIFIER_H
#define EXPARRAY_MODIFIER_H

#define MODIFIER_NONE (-1)

/* Columns keep these numbers. */
#define MODIFIER_PACKED 1
#define MODIFIER_PLAIN 2

/*
 * No column has this one. The server runs no cast to MODIFIER_NONE, so a cast to this stands in:
 * it gives a value the form that a column without a modifier stores.
 */
#define MODIFIER_AS_IF_NONE 0

#endif
