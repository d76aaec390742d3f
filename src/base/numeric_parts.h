/*
 * Reads and writes a numeric where a call of the server would cost more than the work. No other
 * file knows the layout. A numeric that is given here has a full length word.
 *
 * Relies on the server: the stored layout of a numeric, which no header declares. The first 16 bits
 * say which of three forms it has. The short form, which nearly all have, keeps the sign, the scale
 * and the weight in those same bits. The long form has its weight in the next 16. The digits
 * follow, with no zero at either end. The third form is for NaN and the infinities.
 */
#ifndef EXPARRAY_NUMERIC_PARTS_H
#define EXPARRAY_NUMERIC_PARTS_H

#include "port/pg_bitutils.h"

#include "base/server_version.h"

#define NUMERIC_BASE 10000
#define NUMERIC_BASE_DECIMALS 4

#define NUMERIC_FORM_SHIFT 14
#define NUMERIC_FORM_LONG_NEGATIVE 1
#define NUMERIC_FORM_SHORT 2
#define NUMERIC_FORM_NOT_FINITE 3
#define NUMERIC_NAN_HEADER 0xC000
#define NUMERIC_NEGATIVE_BIT 0x2000 /* of the short form, and of an infinity */
#define NUMERIC_SCALE_SHIFT 7
#define NUMERIC_SHORT_SCALE_MAX 63
#define NUMERIC_SHORT_WEIGHT_MAX 63
#define NUMERIC_WEIGHT_BITS 0x7F
#define NUMERIC_SHORT_HEADER_SIZE (VARHDRSZ + sizeof(uint16))

/* Up to this many digits are handled in one 64-bit word, without a branch. */
#define WORD_DIGITS 4

/* The lower digit of each pair in such a word. */
#define EVEN_DIGITS UINT64CONST(0x0000FFFF0000FFFF)

static const int64 numeric_base_powers[WORD_DIGITS + 1] = {
    1, 10000, 100000000, INT64CONST(1000000000000), INT64CONST(10000000000000000)};

typedef struct NumericParts
{
    const uint16 *digits; /* in NUMERIC_BASE, with no zero at either end */
    int32 count;          /* 0 for zero, NaN and the infinities */
    int32 weight;         /* the first digit counts NUMERIC_BASE to this power */
    bool is_negative;
} NumericParts;

/* A finite numeric as a whole number. Its value is units / NUMERIC_BASE ^ places. */
typedef struct Decimal
{
    int128 units;
    int32 places;
    int32 scale; /* how many decimals it prints; any later ones are zeros */
} Decimal;

/* The limits of numeric_as_decimal. They keep units under 2^94, and leave room for products. */
#define DECIMAL_DIGITS_MAX 7
#define DECIMAL_PLACES_MAX 7

#define INT128_DIGITS 10 /* in NUMERIC_BASE, of which the first is not full */
#define WIDE_WORDS 3     /* of WORD_DIGITS each, to hold those */

/* Room for what numeric_write writes. */
typedef union NumericRoom
{
    int32 aligned;
    char bytes[INTALIGN(NUMERIC_SHORT_HEADER_SIZE + INT128_DIGITS * sizeof(uint16))];
} NumericRoom;

static inline const uint16 *
numeric_words(Datum numeric)
{
    return (const uint16 *)VARDATA(DatumGetPointer(numeric));
}

static inline Size
numeric_word_count(Datum numeric)
{
    return (VARSIZE(DatumGetPointer(numeric)) - VARHDRSZ) / sizeof(uint16);
}

/* Its scale and its weight are then within the limits of that form. */
static inline bool
numeric_is_short(Datum numeric)
{
    return numeric_word_count(numeric) > 0 &&
           numeric_words(numeric)[0] >> NUMERIC_FORM_SHIFT == NUMERIC_FORM_SHORT;
}

static inline bool
numeric_is_finite(Datum numeric)
{
    return numeric_word_count(numeric) == 0 ||
           numeric_words(numeric)[0] >> NUMERIC_FORM_SHIFT != NUMERIC_FORM_NOT_FINITE;
}

static inline int32
numeric_short_weight(uint16 header)
{
    return (int8)(header << 1) >> 1;
}

static inline int32
numeric_short_scale(uint16 header)
{
    return header >> NUMERIC_SCALE_SHIFT & NUMERIC_SHORT_SCALE_MAX;
}

static inline NumericParts
numeric_parts(Datum numeric)
{
    const uint16 *words = numeric_words(numeric);
    int32 count = (int32)numeric_word_count(numeric);
    NumericParts parts = {0};

    if (count > 1 && words[0] >> NUMERIC_FORM_SHIFT == NUMERIC_FORM_SHORT)
        parts = (NumericParts){words + 1, count - 1, numeric_short_weight(words[0]),
                               (words[0] & NUMERIC_NEGATIVE_BIT) != 0};
    else if (count > 2)
        parts = (NumericParts){words + 2, count - 2, (int16)words[1],
                               words[0] >> NUMERIC_FORM_SHIFT == NUMERIC_FORM_LONG_NEGATIVE};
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
    const uint16 *words = numeric_words(numeric);
    Size count = numeric_word_count(numeric);

    return count > 2 || (count == 2 && words[0] >> NUMERIC_FORM_SHIFT == NUMERIC_FORM_SHORT)
               ? words[count - 1]
               : 0;
}

/* Whether it is short, and numeric_write would give the same bytes. A damaged one may differ. */
static inline bool
numeric_is_short_and_regular(Datum numeric)
{
    const uint16 *words = numeric_words(numeric);
    Size count = numeric_word_count(numeric);

    if (!numeric_is_short(numeric) || VARSIZE(DatumGetPointer(numeric)) % sizeof(uint16) != 0)
        return false;
    if (count == 1)
        return (words[0] & (NUMERIC_NEGATIVE_BIT | NUMERIC_WEIGHT_BITS)) == 0;
    for (Size i = 1; i < count; i++)
        if (words[i] >= NUMERIC_BASE)
            return false;
    return words[1] != 0 && words[count - 1] != 0;
}

static inline int32
numeric_scale_if_short(Datum numeric)
{
    return numeric_short_scale(numeric_words(numeric)[0]);
}

/* How many digits stand after the point. */
static inline int32
parts_places(NumericParts parts)
{
    return parts.count == 0 ? 0 : Max(parts.count - 1 - parts.weight, 0);
}

/* Fails if the units would not be whole, or would have more than most_digits < INT128_DIGITS. */
static inline bool
parts_in_units(NumericParts parts, int32 places, int32 most_digits, int128 *units)
{
    int32 length = parts.count == 0 ? 0 : parts.weight + 1 + places;
    int128 whole = 0;

    if (length < parts.count || length > most_digits)
        return false;
    for (int32 i = 0; i < length; i++)
        whole = whole * NUMERIC_BASE + (i < parts.count ? parts.digits[i] : 0);
    *units = parts.is_negative ? -whole : whole;
    return true;
}

/* Whether it has the short form, and at most WORD_DIGITS digits. */
static pg_attribute_always_inline bool
numeric_fits_word(Datum numeric)
{
#ifdef WORDS_BIGENDIAN
    return false;
#else
    return numeric_word_count(numeric) - 1 <= WORD_DIGITS &&
           numeric_words(numeric)[0] >> NUMERIC_FORM_SHIFT == NUMERIC_FORM_SHORT;
#endif
}

/* The digits of such a numeric as one number. They are the end of its last eight bytes. */
static pg_attribute_always_inline int64
numeric_digits_joined(Datum numeric)
{
    static const uint64 masks[WORD_DIGITS + 1] = {0, PG_UINT64_MAX << 48, PG_UINT64_MAX << 32,
                                                  PG_UINT64_MAX << 16, PG_UINT64_MAX};
    Size count = numeric_word_count(numeric) - 1;
    const void *start = numeric_words(numeric) + 1 + count - WORD_DIGITS;
    uint64 word;

    /*
     * Zero is shorter than eight bytes, and its mask takes nothing of what is read instead. The asm
     * keeps gcc from making a branch of that, which scattered zeros would make slow.
     */
    start = count > 0 ? start : masks;
    __asm__("" : "+r"(start));
    memcpy(&word, start, sizeof(word));
    word &= masks[count];
    word = (word & EVEN_DIGITS) * NUMERIC_BASE + (word >> 16 & EVEN_DIGITS);
    return (int64)(uint32)word * numeric_base_powers[2] + (int64)(word >> 32);
}

static pg_attribute_always_inline int64
with_sign_of(uint16 header, int64 magnitude)
{
    int64 sign = -(int64)((header & NUMERIC_NEGATIVE_BIT) != 0);

    return (magnitude ^ sign) - sign;
}

static pg_noinline __attribute__((unused)) bool
many_digits_as_decimal(Datum numeric, Decimal *decimal)
{
    if (!numeric_is_short(numeric))
        return false;
    decimal->scale = numeric_short_scale(numeric_words(numeric)[0]);
    decimal->places = (decimal->scale + NUMERIC_BASE_DECIMALS - 1) / NUMERIC_BASE_DECIMALS;
    return decimal->places <= DECIMAL_PLACES_MAX &&
           parts_in_units(numeric_parts(numeric), decimal->places, DECIMAL_DIGITS_MAX,
                          &decimal->units);
}

/* Gives it the fewest places that hold its scale. Fails beyond the limits, and if not finite. */
static pg_attribute_always_inline bool
numeric_as_decimal(Datum numeric, Decimal *decimal)
{
    Decimal in_memory; /* lets the caller's stay in registers */

    if (likely(numeric_fits_word(numeric)))
    {
        uint16 header = numeric_words(numeric)[0];
        int32 scale = numeric_short_scale(header);
        int32 places = (int32)((uint32)(scale + NUMERIC_BASE_DECIMALS - 1) / NUMERIC_BASE_DECIMALS);
        uint32 zeros = numeric_short_weight(header) + places + 2 - numeric_word_count(numeric);

        if (likely(zeros <= DECIMAL_DIGITS_MAX - WORD_DIGITS && places <= DECIMAL_PLACES_MAX))
        {
            *decimal = (Decimal){(int128)with_sign_of(header, numeric_digits_joined(numeric)) *
                                     numeric_base_powers[zeros],
                                 places, scale};
            return true;
        }
    }
    if (!many_digits_as_decimal(numeric, &in_memory))
        return false;
    *decimal = in_memory;
    return true;
}

/* A key has the weight, then the first WORD_DIGITS digits, then a bit that stands for the rest. */
#define NUMERIC_KEY_WEIGHT_SHIFT 55

static pg_attribute_always_inline int64
numeric_key_of_weight(int32 weight)
{
    return (int64)(weight + NUMERIC_SHORT_WEIGHT_MAX + 2) << NUMERIC_KEY_WEIGHT_SHIFT;
}

static pg_noinline __attribute__((unused)) int64
key_of_many_digits(Datum numeric)
{
    NumericParts parts = numeric_parts(numeric);
    uint16 header = numeric_word_count(numeric) > 0 ? numeric_words(numeric)[0] : 0;
    int64 key = 0;

    if (header >> NUMERIC_FORM_SHIFT == NUMERIC_FORM_NOT_FINITE)
        return with_sign_of(header, numeric_key_of_weight(NUMERIC_SHORT_WEIGHT_MAX + 2 +
                                                          (header == NUMERIC_NAN_HEADER)));
    if (parts.count == 0)
        return 0;
    for (int32 i = 0; i < WORD_DIGITS; i++)
        key = key * NUMERIC_BASE + (i < parts.count ? parts.digits[i] : 0);
    if (parts.weight > NUMERIC_SHORT_WEIGHT_MAX)
        key = numeric_key_of_weight(NUMERIC_SHORT_WEIGHT_MAX + 1) + 1;
    else if (parts.weight < -NUMERIC_SHORT_WEIGHT_MAX - 1)
        key = 1;
    else
        key = numeric_key_of_weight(parts.weight) + 2 * key + (parts.count > WORD_DIGITS);
    return parts.is_negative ? -key : key;
}

/*
 * Numerics whose keys differ are in the order of their keys. Those with the same key are equal, if
 * numeric_key_is_exact. Any numeric has a key.
 */
static pg_attribute_always_inline int64
numeric_key(Datum numeric)
{
    Size count = numeric_word_count(numeric) - 1;
    uint16 header;
    int64 key;

    if (unlikely(!numeric_fits_word(numeric)))
        return key_of_many_digits(numeric);
    header = numeric_words(numeric)[0];
    key = numeric_key_of_weight(numeric_short_weight(header)) +
          2 * numeric_digits_joined(numeric) * numeric_base_powers[WORD_DIGITS - count];
    return with_sign_of(header, key & -(int64)(count > 0));
}

static inline bool
numeric_key_is_exact(int64 key)
{
    return (key & 1) == 0;
}

/* Fills in what goes before the digits, and returns the numeric's size. */
static pg_attribute_always_inline Size
numeric_write_header(void *target, bool is_negative, int32 scale, int32 weight, int32 count)
{
    Size size = NUMERIC_SHORT_HEADER_SIZE + count * sizeof(uint16);

    SET_VARSIZE(target, size);
    *(uint16 *)VARDATA(target) =
        (uint16)(NUMERIC_FORM_SHORT << NUMERIC_FORM_SHIFT | is_negative * NUMERIC_NEGATIVE_BIT |
                 scale << NUMERIC_SCALE_SHIFT | (weight & NUMERIC_WEIGHT_BITS));
    return size;
}

/*
 * The WORD_DIGITS digits of a number that has no more, with the first in the lowest bits. A digit
 * is a quotient less NUMERIC_BASE times the one before, so no division has to wait for another.
 */
static pg_attribute_always_inline uint64
digits_apart(uint64 number)
{
    const uint64 kept_and_carried = 1 - ((uint64)NUMERIC_BASE << 16);

    return number / numeric_base_powers[3] * kept_and_carried +
           number / numeric_base_powers[2] * (kept_and_carried << 16) +
           number / numeric_base_powers[1] * (kept_and_carried << 32) + (number << 48);
}

static pg_noinline __attribute__((unused)) Size
write_many_digits(int128 units, int32 places, int32 scale, void *target)
{
    const uint64 word_base = numeric_base_powers[WORD_DIGITS];
    uint128 rest = units < 0 ? -(uint128)units : (uint128)units;
    uint16 digits[2 * WIDE_WORDS * WORD_DIGITS] = {0}; /* the second half is the padding */
    int32 first = 0;
    int32 last = -1;

    for (int32 start = (WIDE_WORDS - 1) * WORD_DIGITS; rest > 0; start -= WORD_DIGITS)
    {
        uint128 above = rest >> 64 == 0 ? (uint64)rest / word_base : rest / word_base;
        uint64 word = digits_apart((uint64)rest - (uint64)above * word_base);

        digits[start] = (uint16)word;
        digits[start + 1] = (uint16)(word >> 16);
        digits[start + 2] = (uint16)(word >> 32);
        digits[start + 3] = (uint16)(word >> 48);
        if (word != 0)
        {
            first = start + (pg_rightmost_one_pos64(word) >> 4);
            last = Max(last, start + (pg_leftmost_one_pos64(word) >> 4));
        }
        rest = above;
    }
    memcpy((char *)target + NUMERIC_SHORT_HEADER_SIZE, digits + first,
           sizeof(NumericRoom) - NUMERIC_SHORT_HEADER_SIZE);
    return numeric_write_header(target, units < 0, scale,
                                units == 0 ? 0 : WIDE_WORDS * WORD_DIGITS - 1 - first - places,
                                last - first + 1);
}

/*
 * Writes the bytes that the server would, with zeros up to a multiple of four, and returns their
 * size without those. The target is as a NumericRoom. The scale is NUMERIC_SHORT_SCALE_MAX at most.
 */
static pg_attribute_always_inline Size
numeric_write(Decimal decimal, void *target)
{
#ifndef WORDS_BIGENDIAN
    int64 units = (int64)decimal.units;
    uint64 magnitude = units < 0 ? -(uint64)units : (uint64)units;

    /* Most have one or two digits, which need no search for their ends. */
    if (likely(units == decimal.units && magnitude - 1 < numeric_base_powers[2] - 1))
    {
        uint32 high = (uint32)magnitude / NUMERIC_BASE;
        uint32 low = (uint32)magnitude % NUMERIC_BASE;
        uint64 word = high > 0 ? high | low << 16 : low;

        memcpy((char *)target + NUMERIC_SHORT_HEADER_SIZE, &word, sizeof(word));
        return numeric_write_header(target, units < 0, decimal.scale, (high > 0) - decimal.places,
                                    1 + ((high > 0) & (low > 0)));
    }
    if (likely(units == decimal.units && magnitude - 1 < numeric_base_powers[WORD_DIGITS] - 1))
    {
        /* The way above took those of two digits. */
        bool is_full = magnitude >= numeric_base_powers[WORD_DIGITS - 1];
        uint64 word = digits_apart(magnitude) >> (is_full ? 0 : 16);
        char *digits = (char *)target + NUMERIC_SHORT_HEADER_SIZE;

        memcpy(digits, &word, sizeof(word));
        memset(digits + sizeof(word), 0, sizeof(uint16));
        return numeric_write_header(target, units < 0, decimal.scale,
                                    WORD_DIGITS - 2 + is_full - decimal.places,
                                    1 + (word >> 16 != 0) + (word >> 32 != 0) + (word >> 48 != 0));
    }
#endif
    return write_many_digits(decimal.units, decimal.places, decimal.scale, target);
}

#endif
