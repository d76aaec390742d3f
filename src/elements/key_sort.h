/*
 * The stable sort of whatever is no plain number. It gives the kernel one 64-bit key for each
 * value, and then sorts each run of ties by the next: a composite's next field, or a string's next
 * bytes. Only what has no such keys is sorted by comparing.
 */
#ifndef EXPARRAY_KEY_SORT_H
#define EXPARRAY_KEY_SORT_H

#include "elements/fields.h"

/*
 * Fills order with the indexes 0 .. count - 1 by value. It may change values.
 * With is_distinct it keeps only the first of equal ones. Returns how many it has kept.
 */
extern int32 sort_by_keys(const Field *field, Datum *values, int32 count, bool descending,
                          bool is_distinct, int32 *order);

#endif
