/* Exact sums of numerics, with the scale that sum() gives them. */
#ifndef EXPARRAY_TOTAL_H
#define EXPARRAY_TOTAL_H

#include "elements/decimal.h"

/* All zeros is a total of 0. */
typedef struct Total
{
    Decimal decimal;
    Datum spilled; /* if not 0, the total is this numeric, which it owns, and not the decimal */
} Total;

/* sign is 1 to add, and -1 to subtract. */
static pg_attribute_always_inline bool
total_add_if_it_fits(Total *total, Datum numeric, int sign)
{
    Decimal term;

    return total->spilled == (Datum)0 && numeric_as_decimal(numeric, &term) &&
           decimal_add(&total->decimal, term, sign);
}

/* The total's memory comes from the current context. */
extern void total_add_by_server(Total *total, Datum numeric, int sign);

static pg_attribute_always_inline void
total_add(Total *total, Datum numeric, int sign)
{
    if (unlikely(!total_add_if_it_fits(total, numeric, sign)))
        total_add_by_server(total, numeric, sign);
}

/* It lasts until the total or the room changes. */
static inline Datum
total_in(const Total *total, NumericRoom *room)
{
    return total->spilled != (Datum)0 ? total->spilled : numeric_in_room(total->decimal, room);
}

static pg_attribute_always_inline void
builder_add_total(Builder *builder, const Total *total)
{
    if (unlikely(total->spilled != (Datum)0))
        builder_add_numeric(builder, total->spilled);
    else
        builder_add_decimal(builder, total->decimal);
}

/* Of the elements that are not NULL. */
extern Datum sum_of_numerics(const View *view);

typedef struct ExactSums
{
    Datum values;
    Datum squares;
} ExactSums;

extern ExactSums sums_of_numerics_and_squares(const View *view);

#endif
