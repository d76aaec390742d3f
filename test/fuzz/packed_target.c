#include "postgres.h"

#include "flat/writer.h"
#include "packed/block.h"
#include "packed/reader.h"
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
    if (!opens)
        return BAD_HEADER;
    first_in_part = first = choices[0] * whole.bounds.count / 256;
    count = Min(choices[1] * 9, whole.bounds.count - first);
    part = try_range(&sliced, &first_in_part, count);
    has_details = try_details(&whole, first, &element);
    if (part != NULL)
        range = view_of(part, type, first_in_part, count);
    if ((all = try_whole(&whole)) == NULL)
        return BAD_ELEMENTS;

    REQUIRE(part != NULL && has_details);
    everything = view_of(all, type, 0, whole.bounds.count);
    expected = view_range(&everything, first, count);
    check_same_view(&range, &expected);
    REQUIRE(!whole.is_short || count == 0 || same_element(type, element, element_of(&range, 0)));
    check_repacked(&everything);
    return VALID;
}
