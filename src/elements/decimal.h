/*
 * The arithmetic of numeric on 128-bit integers, with the server's digits and scales. What returns
 * false has no room for the result, and its caller then asks the server.
 */
#ifndef EXPARRAY_DECIMAL_H
#define EXPARRAY_DECIMAL_H

#include "utils/fmgrprotos.h"

#include "base/numeric_parts.h"
#include "expanded/builder.h"
#include "kernels/quotient.h"

/* Gives it at least so many places. Its value is the same afterwards, even on failure. */
static pg_attribute_always_inline bool
decimal_widen(Decimal *decimal, int32 places)
{
    for (; decimal->places < places; decimal->places++, decimal->units *= NUMERIC_BASE)
        if (unlikely(!is_within_bits(decimal->units, 112)))
            return false;
    return true;
}

/* sign is 1 to add, and -1 to subtract. A failure leaves the sum as it was. */
static pg_attribute_always_inline bool
decimal_add(Decimal *sum, Decimal term, int sign)
{
    Decimal result = *sum;
    int128 units;

    if (result.places != term.places &&
        !(decimal_widen(&result, term.places) && decimal_widen(&term, result.places)))
        return false;
    if (unlikely(sign > 0 ? __builtin_add_overflow(result.units, term.units, &units)
                          : __builtin_sub_overflow(result.units, term.units, &units)))
        return false;
    *sum = (Decimal){units, result.places, Max(result.scale, term.scale)};
    return true;
}

/* NUMERIC_BASE is 625 * 2^4, and a power of two rounds nothing. So only 625 has to divide. */
#define DIVIDING_PLACES_MAX 6

static inline int64
odd_part_of_places(int32 places)
{
    static const int64 powers[DIVIDING_PLACES_MAX + 1] = {1,
                                                          625,
                                                          390625,
                                                          244140625,
                                                          INT64CONST(152587890625),
                                                          INT64CONST(95367431640625),
                                                          INT64CONST(59604644775390625)};

    return powers[places];
}

static inline float8
even_factor_of_places(int32 places)
{
    return power_of_two(-4 * places);
}

/* Whether odd_part_of_places times a positive divisor fits an int64. */
static inline bool
can_divide_places(int32 places, int32 divisor)
{
    return places <= DIVIDING_PLACES_MAX &&
           (int128)odd_part_of_places(places) * divisor <= PG_INT64_MAX;
}

/* The float8 that is nearest to the exact quotient. The divisor is positive. */
static pg_attribute_always_inline bool
decimal_divided(Decimal decimal, int32 divisor, float8 *result)
{
    if (unlikely(!can_divide_places(decimal.places, divisor)))
        return false;
    *result = nearest_quotient(decimal.units, odd_part_of_places(decimal.places) * divisor) *
              even_factor_of_places(decimal.places);
    return true;
}

static pg_attribute_always_inline float8
numeric_as_float8(Datum numeric)
{
    Decimal decimal;
    float8 result;

    if (likely(numeric_as_decimal(numeric, &decimal) && decimal_divided(decimal, 1, &result)))
        return result;
    CHECK_FOR_INTERRUPTS();
    return DatumGetFloat8(DirectFunctionCall1(numeric_float8, numeric));
}

/* The numeric, written into the room. */
extern Datum numeric_in_room(Decimal decimal, NumericRoom *room);

/* A new numeric. */
extern Datum numeric_of_decimal(Decimal decimal);

/*
 * The elements in the units of the one with most places, and 0 for a NULL. Returns NULL if one does
 * not fit. The places are DECIMAL_PLACES_MAX at most.
 */
extern int64 *numerics_in_common_units(const View *view, int32 *places);

/*
 * These write the numeric where the result keeps it. If one element of a builder is added by them,
 * all must be that are not NULL.
 */
static pg_attribute_always_inline void
builder_add_decimal(Builder *builder, Decimal decimal)
{
    Store *store = builder->store;
    Size size;

    check_interrupts_at(builder->count);
    arena_reserve(&store->arena, store->context, sizeof(NumericRoom));
    size = numeric_write(decimal, store->arena.next);
    ((Datum *)store->slots)[builder->count++] =
        PointerGetDatum(arena_take(&store->arena, INTALIGN(size)));
    builder->owns_payloads = !builder->is_scratch;
    builder_count_payload(builder, size);
}

/* For a NULL that builder_flag_next has announced. */
static inline void
builder_add_flagged_numeric(Builder *builder)
{
    check_interrupts_at(builder->count);
    ((Datum *)builder->store->slots)[builder->count++] = (Datum)0;
}

extern void builder_add_numeric(Builder *builder, Datum numeric);

#endif
