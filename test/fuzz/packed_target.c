#include "postgres.h"

#include "base/numeric_parts.h"
#include "flat/writer.h"
#include "packed/summary.h"
#include "packed/units.h"
#include "packed/writer.h"

#include "packed_target.h"
#include "server_stubs.h"

/* These return false or NULL if the reader reports damage. */
static bool
try_open(PackedReader *reader)
{
    if (setjmp(on_damage) != 0)
        return false;
    packed_open(reader);
    return true;
}

static const ExparrayFlat *
try_range(const PackedReader *reader, int32 *first, int32 count)
{
    if (setjmp(on_damage) != 0)
        return NULL;
    return packed_unpack_range(reader, first, count);
}

static const ExparrayFlat *
try_whole(const PackedReader *reader)
{
    if (setjmp(on_damage) != 0)
        return NULL;
    return packed_unpack(reader, 0, reader->block_count);
}

static bool
try_details(const PackedReader *reader, int32 index, NullableDatum *element)
{
    PackedBlock block;

    if (setjmp(on_damage) != 0)
        return false;
    if (reader->is_short)
        element->value =
            short_element(input_of(reader->bytes, reader->size - VARHDRSZ), reader->type,
                          reader->bounds.lower + index, &element->isnull);
    else if (!reader->has_dictionary)
    {
        block = packed_block(reader, packed_block_of(reader, index));
        block_encoding_name(block.bytes, reader->type, block.count);
    }
    return true;
}

static bool
try_summary(const PackedReader *reader)
{
    if (setjmp(on_damage) != 0)
        return false;
    take_summary(reader);
    return true;
}

/* all is NULL if the value is damaged, which these readers may or may not notice. */
static void
check_values(const PackedReader *reader, const View *all)
{
    Size width = reader->type->width;
    char *slots = allocate(BLOCK_ELEMENTS * width);

    if (setjmp(on_damage) != 0)
    {
        REQUIRE(all == NULL);
        return;
    }
    for (int32 number = 0; number < reader->block_count; number++)
    {
        PackedBlock block = packed_block(reader, number);
        int32 count = unpack_values(block.bytes, reader->type, block.count, slots);
        View expected;

        if (all == NULL)
            continue;
        expected = view_range(all, block.first, block.count);
        expected = view_without_nulls(&expected);
        REQUIRE(count == expected.totals.count &&
                memcmp(slots, expected.slots, count * width) == 0);
    }
}

static void
check_units(const PackedReader *reader, const View *all)
{
    int32 count = reader->bounds.count;
    int64 *integers = allocate(count * sizeof(int64));
    bool *nulls = memset(allocate(count), false, count);
    NumericUnit unit;

    if (setjmp(on_damage) != 0)
    {
        REQUIRE(all == NULL);
        return;
    }
    if (!packed_unpack_units(reader, integers, nulls, &unit) || all == NULL)
        return;
    for (int32 i = 0; i < count; i++)
    {
        int128 expected = 0;

        REQUIRE(nulls[i] == view_is_null(all, i));
        REQUIRE(nulls[i] || (parts_in_units(numeric_parts(view_value(all, i)), unit.places,
                                            INT128_DIGITS - 1, &expected) &&
                             numeric_scale_if_short(view_value(all, i)) <= unit.scale));
        REQUIRE(integers[i] == expected);
    }
}

/* The readers that make no value in format 1. */
static void
check_direct_readers(const PackedReader *reader, const View *all)
{
    if (reader->is_short || reader->has_dictionary)
        return;
    if (reader->type->by_value)
        check_values(reader, all);
    if (reader->type->is_numeric)
        check_units(reader, all);
}

/* What has been unpacked is sound, so damage here is a fault. */
static View
view_of(const ExparrayFlat *flat, const ElementType *type, int32 first, int32 count)
{
    FlatReader reader;

    REQUIRE(setjmp(on_damage) == 0);
    flat_open_image(&reader, type, flat);
    return flat_view(&reader, first, count);
}

static bool
have_same_bytes(const ExparrayFlat *one, const ExparrayFlat *other)
{
    return VARSIZE(one) == VARSIZE(other) && memcmp(one, other, VARSIZE(one)) == 0;
}

void
check_repacked(const View *view)
{
    PackedReader reader;
    const ExparrayFlat *unpacked;
    const ExparrayFlat *again;
    View reread;

    REQUIRE(setjmp(on_damage) == 0);
    packed_open_image(&reader, &view->type, pack_array(view));
    unpacked = try_whole(&reader);
    again = try_whole(&reader);

    /* Packing drops the junk that a view may have in its padding and in the slots of NULLs. */
    REQUIRE(unpacked != NULL && again != NULL && have_same_bytes(unpacked, again));
    REQUIRE(reader.bounds.lower == (view->totals.count > 0 ? view->lower : 1));
    reread = view_of(unpacked, &view->type, 0, reader.bounds.count);
    check_same_view(view, &reread);
}

Verdict
check_packed(const ElementType *type, char *image, const uint8 *choices)
{
    PackedReader whole = {.type = type, .bytes = VARDATA(image), .size = VARSIZE(image)};
    PackedReader sliced = {.type = type, .fetch = fetch_slice, .source = image, .size = whole.size};
    bool opens = try_open(&whole);
    const ExparrayFlat *all;
    const ExparrayFlat *part;
    NullableDatum element = {0};
    int32 first;
    int32 count;
    int32 first_in_part;
    bool has_details;
    View everything;
    View expected;
    View range;

    REQUIRE(try_open(&sliced) == opens);
    if (!opens || (whole.has_summary && !try_summary(&whole)))
        return BAD_HEADER;
    first_in_part = first = choices[0] * whole.bounds.count / 256;
    count = Min(choices[1] * 9, whole.bounds.count - first);
    part = try_range(&sliced, &first_in_part, count);
    has_details = try_details(&whole, first, &element);
    if (part != NULL)
        range = view_of(part, type, first_in_part, count);
    if ((all = try_whole(&whole)) == NULL)
    {
        check_direct_readers(&whole, NULL);
        return BAD_ELEMENTS;
    }

    REQUIRE(part != NULL && has_details);
    everything = view_of(all, type, 0, whole.bounds.count);
    expected = view_range(&everything, first, count);
    check_same_view(&range, &expected);
    REQUIRE(!whole.is_short || count == 0 || same_element(type, element, element_of(&range, 0)));
    check_direct_readers(&whole, &everything);
    check_repacked(&everything);
    return VALID;
}
