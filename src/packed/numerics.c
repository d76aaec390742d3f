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
take_numerics(Input *input, int32 count, Numerics *numerics)
{
    numerics->places = (int32)take_count(input, 0, MOST_PLACES);
    take_stream(input, count, numerics->integers);
    take_stream(input, count, numerics->scales);
}

int32
greatest_scale(const Numerics *numerics, int32 count)
{
    uint64 scale = 0;

    for (int32 i = 0; i < count; i++)
        if (unlikely(numerics->scales[i] > scale))
            scale = numerics->scales[i];
    require(scale <= NUMERIC_SHORT_SCALE_MAX);
    return (int32)scale;
}

/* An element is made where it is to lie, unless the payload is about to end. */
void
add_numerics(FlatWriter *target, const Numerics *numerics, int32 first, int32 count, Size end)
{
    FlatWriter writer = *target;
    int32 places = numerics->places;

    Assert(writer.type->alignment == sizeof(int32));
    for (int32 i = first; i < first + count; i++)
    {
        NumericRoom last;
        bool has_room = end - writer.used >= sizeof(NumericRoom);
        char *element = likely(has_room) ? writer.payload + writer.used : last.bytes;
        Decimal decimal = {(int64)numerics->integers[i], places, (int32)numerics->scales[i]};
        uint32 padded;

        require(numerics->scales[i] <= NUMERIC_SHORT_SCALE_MAX);
        padded = (uint32)INTALIGN(numeric_write(decimal, element));
        if (likely(has_room))
            writer_take_padded(&writer, padded);
        else
        {
            require(padded <= end - writer.used);
            writer_add_padded(&writer, element, padded, padded);
        }
    }
    *target = writer;
}
