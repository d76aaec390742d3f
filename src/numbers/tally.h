/* The count and the exact sum of numerics that come and go. Floats are only counted. */
#ifndef EXPARRAY_TALLY_H
#define EXPARRAY_TALLY_H

#include "numbers/numbers.h"
#include "numbers/total.h"

typedef struct Tally
{
    KernelType type;
    int32 count;
    int32 nans;
    int32 infinities[2]; /* positive, negative */
    Total numerics;
} Tally;

/* change is 1 for a number that comes, and -1 for one that goes. */
extern void tally_change(Tally *tally, Datum number, int change);

extern void tally_clear(Tally *tally);

/* If a number is not finite, sets the sum that follows from that. */
extern bool tally_is_unbounded(const Tally *tally, float8 *sum);

/* The float8 that is nearest to the exact quotient. For numerics. The divisor is positive. */
extern float8 tally_divided(const Tally *tally, int32 divisor);

#endif
