#include "postgres.h"

#include "flat/map.h"
#include "flat/writer.h"
#include "kernels/frames.h"
#include "kernels/variant.h"
#include "packed/map_format.h"
#include "packed/reader.h"

#include "map_target.h"
#include "packed_target.h"
#include "server_stubs.h"

/* One of each layout. The OIDs are those of the built-in types. */
static const ElementType types[] = {
    {.oid = 16, .width = 1, .length = 1, .alignment = 1, .by_value = true},
    {.oid = 21, .width = 2, .length = 2, .alignment = 2, .by_value = true},
    {.oid = 23, .width = 4, .length = 4, .alignment = 4, .by_value = true},
    {.oid = 20, .width = 8, .length = 8, .alignment = 8, .by_value = true},
    {.oid = 2950, .width = 16, .length = 16, .alignment = 1},
    {.oid = 1266, .width = 16, .length = 12, .alignment = 8},
    {.oid = 25, .width = sizeof(Datum), .length = -1, .alignment = 4},
    {.oid = 602, .width = sizeof(Datum), .length = -1, .alignment = 8},
    {.oid = 700, .width = 4, .length = 4, .alignment = 4, .by_value = true, .is_float = true},
    {.oid = 701, .width = 8, .length = 8, .alignment = 8, .by_value = true, .is_float = true},
    {.oid = 1700, .width = sizeof(Datum), .length = -1, .alignment = 4, .is_numeric = true},
};

const FrameLoops *kernel_frame_loops = &kernel_frame_loops_portable;
const FlagSteps *kernel_flag_steps;
const ScanLoops *kernel_scan_loops = kernel_scan_loops_portable;

#ifdef KERNEL_HAVE_X86
static const FlagSteps *
vector_flag_steps(void)
{
    static const FlagSteps *steps;

    if (steps == NULL)
    {
        kernel_prepare_partition_avx2();
        steps = kernel_flag_steps_avx2();
    }
    return steps;
}
#endif

void
fail(const char *condition)
{
    (void)fputs(condition, stderr);
    abort();
}

/* A copy of its own, so that reading one byte past a slice is caught. */
const char *
fetch_slice(void *image, Size offset, Size length)
{
    REQUIRE(offset >= VARHDRSZ && offset <= VARSIZE(image) && length <= VARSIZE(image) - offset);
    return memcpy(allocate(length), (const char *)image + offset, length);
}

/* These return false if the reader reports damage. */
static bool
try_open(FlatReader *reader, const ExparrayFlat *header)
{
    if (setjmp(on_damage) != 0)
        return false;
    flat_open(reader, header);
    return true;
}

static bool
try_get(const FlatReader *reader, int32 index, NullableDatum *element)
{
    if (setjmp(on_damage) != 0)
        return false;
    element->value = flat_get(reader, index, &element->isnull);
    return true;
}

static bool
try_view(const FlatReader *reader, int32 first, int32 count, View *view)
{
    if (setjmp(on_damage) != 0)
        return false;
    *view = flat_view(reader, first, count);
    return true;
}

static bool
try_check(const FlatReader *reader, int32 first, int32 count)
{
    if (setjmp(on_damage) != 0)
        return false;
    flat_check(reader, first, count);
    return true;
}

NullableDatum
element_of(const View *view, int32 index)
{
    return (NullableDatum){view_value(view, index), view_is_null(view, index)};
}

/* Reads every byte of both. */
bool
same_element(const ElementType *type, NullableDatum left, NullableDatum right)
{
    const char *left_bytes = DatumGetPointer(left.value);
    const char *right_bytes = DatumGetPointer(right.value);

    if (left.isnull || right.isnull)
        return left.isnull == right.isnull;
    if (type->by_value)
        return left.value == right.value;
    if (!element_is_varlena(type))
        return memcmp(left_bytes, right_bytes, type->length) == 0;
    return VARSIZE(left_bytes) == VARSIZE(right_bytes) &&
           memcmp(left_bytes, right_bytes, VARSIZE(left_bytes)) == 0;
}

void
check_same_view(const View *left, const View *right)
{
    Totals measured = totals_measure(&left->type, left->slots, left->nulls, left->totals.count);

    REQUIRE(left->totals.count == right->totals.count);
    REQUIRE(left->totals.null_count == measured.null_count);
    REQUIRE(right->totals.null_count == measured.null_count);
    REQUIRE(left->totals.payload == measured.payload && right->totals.payload == measured.payload);
    for (int32 i = 0; i < left->totals.count; i++)
        REQUIRE(same_element(&left->type, element_of(left, i), element_of(right, i)));
}

static void
check_written_back(const View *view)
{
    const ExparrayFlat *flat = flat_from_view(view);
    const ExparrayFlat *again;
    FlatReader reader = {.type = &view->type, .image = (const char *)flat, .size = VARSIZE(flat)};
    View reread;

    REQUIRE(try_open(&reader, flat) && try_view(&reader, 0, reader.count, &reread));
    REQUIRE(reread.lower == (view->totals.count > 0 ? view->lower : 1));
    check_same_view(view, &reread);

    /* Each allocation starts with other junk, so a byte that the writer skips differs. */
    again = flat_from_view(&reread);
    REQUIRE(VARSIZE(again) == VARSIZE(flat) && memcmp(again, flat, VARSIZE(flat)) == 0);
}

/* Joining the two halves of a range gives the range. */
static void
check_joined(const FlatReader *whole, int32 first, const View *view)
{
    int32 count = view->totals.count;
    FlatPart halves[] = {part_of_range(whole, first, count / 2),
                         part_of_range(whole, first + count / 2, count - count / 2)};
    const ExparrayFlat *joined = flat_join(whole->type, halves, 2, view->lower);
    FlatReader reader;
    View reread;

    flat_open_image(&reader, whole->type, joined);
    REQUIRE(try_view(&reader, 0, reader.count, &reread));
    check_same_view(view, &reread);
}

static bool
check_range(const FlatReader *whole, const FlatReader *sliced, int32 first, int32 count, View *view)
{
    bool is_valid = try_view(whole, first, count, view);
    View by_slices;

    REQUIRE(try_view(sliced, first, count, &by_slices) == is_valid);
    REQUIRE(count == 0 || try_check(whole, first, count) == is_valid);
    if (is_valid)
    {
        check_same_view(view, &by_slices);
        check_joined(whole, first, view);
        check_written_back(view);
        check_repacked(view);
    }
    return is_valid;
}

/* all is absent if the value as a whole is damaged; parts of it may still be readable. */
static void
check_each_element(const FlatReader *whole, const FlatReader *sliced, const View *all)
{
    for (int32 i = 0; i < whole->count; i++)
    {
        NullableDatum element;
        NullableDatum by_slices;
        bool is_valid = try_get(whole, i, &element);

        REQUIRE(try_get(sliced, i, &by_slices) == is_valid);
        REQUIRE(!is_valid || same_element(whole->type, element, by_slices));
        REQUIRE(all == NULL ||
                (is_valid && same_element(whole->type, element, element_of(all, i))));
    }
}

static Verdict
check_elements(const FlatReader *whole, const FlatReader *sliced, const uint8 *choices)
{
    int32 first = choices[0] % (whole->count + 1);
    int32 count = choices[1] % (whole->count - first + 1);
    View all;
    View range;
    bool all_is_valid = check_range(whole, sliced, 0, whole->count, &all);
    bool range_is_valid = check_range(whole, sliced, first, count, &range);
    View expected;

    check_each_element(whole, sliced, all_is_valid ? &all : NULL);
    if (!all_is_valid)
        return BAD_ELEMENTS;
    REQUIRE(range_is_valid);
    expected = view_range(&all, first, count);
    check_same_view(&range, &expected);
    return VALID;
}

static bool
try_open_map(FlatMap *map, const MapType *type, char *image, bool is_sliced)
{
    if (setjmp(on_damage) != 0)
        return false;
    if (is_sliced)
        flat_map_open_fetched(map, type, fetch_slice, image, VARSIZE(image));
    else
        flat_map_open_image(map, type, image);
    return true;
}

static Verdict
check_map(char *image, const uint8 *choices)
{
    MapType type = {types[choices[0] % lengthof(types)], types[choices[3] % lengthof(types)]};
    FlatMap whole;
    FlatMap sliced;
    bool opens = try_open_map(&whole, &type, image, false);
    Verdict of_keys;
    Verdict of_values;

    if (map_form(input_of(VARDATA(image), VARSIZE(image) - VARHDRSZ)) != MAP_FORM_PLAIN)
        return check_packed_map(&type, image, choices + 1);
    REQUIRE(try_open_map(&sliced, &type, image, true) == opens);
    if (!opens)
        return BAD_HEADER;
    REQUIRE(whole.keys.reader.count == whole.values.reader.count);
    of_keys = check_elements(&whole.keys.reader, &sliced.keys.reader, choices + 1);
    of_values = check_elements(&whole.values.reader, &sliced.values.reader, choices + 1);
    if (Min(of_keys, of_values) == VALID)
        check_repacked_map(&whole);
    return Min(of_keys, of_values);
}

Verdict
check_input(const uint8 *input, size_t size)
{
    char *image;
    FlatReader whole;
    FlatReader sliced;
    Verdict verdict = BAD_HEADER;
    bool opens;

    if (size < VARHDRSZ)
        return verdict;
    image = memcpy(allocate(size), input, size);
    SET_VARSIZE(image, size);
    whole = (FlatReader){.type = &types[input[0] % lengthof(types)], .image = image, .size = size};
    sliced = (FlatReader){.type = whole.type, .fetch = fetch_slice, .source = image, .size = size};

#ifdef KERNEL_HAVE_X86
    kernel_frame_loops = input[1] % 2 != 0 && __builtin_cpu_supports("avx2")
                             ? &kernel_frame_loops_avx2
                             : &kernel_frame_loops_portable;
    kernel_flag_steps = kernel_frame_loops == &kernel_frame_loops_avx2 ? vector_flag_steps() : NULL;
#endif
    opens = try_open(&whole, (const ExparrayFlat *)image);
    REQUIRE(try_open(&sliced, (const ExparrayFlat *)image) == opens);
    if (opens)
        verdict = check_elements(&whole, &sliced, input + 1);
    else if (starts_packed(VARDATA(image), size - VARHDRSZ))
        verdict = check_packed(whole.type, image, input + 1);
    else
        verdict = check_map(image, input);
    free_allocations();
    return verdict;
}

int
LLVMFuzzerTestOneInput(const uint8 *input, size_t size)
{
    check_input(input, size);
    return 0;
}
