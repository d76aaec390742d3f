/* Sorts values that give no keys of their own, by their abbreviations if they have any. */
#include "postgres.h"

#include "utils/sortsupport.h"

#include "elements/sort_runs.h"

typedef struct SortItem
{
    Datum key; /* the value, or its abbreviation */
    int32 index;
} SortItem;

typedef struct Support
{
    SortSupportData of_type;
    const Datum *values;
} Support;

static inline int
compare_items(const SortItem *left, const SortItem *right, Support *support)
{
    int order = ApplySortComparator(left->key, false, right->key, false, &support->of_type);

    if (order == 0 && support->of_type.abbrev_converter != NULL)
        order =
            ApplySortAbbrevFullComparator(support->values[left->index], false,
                                          support->values[right->index], false, &support->of_type);
    return order != 0 ? order : THREE_WAY(left->index, right->index);
}

#define ST_SORT sort_items
#define ST_ELEMENT_TYPE SortItem
#define ST_COMPARE(left, right, support) compare_items(left, right, support)
#define ST_COMPARE_ARG_TYPE Support
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DECLARE
#define ST_DEFINE
#include "lib/sort_template.h"

/* Returns false if the type finds that its abbreviations tell too few values apart. */
static bool
abbreviate(Sorting *sorting, SortSupport support, Column column, Run run)
{
    int64 next_check = 16;

    for (int32 i = 0; i < run.count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        if (i == next_check && support->abbrev_abort(i, support))
            return false;
        next_check *= i == next_check ? 2 : 1;
        sorting->keys[i] = (int64)support->abbrev_converter(value_at(column, run, i), support);
    }
    return true;
}

static void
sort_by_items(const Sorting *sorting, Support *support, Column column, Run run)
{
    SortItem *items = allocate(run.count * sizeof(SortItem));
    bool is_abbreviated = support->of_type.abbrev_converter != NULL;

    for (int32 i = 0; i < run.count; i++)
    {
        check_interrupts_at(i);
        items[i] = (SortItem){is_abbreviated ? (Datum)sorting->keys[i] : value_at(column, run, i),
                              run.order[i]};
    }
    sort_items(items, run.count, support);
    for (int32 i = 0; i < run.count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        run.order[i] = items[i].index;
        if (i > 0)
            run.is_tied[i] =
                column.needs_ties &&
                compare_in_direction(sorting, column, items[i - 1].index, items[i].index) == 0;
    }
    pfree(items);
}

static void
stop_abbreviating(SortSupport support)
{
    support->comparator = support->abbrev_full_comparator;
    support->abbrev_converter = NULL;
}

static void
sort_with_support(Sorting *sorting, Support *support, Column column, Run run)
{
    SortSupport of_type = &support->of_type;
    Run tied;

    if (of_type->abbrev_converter != NULL && !abbreviate(sorting, of_type, column, run))
        stop_abbreviating(of_type);
    if (of_type->abbrev_converter == NULL || of_type->comparator != ssup_datum_unsigned_cmp)
    {
        sort_by_items(sorting, support, column, run);
        return;
    }
    for (int32 i = 0; i < run.count; i++)
    {
        check_interrupts_at(i);
        sorting->keys[i] ^= PG_INT64_MIN;
    }
    sort_by_filled_keys(sorting, run);
    stop_abbreviating(of_type);
    for_each_tied (tied, run)
        sort_by_items(sorting, support, column, tied);
}

static int
compare_as_field(Datum left, Datum right, SortSupport support)
{
    return compare_field(support->ssup_extra, left, right);
}

void
sort_without_support(const Sorting *sorting, Column column, Run run)
{
    Support support = {.of_type = {.ssup_reverse = sorting->descending,
                                   .ssup_extra = unconstify(Field *, column.field),
                                   .comparator = compare_as_field}};

    sort_by_items(sorting, &support, column, run);
}

/* Preparing a type's support costs as much as sorting about this many without it. */
#define SHORTEST_SUPPORTED 64

void
sort_by_comparing(Sorting *sorting, Column column, Run run)
{
    Support support = {.of_type = {.ssup_collation = column.field->collation, .abbreviate = true},
                       .values = column.values};
    Oid type = column.field->operators->type_id;
    MemoryContext caller;
    Callout callout;

    if (run.count < SHORTEST_SUPPORTED)
    {
        sort_without_support(sorting, column, run);
        return;
    }

    /* For its error. A field can lose its order inside a composite that still claims one. */
    order_of_type(type);
    support.of_type.ssup_cxt = small_context_create(CurrentMemoryContext, "exparray sort");
    caller = MemoryContextSwitchTo(support.of_type.ssup_cxt);
    callout_begin(&callout);
    PrepareSortSupportFromOrderingOp(lookup_type_cache(type, TYPECACHE_LT_OPR)->lt_opr,
                                     &support.of_type);
    support.of_type.ssup_reverse = sorting->descending;
    sort_with_support(sorting, &support, column, run);
    callout_end(&callout);
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(support.of_type.ssup_cxt);
}

static inline bool
starts_group(Run run, int32 place)
{
    return place == 0 || !run.is_tied[place];
}

static bool
groups_are_in_order(const Sorting *sorting, Column column, Run run)
{
    for (int32 i = 1; i < run.count; i++)
    {
        prepare_to_read(column, run, i);
        if (starts_group(run, i) &&
            compare_in_direction(sorting, column, run.order[i - 1], run.order[i]) > 0)
            return false;
    }
    return true;
}

/* Sorts groups of equal values by comparing one of each. No two groups are equal. */
static void
sort_groups(Sorting *sorting, Column column, Run run)
{
    Column firsts = {.field = column.field, .values = allocate(run.count * sizeof(Datum))};
    int32 *starts = allocate((run.count + 1) * sizeof(int32));
    int32 *members = allocate(run.count * sizeof(int32));
    Run groups = {allocate(run.count * sizeof(int32)), allocate(run.count), 0};
    int32 place = 0;

    for (int32 i = 0; i < run.count; i++)
    {
        check_interrupts_at(i);
        members[i] = run.order[i];
        if (!starts_group(run, i))
            continue;
        firsts.values[groups.count] = value_at(column, run, i);
        starts[groups.count] = i;
        groups.order[groups.count] = groups.count;
        groups.count++;
    }
    starts[groups.count] = run.count;
    sort_by_comparing(sorting, firsts, groups);
    for (int32 i = 0; i < groups.count; i++)
        for (int32 j = starts[groups.order[i]]; j < starts[groups.order[i] + 1]; j++, place++)
        {
            check_interrupts_at(place);
            run.order[place] = members[j];
            if (place > 0)
                run.is_tied[place] = j > starts[groups.order[i]];
        }
    pfree(firsts.values);
    pfree(starts);
    pfree(members);
    pfree(groups.order);
    pfree(groups.is_tied);
}

void
put_groups_in_order(Sorting *sorting, Column column, Run run)
{
    if (!groups_are_in_order(sorting, column, run))
        sort_groups(sorting, column, run);
}
