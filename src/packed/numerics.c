/* A block of numerics as two streams: their units at the same places, and their scales. */
#include "postgres.h"

#include "base/numeric_parts.h"
#include "packed/numerics.h"
#include "packed/stream.h"

#define MOST_DIGITS 5
#define MOST_PLACES 4

bool
put_numerics(Output *output, const Datum *numerics, int32 count)
{
    uint64 integers[BLOCK_ELEMENTS];
    uint64 scales[BLOCK_ELEMENTS];
    int32 places = 0;

    for (int32 i = 0; i < count; i++)
    {
        if (!numeric_is_short_and_regular(numerics[i]))
            return false;
        places = Max(places, parts_places(numeric_parts(numerics[i])));
    }
    if (places > MOST_PLACES)
        return false;
    for (int32 i = 0; i < count; i++)
    {
        int128 units;

        if (!parts_in_units(numeric_parts(numerics[i]), places, MOST_DIGITS, &units) ||
            units < -PG_INT64_MAX || units > PG_INT64_MAX)
            return false;
        integers[i] = (uint64)units;
        scales[i] = numeric_scale_if_short(numerics[i]);
    }
    put_varint(output, places);
    put_stream(output, integers, count);
    put_stream(output, scales, count);
    return true;
}

void
take_numerics(Input *input, int32 count, Strings *strings)
{
    int32 places = (int32)take_count(input, 0, MOST_PLACES);
    uint64 integers[BLOCK_ELEMENTS];
    uint64 scales[BLOCK_ELEMENTS];
    NumericRoom *rooms = strings->memory = allocate(count * sizeof(NumericRoom));

    strings->end = (const uint8 *)(rooms + count);
    take_stream(input, count, integers);
    take_stream(input, count, scales);
    for (int32 i = 0; i < count; i++)
    {
        require(scales[i] <= NUMERIC_SHORT_SCALE_MAX);
        strings->bytes[i] = (const uint8 *)VARDATA(&rooms[i]);
        strings->lengths[i] =
            numeric_write((Decimal){(int64)integers[i], places, (int32)scales[i]}, &rooms[i]) -
            VARHDRSZ;
    }
}
