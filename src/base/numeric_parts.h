/*
 * Reads a numeric where a call of the server would cost more than the work.
 *
 * Relies on the server: the stored layout of a numeric, which no header declares. The first 16 bits
 * say whether the value is not finite, or has its weight in those same bits, or in the next 16. The
 * digits follow.
 */
#ifndef EXPARRAY_NUMERIC_PARTS_H
#define EXPARRAY_NUMERIC_PARTS_H

#include "base/server_version.h"

#define NUMERIC_BASE 10000
#define NUMERIC_BASE_DECIMALS 4

typedef struct NumericParts
{
    const uint16 *digits; /* in NUMERIC_BASE, with no zero at either end */
    int32 count;          /* 0 for zero, NaN and the infinities */
    int32 weight;         /* the first digit counts NUMERIC_BASE to this power */
    bool is_negative;
} NumericParts;

/* The numeric has a full length word. */
static inline NumericParts
numeric_parts(Datum numeric)
{
    const uint16 *words = (const uint16 *)VARDATA(DatumGetPointer(numeric));
    int32 count = (int32)((VARSIZE(DatumGetPointer(numeric)) - VARHDRSZ) / sizeof(uint16));
    NumericParts parts = {0};

    if (count > 1 && words[0] >> 14 == 2)
        parts = (NumericParts){words + 1, count - 1, (words[0] & 0x3F) - (words[0] & 0x40),
                               (words[0] & 0x2000) != 0};
    else if (count > 2)
        parts = (NumericParts){words + 2, count - 2, (int16)words[1], words[0] >> 14 == 1};
    while (parts.count > 0 && unlikely(parts.digits[parts.count - 1] == 0))
        parts.count--;
    for (; parts.count > 0 && unlikely(parts.digits[0] == 0); parts.count--, parts.weight--)
        parts.digits++;
    return parts;
}

/* The last digit as it is stored, or 0 if there is none. */
static inline uint16
numeric_last_digit(Datum numeric)
{
    const uint16 *words = (const uint16 *)VARDATA(DatumGetPointer(numeric));
    Size count = (VARSIZE(DatumGetPointer(numeric)) - VARHDRSZ) / sizeof(uint16);

    return count > 2 || (count == 2 && words[0] >> 14 == 2) ? words[count - 1] : 0;
}

#endif
