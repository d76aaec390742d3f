/*
 * @>, <@ and &&. The elements of one array are the needles, and are sought in the other. As in a
 * built-in array, NULL matches nothing.
 */
#include "postgres.h"

#include "elements/number_set.h"
#include "elements/set.h"
#include "elements/sort.h"
#include "kernels/flags.h"
#include "search/haystack.h"

/* With a side this short, scanning for each needle is quicker than hashing or sorting. */
#define FEW 8

/* Numbers are sought in parts. These start short, since the first few often give the answer. */
#define SHORTEST_PART 32
#define LONGEST_PART 1024

static bool
hunt_one_by_one(Haystack *haystack, const Reader *needles, bool wants_all)
{
    for (int32 i = 0; i < needles->count; i++)
    {
        NullableDatum needle = reader_element(needles, i);
        bool is_found =
            !needle.isnull && haystack_find(haystack, needle, 0) < haystack->reader.count;

        CHECK_FOR_INTERRUPTS();
        if (is_found != wants_all)
            return is_found;
    }
    return wants_all;
}

static ElementSet
set_of(const Comparer *comparer, const Reader *reader)
{
    ElementSet set = set_create(comparer, reader->count);
    int32 numbers[SET_BATCH];

    for (int32 done = 0; done < reader->count;)
        done += set_add(&set, reader, done, numbers);
    return set;
}

static bool
hunt_by_hashing_needles(Haystack *haystack, const Reader *needles, bool wants_all)
{
    ElementSet set = set_of(&haystack->comparer, needles);
    bool *is_found = allocate_zeroed(CurrentMemoryContext, set.count);
    int32 missing = wants_all ? set.count : 1;
    int32 done = 0;

    while (done < haystack->reader.count && missing > 0)
    {
        int32 numbers[SET_BATCH];
        int32 count = set_find(&set, &haystack->reader, done, numbers);

        for (int32 i = 0; i < count; i++)
            if (numbers[i] != NO_MEMBER)
            {
                missing -= !is_found[numbers[i]];
                is_found[numbers[i]] = true;
            }
        done += count;
    }
    pfree(is_found);
    set_free(&set);
    haystack->scanned += (int64)done * indexing_price(&haystack->comparer) / 2;
    return missing <= 0;
}

/* For more needles than the haystack has elements, of which one is likely to be missing soon. */
static bool
has_all_by_hashing_haystack(Haystack *haystack, const Reader *needles)
{
    ElementSet set = set_of(&haystack->comparer, &haystack->reader);
    bool has_all = true;

    for (int32 first = 0; first < needles->count && has_all; first += SET_BATCH)
    {
        int32 numbers[SET_BATCH];
        int32 count = set_find(&set, needles, first, numbers);

        for (int32 i = 0; i < count; i++)
            has_all &= numbers[i] != NO_MEMBER;
    }
    set_free(&set);
    return has_all;
}

/* Returns how many members the set has. */
static int32
set_of_numbers(NumberSet *set, KernelType type, const Reader *reader)
{
    View all = reader_range(reader, 0, reader->count);
    View dense = view_without_nulls(&all);
    int32 repeats;

    *set = number_set_create(type, &dense);
    repeats = number_set_add(set, dense.slots, dense.totals.count, NULL);
    if (dense.slots != all.slots)
        pfree(unconstify(char *, dense.slots));
    reader_free_range(reader, &all);
    return dense.totals.count - repeats;
}

/* Copies the next part's numbers that are not NULL, and says how many. */
static int32
take_numbers(const Reader *reader, int32 *done, int64 *numbers)
{
    int32 length = Min(reader->count - *done, Max(SHORTEST_PART, Min(*done, LONGEST_PART)));
    View part = reader_range(reader, *done, length);

    *done += length;
    if (part.totals.null_count > 0)
        kernel_drop_flagged(part.type.width, part.slots, part.nulls, length, numbers, length);
    else
        memcpy(numbers, part.slots, (Size)length * part.type.width);
    reader_free_range(reader, &part);
    return length - part.totals.null_count;
}

/* The set is of the shorter side. Only a search for all the needles has the shorter haystack. */
static bool
hunt_numbers(Haystack *haystack, const Reader *needles, bool wants_all)
{
    KernelType type = haystack->comparer.kernel;
    int64 numbers[LONGEST_PART];
    NumberSet set;
    int32 done = 0;
    int32 missing = 0;

    if (needles->count > haystack->reader.count)
    {
        set_of_numbers(&set, type, &haystack->reader);
        while (done < needles->count && missing == 0)
        {
            int32 count = take_numbers(needles, &done, numbers);

            missing = count - number_set_find(&set, numbers, count);
        }
    }
    else
    {
        int32 members = set_of_numbers(&set, type, needles);

        missing = wants_all ? members : 1;
        while (done < haystack->reader.count && missing > 0)
            missing -=
                number_set_remove(&set, numbers, take_numbers(&haystack->reader, &done, numbers));
        haystack->scanned += (int64)done * indexing_price(&haystack->comparer) / 2;
    }
    number_set_free(&set);
    return missing <= 0;
}

static View
sorted_values(const Comparer *comparer, const Reader *reader)
{
    View all = reader_range(reader, 0, reader->count);
    View dense = view_without_nulls(&all);

    return ascending_view(comparer, &dense);
}

static bool
hunt_by_sorting(const Haystack *searched, const Reader *sought, bool wants_all)
{
    const Comparer *comparer = &searched->comparer;
    View haystack = sorted_values(comparer, &searched->reader);
    View needles = sorted_values(comparer, sought);
    int32 at = 0;

    for (int32 i = 0; i < needles.totals.count; i++)
    {
        int order = -1;

        while (at < haystack.totals.count &&
               (order = compare_values(comparer, view_value(&haystack, at),
                                       view_value(&needles, i))) < 0)
            at++;
        if ((order == 0) != wants_all)
            return order == 0;
    }
    return wants_all;
}

static bool
hunt(Haystack *haystack, const Reader *needles, bool wants_all)
{
    int32 count = haystack->reader.count;
    int32 found;

    if (wants_all && reader_has_nulls(needles))
    {
        /* The answer rests on the bitmap, so that is checked against the offsets. */
        if (!needles->is_expanded)
            flat_check(&needles->flat, 0, needles->count);
        return false;
    }
    if (Min(needles->count, count) <= FEW || (int64)needles->count * count <= 4 * FEW * FEW ||
        (haystack_wants_index(haystack) &&
         indexed_find(&haystack->comparer, haystack->array, reader_element(needles, 0), 0, &found)))
        return hunt_one_by_one(haystack, needles, wants_all);
    if (haystack->comparer.kernel != KERNEL_NONE)
        return hunt_numbers(haystack, needles, wants_all);
    if (can_hash(&haystack->comparer))
        return needles->count > count ? has_all_by_hashing_haystack(haystack, needles)
                                      : hunt_by_hashing_needles(haystack, needles, wants_all);

    /* A type has equality by way of a hash or a btree class, so it can be sorted. */
    require_operator(haystack->comparer.element, NEEDS_ORDER);
    return hunt_by_sorting(haystack, needles, wants_all);
}

static Datum
hunt_in_argument(FunctionCallInfo fcinfo, int argno, bool wants_all)
{
    Reader needles;
    Haystack haystack;
    bool result;

    haystack_prepare(PG_GETARG_DATUM(argno));

    /* In this order: reading a stored value could take a twin from under the haystack. */
    reader_open(&needles, PG_GETARG_DATUM(1 - argno), arg_type(fcinfo, 0));
    arg_haystack(fcinfo, argno, &haystack);
    result = hunt(&haystack, &needles, wants_all);
    haystack_close(&haystack);
    reader_close(&needles);
    PG_RETURN_BOOL(result);
}

SQL_READING_FUNCTION(exparray_contains, 0)
{
    return hunt_in_argument(fcinfo, 0, true);
}

SQL_READING_FUNCTION(exparray_contained, 1)
{
    return hunt_in_argument(fcinfo, 1, true);
}

/* The longer one is the haystack. */
SQL_FUNCTION(exparray_overlap)
{
    const ElementType *type = arg_type(fcinfo, 0);

    return hunt_in_argument(fcinfo,
                            fetch_bounds(PG_GETARG_DATUM(0), type).count <
                                fetch_bounds(PG_GETARG_DATUM(1), type).count,
                            false);
}
