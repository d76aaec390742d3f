#include "postgres.h"

#include <math.h>

#include "base/numeric_parts.h"
#include "packed/compact_frame.h"
#include "packed/frame.h"

StaticAssertDecl(COMPACT_MOST_ENTRIES <= BLOCK_ELEMENTS, "frame_for takes no more than a block");
StaticAssertDecl(sizeof(NumericRoom) <= sizeof(ShortCopy), "a numeric fits the reader's room");

const uint8 *
take_compact_frame(Input *input, CompactFrame *frame, const ElementType *type, int32 count)
{
    if (frame->kind > PART_DECIMALS)
        refuse_unknown();
    require(frame->kind == PART_INTEGERS ? type->by_value : type->is_float || type->is_numeric);
    frame->decimals = frame->kind == PART_DECIMALS ? take_count(input, 0, FRAME_MOST_DECIMALS) : 0;
    frame->base = take_signed(input);
    frame->step = take_varint(input);
    frame->slope = take_signed(input);
    frame->width = take_count(input, 0, FRAME_MOST_BITS);
    return take_bytes(input, packed_bits_size(count, frame->width));
}

static inline double
power_of_ten(int decimals)
{
    static const int64 small[NUMERIC_BASE_DECIMALS] = {1, 10, 100, 1000};
    int64 power = numeric_base_powers[decimals / NUMERIC_BASE_DECIMALS] *
                  small[decimals % NUMERIC_BASE_DECIMALS];

    return (double)power;
}

Datum
decimal_element(const ElementType *type, int64 integer, int decimals, ShortCopy *room)
{
    int places = (decimals + NUMERIC_BASE_DECIMALS - 1) / NUMERIC_BASE_DECIMALS;
    char *numeric;

    if (type->is_float)
    {
        double quotient = (double)integer / power_of_ten(decimals);

        return type->length == sizeof(float4) ? Float4GetDatum((float4)quotient)
                                              : Float8GetDatum(quotient);
    }
    numeric = room != NULL ? room->bytes : allocate(sizeof(NumericRoom));
    numeric_write((Decimal){integer, places, decimals}, numeric);
    return PointerGetDatum(numeric);
}

/* Only if the reader would give the same bits back, which rules out NaN and -0. */
static inline bool
float_as_integer(const ElementType *type, Datum value, int decimals, uint64 *integer)
{
    double scaled =
        (type->length == sizeof(float4) ? DatumGetFloat4(value) : DatumGetFloat8(value)) *
        power_of_ten(decimals);

    if (!(fabs(scaled) < 0x1p52))
        return false;
    *integer = (uint64)(int64)(scaled + copysign(0.5, scaled));
    return decimal_element(type, (int64)*integer, decimals, NULL) == value;
}

/* Whenever one needs more decimals, those before it are done again. */
static bool
floats_as_integers(Integers *integers, const View *view)
{
    for (int32 i = 0; i < integers->count;)
        if (view_is_null(view, i) || float_as_integer(&view->type, view_value(view, i),
                                                      integers->decimals, &integers->list[i]))
            i++;
        else if (++integers->decimals <= FRAME_MOST_DECIMALS)
            i = 0;
        else
            return false;
    return true;
}

/* All have to print as many decimals, as those of a column with a scale do. */
static bool
numerics_as_integers(Integers *integers, const View *view)
{
    bool is_first = true;

    for (int32 i = 0; i < integers->count; i++)
    {
        Decimal decimal;

        if (view_is_null(view, i))
            continue;
        if (!numeric_is_short_and_regular(view_value(view, i)) ||
            !numeric_as_decimal(view_value(view, i), &decimal) ||
            decimal.units != (int64)decimal.units || decimal.scale > FRAME_MOST_DECIMALS ||
            (!is_first && decimal.scale != integers->decimals))
            return false;
        is_first = false;
        integers->decimals = decimal.scale;
        integers->list[i] = (uint64)decimal.units;
    }
    return true;
}

static void
fill_nulls(Integers *integers, const bool *nulls)
{
    const bool *first = memchr(nulls, false, integers->count);
    uint64 last = first != NULL ? integers->list[first - nulls] : 0;

    for (int32 i = 0; i < integers->count; i++)
        last = integers->list[i] = nulls[i] ? last : integers->list[i];
}

void
find_integers(Integers *integers, const View *view)
{
    const ElementType *type = &view->type;

    integers->count = view->totals.count;
    integers->decimals = 0;
    if (type->is_float ? floats_as_integers(integers, view)
                       : type->is_numeric && numerics_as_integers(integers, view))
        integers->kind = PART_DECIMALS;
    else
        integers->kind = type->by_value ? PART_INTEGERS : PART_CELLS;
    if (integers->kind == PART_INTEGERS)
        kernel_frame_loops->widen(view->slots, type->length, integers->count, integers->list);
    if (integers->kind != PART_CELLS && view->totals.null_count > 0)
        fill_nulls(integers, view->nulls);
}

/* How a line of some slope fits numbers that have up to FRAME_MOST_BITS. */
typedef struct Fit
{
    int64 slope;
    int64 least; /* of their distances above it */
    int width;
} Fit;

static Fit
fit_line(const uint64 *steps, int32 count, int64 slope)
{
    int64 least = PG_INT64_MAX;
    int64 greatest = PG_INT64_MIN;

    for (int32 i = 0; i < count; i++)
    {
        least = Min(least, (int64)steps[i] - slope * i);
        greatest = Max(greatest, (int64)steps[i] - slope * i);
    }
    return (Fit){slope, least, bit_length(greatest - least)};
}

/* The better of a level line, and the one from the first number to the last. */
static Fit
best_fit(const uint64 *steps, int32 count)
{
    int64 rise = (int64)(steps[count - 1] - steps[0]);
    int64 run = Max(count - 1, 1);
    Fit level = fit_line(steps, count, 0);
    Fit sloping = fit_line(steps, count, (rise + (rise < 0 ? -run : run) / 2) / run);

    return sloping.width < level.width ? sloping : level;
}

uint8 *
store_compact_frame(uint8 *next, const uint8 *limit, const Integers *integers)
{
    int32 count = integers->count;
    BitFrame frame = frame_for(integers->list, count, NO_OUTLIERS);
    uint64 cells[COMPACT_MOST_ENTRIES];
    uint8 header[2 + 3 * LONGEST_VARINT];
    uint8 *end = header;
    uint64 base;
    Fit fit;

    Assert(count > 0);
    frame.steps.is_centred = false;
    frame.steps.centre = 0;
    for (int32 i = 0; i < count; i++)
        if ((cells[i] = steps_to(&frame.steps, integers->list[i])) >> FRAME_MOST_BITS != 0)
            return NULL;
    fit = best_fit(cells, count);
    for (int32 i = 0; i < count; i++)
        cells[i] -= fit.least + fit.slope * i;
    base = frame.steps.least + frame.step * fit.least;

    if (integers->kind == PART_DECIMALS)
        end = store_varint(end, integers->decimals);
    end = store_varint(store_varint(end, ZIGZAG(base)), frame.step);
    end = store_varint(store_varint(end, ZIGZAG((uint64)fit.slope)), fit.width);
    if ((end - header) + packed_bits_size(count, fit.width) >= (Size)(limit - next))
        return NULL;
    next = (uint8 *)memcpy(next, header, end - header) + (end - header);
    kernel_pack_bits(cells, count, fit.width, next);
    return next + packed_bits_size(count, fit.width);
}
