/* Packed numerics are integers already. This reads them so, without making a numeric of each. */
#ifndef EXPARRAY_UNITS_H
#define EXPARRAY_UNITS_H

#include "base/view.h"

typedef struct Units
{
    View view;    /* of int8 */
    int32 places; /* as a Decimal's (base/numeric_parts.h), and WORD_DIGITS at most */
    int32 scale;  /* the greatest of the numerics' */
} Units;

/*
 * Returns true if the value is of numerics that are packed as integers, and fit the same places.
 * Otherwise units->view is what fetch_view gives, and the rest is not set.
 */
extern bool fetch_units(Datum datum, const ElementType *type, Units *units);

#endif
