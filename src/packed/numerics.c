/*
 * The server stores most numerics as a header of 16 bits and digits in base 10,000, with no zero at
 * either end. The header has the sign, the decimals to print, and the weight of the first digit.
 *
 * Relies on the server: this layout, which no header declares.
 */
#include "postgres.h"

#include "common/int.h"

#include "packed/numerics.h"
#include "packed/stream.h"

#define BASE 10000
#define MOST_DIGITS 5
#define MOST_FRACTION_DIGITS 4

#define KIND_BITS 0xC000
#define SHORT_KIND 0x8000
#define NEGATIVE 0x2000
#define SCALE_SHIFT 7
#define MOST_SCALE 63
#define WEIGHT_BITS 0x7F

typedef struct Parts
{
    uint16 header;
    const uint16 *digits;
    int count;
    int fraction_digits; /* negative if whole digits were left out */
} Parts;

static inline bool
split(Datum numeric, Parts *parts)
{
    Size size = VARSIZE(DatumGetPointer(numeric)) - VARHDRSZ;
    const uint16 *words = (const uint16 *)VARDATA(DatumGetPointer(numeric));
    int weight;

    if (size < 2 || size > 2 * (1 + MOST_DIGITS) || size % 2 != 0 ||
        (words[0] & KIND_BITS) != SHORT_KIND)
        return false;
    weight = (words[0] & 0x3F) - (words[0] & 0x40);
    *parts = (Parts){.header = words[0], .digits = words + 1, .count = (int)size / 2 - 1};
    if (parts->count == 0)
        return (parts->header & (NEGATIVE | WEIGHT_BITS)) == 0;
    parts->fraction_digits = parts->count - 1 - weight;
    return parts->digits[0] != 0 && parts->digits[parts->count - 1] != 0;
}

static inline bool
as_integer(const Parts *parts, int fraction_digits, uint64 *integer)
{
    int64 sum = 0;

    for (int i = 0; i < parts->count + fraction_digits - parts->fraction_digits; i++)
    {
        int64 digit = i < parts->count ? parts->digits[i] : 0;

        if (digit >= BASE || pg_mul_s64_overflow(sum, BASE, &sum) ||
            pg_add_s64_overflow(sum, digit, &sum))
            return false;
    }
    *integer = (uint64)((parts->header & NEGATIVE) ? -sum : sum);
    return true;
}

bool
put_numerics(Output *output, const Datum *numerics, int32 count)
{
    uint64 integers[BLOCK_ELEMENTS];
    uint64 scales[BLOCK_ELEMENTS];
    int fraction_digits = 0;
    Parts parts;

    for (int32 i = 0; i < count; i++)
    {
        if (!split(numerics[i], &parts) || parts.fraction_digits > MOST_FRACTION_DIGITS)
            return false;
        fraction_digits = Max(fraction_digits, parts.fraction_digits);
    }
    for (int32 i = 0; i < count; i++)
    {
        if (!split(numerics[i], &parts) || !as_integer(&parts, fraction_digits, &integers[i]))
            return false;
        scales[i] = parts.header >> SCALE_SHIFT & MOST_SCALE;
    }
    put_varint(output, fraction_digits);
    put_stream(output, integers, count);
    put_stream(output, scales, count);
    return true;
}

static inline uint16
header_of(bool is_negative, uint64 scale, int weight)
{
    return (uint16)(SHORT_KIND | (is_negative ? NEGATIVE : 0) | scale << SCALE_SHIFT |
                    (weight & WEIGHT_BITS));
}

/* Writes the digits of a number that is not 0, adds their places to the weight, and returns how
 * many. */
static int
put_digits(uint64 number, uint16 *digits, int *weight)
{
    uint16 backwards[MOST_DIGITS];
    int count = 0;

    for (; number > 0; number /= BASE, ++*weight)
        if (count > 0 || number % BASE != 0)
            backwards[count++] = (uint16)(number % BASE);
    for (int i = 0; i < count; i++)
        digits[i] = backwards[count - 1 - i];
    return count;
}

/* The same without a branch, for one of up to two digits, as most are. */
static inline int
put_two_digits(uint32 number, uint16 *digits, int *weight)
{
    uint32 high = number / BASE;
    uint32 low = number % BASE;

    digits[0] = (uint16)(high > 0 ? high : low);
    digits[1] = (uint16)low;
    *weight += 1 + (high > 0);
    return 1 + ((high > 0) & (low > 0));
}

void
take_numerics(Input *input, int32 count, Strings *strings)
{
    int fraction_digits = (int)take_count(input, 0, MOST_FRACTION_DIGITS);
    uint64 integers[BLOCK_ELEMENTS];
    uint64 scales[BLOCK_ELEMENTS];
    uint16 *room = strings->memory = allocate((Size)count * (1 + MOST_DIGITS) * sizeof(uint16));

    strings->end = (const uint8 *)(room + count * (1 + MOST_DIGITS));
    take_stream(input, count, integers);
    take_stream(input, count, scales);
    for (int32 i = 0; i < count; i++, room += 1 + MOST_DIGITS)
    {
        bool is_negative = (int64)integers[i] < 0;
        uint64 number = is_negative ? 0 - integers[i] : integers[i];
        int weight = number == 0 ? 0 : -1 - fraction_digits;
        int digits = number == 0 ? 0
                     : likely(number < (uint64)BASE * BASE)
                         ? put_two_digits((uint32)number, room + 1, &weight)
                         : put_digits(number, room + 1, &weight);

        require(scales[i] <= MOST_SCALE);
        room[0] = header_of(is_negative, scales[i], weight);
        strings->bytes[i] = (const uint8 *)room;
        strings->lengths[i] = (1 + digits) * sizeof(uint16);
    }
}
