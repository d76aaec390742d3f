#include "postgres.h"

#include <float.h>

#include "elements/decimal.h"
#include "elements/number_cast.h"
#include "kernels/convert.h"

/* The greatest power of five that fits 63 bits. */
#define MOST_FIVES 27

static uint64
power_of_five(int exponent)
{
    static const int8 first_powers[NUMERIC_BASE_DECIMALS] = {1, 5, 25, 125};

    return (uint64)odd_part_of_places(exponent / NUMERIC_BASE_DECIMALS) *
           first_powers[exponent % NUMERIC_BASE_DECIMALS];
}

/*
 * Relies on the server: its cast prints a float with %g and so many digits, and reads that. The
 * exact value is so rounded, a half to even, and zeros at the end of the decimals are dropped.
 */
static bool
float_as_decimal(float8 value, int digits, Decimal *decimal)
{
    uint64 bits = (uint64)get_bits(KERNEL_FLOAT64, &value, 0);
    uint64 mantissa = bits << 12 >> 12 | UINT64CONST(1) << 52;
    int exponent = (int)(bits << 1 >> 53) - 1023;

    /* log10(2) is close to 1233 / 2^12. The value has at most one digit more than this allows for.
     */
    int scale = digits - 1 - (exponent * 1233 >> 12);
    uint128 scaled;
    uint64 whole;
    int shift;

    if (scale < 1 || scale > MOST_FIVES)
        return false;
    do
    {
        scaled = (uint128)mantissa * power_of_five(scale);
        shift = 52 - exponent - scale;
        whole = (uint64)(scaled >> shift);
    } while (whole >> digits >= power_of_five(digits) && scale-- > 0);
    whole = (uint64)((scaled + ((uint128)1 << (shift - 1)) - 1 + (whole & 1)) >> shift);
    for (; scale > 0 && whole % 10 == 0; scale--)
        whole /= 10;
    for (int padded = scale; padded % NUMERIC_BASE_DECIMALS != 0; padded++)
        whole *= 10;
    *decimal = (Decimal){value < 0 ? -(int64)whole : (int64)whole,
                         (scale + NUMERIC_BASE_DECIMALS - 1) / NUMERIC_BASE_DECIMALS, scale};
    return true;
}

static void
add_float_as_numeric(Builder *builder, bool is_float4, Datum element)
{
    float8 value = is_float4 ? DatumGetFloat4(element) : DatumGetFloat8(element);
    Decimal decimal = {0};
    Datum numeric;

    if (value == 0 || float_as_decimal(value, is_float4 ? FLT_DIG : DBL_DIG, &decimal))
    {
        builder_add_decimal(builder, decimal);
        return;
    }
    numeric = DirectFunctionCall1(is_float4 ? float4_numeric : float8_numeric, element);
    builder_add_numeric(builder, numeric);
    pfree(DatumGetPointer(numeric));
}

static void
add_as_numerics(Builder *builder, KernelType from, const View *source)
{
    const bool *nulls = view_nulls(source);

    builder_flag_next(builder, nulls, source->totals.count);
    for (int32 i = 0; i < source->totals.count; i++)
        if (nulls != NULL && nulls[i])
            builder_add_flagged_numeric(builder);
        else if (kernel_is_float(from))
            add_float_as_numeric(builder, from == KERNEL_FLOAT32, view_value(source, i));
        else
            builder_add_decimal(builder, (Decimal){.units = get_bits(from, source->slots, i)});
}

/* Rounding twice does no harm, unless the float8 is halfway between two float4 values. */
static inline float4
numeric_as_float4(Datum numeric)
{
    const uint64 halfway = UINT64CONST(1) << (DBL_MANT_DIG - FLT_MANT_DIG - 1);
    Decimal decimal;
    float8 wide;

    if (likely(numeric_as_decimal(numeric, &decimal) && decimal_divided(decimal, 1, &wide) &&
               (get_bits(KERNEL_FLOAT64, &wide, 0) & (2 * halfway - 1)) != halfway))
        return (float4)wide;
    CHECK_FOR_INTERRUPTS();
    return DatumGetFloat4(DirectFunctionCall1(numeric_float4, numeric));
}

/* Rounds a half away from zero. */
static inline int64
numeric_as_integer(KernelType type, Datum numeric)
{
    Decimal decimal;

    if (likely(numeric_as_decimal(numeric, &decimal) && decimal.places <= WORD_DIGITS &&
               is_within_bits(decimal.units, 62)))
    {
        int64 units = (int64)decimal.units;
        int64 one = numeric_base_powers[decimal.places];
        int64 whole = (units + (units < 0 ? -one : one) / 2) / one;

        if (likely(is_within_bits(whole, 8 * type_width(type) - 1)))
            return whole;
    }
    CHECK_FOR_INTERRUPTS();
    return type == KERNEL_INT16   ? DatumGetInt16(DirectFunctionCall1(numeric_int2, numeric))
           : type == KERNEL_INT32 ? DatumGetInt32(DirectFunctionCall1(numeric_int4, numeric))
                                  : DatumGetInt64(DirectFunctionCall1(numeric_int8, numeric));
}

static void
convert_numerics(KernelType to, const Datum *numerics, int32 count, void *target)
{
    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        if (numerics[i] == (Datum)0)
            set_bits(to, target, i, 0);
        else if (to == KERNEL_FLOAT64)
            ((float8 *)target)[i] = numeric_as_float8(numerics[i]);
        else if (to == KERNEL_FLOAT32)
            ((float4 *)target)[i] = numeric_as_float4(numerics[i]);
        else
            set_bits(to, target, i, numeric_as_integer(to, numerics[i]));
    }
}

bool
cast_numbers(Builder *builder, Oid source_type, const View *source)
{
    KernelType from = kernel_for_number(source_type);
    KernelType to = kernel_for_number(builder->store->type.oid);
    int32 count = source->totals.count;
    char *slots;

    if (to == KERNEL_NONE)
    {
        add_as_numerics(builder, from, source);
        return true;
    }
    builder_flag_next(builder, view_nulls(source), count);
    slots = builder_add_slots(builder, count);
    if (from != KERNEL_NONE)
        return kernel_convert(from, to, source->slots, count, slots);
    convert_numerics(to, (const Datum *)source->slots, count, slots);
    return true;
}
