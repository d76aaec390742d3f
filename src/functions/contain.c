/*
 * @>, <@ and &&. The elements of one array are the needles, and the other is scanned once for them.
 * As in a built-in array, NULL matches nothing.
 */
#include "postgres.h"

#include "common/hashfn.h"

#include "call/element_sort.h"

/* Up to this many needles, scanning for each is quicker than hashing or sorting them. */
#define FEW_NEEDLES 8

typedef struct Hunt
{
    Comparer comparer;
    FmgrInfo *hash;
    View haystack;
    View needles; /* without NULLs */
    bool wants_all;
} Hunt;

typedef struct Needle
{
    Datum value;
    uint32 hash;
    bool is_found;
    char status;
} Needle;

static inline uint32
hash_value(const Hunt *hunt, Datum value)
{
    CHECK_FOR_INTERRUPTS();

    /* Some types hash to little more than their own bits. */
    return murmurhash32(
        DatumGetUInt32(FunctionCall1Coll(hunt->hash, hunt->comparer.collation, value)));
}

#define SH_PREFIX needles
#define SH_ELEMENT_TYPE Needle
#define SH_KEY_TYPE Datum
#define SH_KEY value
#define SH_HASH_KEY(table, key) hash_value((table)->private_data, key)
#define SH_EQUAL(table, a, b) equal_values(&((Hunt *)(table)->private_data)->comparer, a, b)
#define SH_STORE_HASH
#define SH_GET_HASH(table, entry) (entry)->hash
#define SH_USE_NONDEFAULT_ALLOCATOR
#define SH_SCOPE pg_attribute_unused() static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

static inline void *
needles_allocate(needles_hash *table, Size size)
{
    return allocate_zeroed(table->ctx, size);
}

static inline void
needles_free(needles_hash *table, void *pointer)
{
    pfree(pointer);
}

static bool
hunt_by_scanning(const Hunt *hunt)
{
    for (int32 i = 0; i < hunt->needles.totals.count; i++)
    {
        bool is_found = find_element(&hunt->comparer, &hunt->haystack, 0,
                                     view_element(&hunt->needles, i)) < hunt->haystack.totals.count;

        CHECK_FOR_INTERRUPTS();
        if (is_found != hunt->wants_all)
            return is_found;
    }
    return hunt->wants_all;
}

static bool
hunt_by_hashing(Hunt *hunt)
{
    needles_hash *table = needles_create(CurrentMemoryContext, hunt->needles.totals.count, hunt);
    uint32 missing;

    for (int32 i = 0; i < hunt->needles.totals.count; i++)
    {
        bool is_known;

        needles_insert(table, view_value(&hunt->needles, i), &is_known)->is_found = false;
    }
    missing = hunt->wants_all ? table->members : 1;
    for (int32 i = 0; i < hunt->haystack.totals.count && missing > 0; i++)
    {
        Needle *needle;

        if (view_is_null(&hunt->haystack, i))
            continue;
        needle = needles_lookup(table, view_value(&hunt->haystack, i));
        if (needle != NULL && !needle->is_found)
        {
            needle->is_found = true;
            missing--;
        }
    }
    needles_destroy(table);
    return missing == 0;
}

static bool
hunt_by_sorting(const Hunt *hunt)
{
    View dense = view_without_nulls(&hunt->haystack);
    View haystack = ascending_view(&hunt->comparer, &dense);
    View needles = ascending_view(&hunt->comparer, &hunt->needles);
    int32 at = 0;

    for (int32 i = 0; i < needles.totals.count; i++)
    {
        int order = -1;

        while (at < haystack.totals.count &&
               (order = compare_values(&hunt->comparer, view_value(&haystack, at),
                                       view_value(&needles, i))) < 0)
            at++;
        if ((order == 0) != hunt->wants_all)
            return order == 0;
    }
    return hunt->wants_all;
}

static bool
run_hunt(FunctionCallInfo fcinfo, const View *haystack, const View *needles, bool wants_all)
{
    const CallSite *site = call_site(fcinfo, 0);
    Hunt hunt = {
        .comparer = arg_comparer(fcinfo, NEEDS_EQUALITY),
        .haystack = *haystack,
        .needles = view_without_nulls(needles),
        .wants_all = wants_all,
    };

    if (Min(hunt.needles.totals.count, haystack->totals.count) <= FEW_NEEDLES)
        return hunt_by_scanning(&hunt);
    hunt.hash = find_operator(site, TYPECACHE_HASH_PROC_FINFO);
    if (hunt.hash != NULL)
        return hunt_by_hashing(&hunt);

    /* A type has equality by way of a hash or a btree class, so it can be sorted. */
    require_operator(site, NEEDS_ORDER);
    return hunt_by_sorting(&hunt);
}

static bool
contains(FunctionCallInfo fcinfo, const View *whole, const View *part)
{
    return part->totals.null_count == 0 && run_hunt(fcinfo, whole, part, true);
}

SQL_FUNCTION(exparray_contains)
{
    View left = arg_view(fcinfo, 0);
    View right = arg_view(fcinfo, 1);

    PG_RETURN_BOOL(contains(fcinfo, &left, &right));
}

SQL_FUNCTION(exparray_contained)
{
    View left = arg_view(fcinfo, 0);
    View right = arg_view(fcinfo, 1);

    PG_RETURN_BOOL(contains(fcinfo, &right, &left));
}

SQL_FUNCTION(exparray_overlap)
{
    View left = arg_view(fcinfo, 0);
    View right = arg_view(fcinfo, 1);

    if (left.totals.count < right.totals.count)
        PG_RETURN_BOOL(run_hunt(fcinfo, &right, &left, false));
    PG_RETURN_BOOL(run_hunt(fcinfo, &left, &right, false));
}
