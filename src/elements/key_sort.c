#include "postgres.h"

#include "port/pg_bswap.h"
#include "utils/sortsupport.h"

#include "elements/comparer.h"
#include "elements/key_sort.h"

/* Up to this many are inserted one by one. */
#define SHORT_RUN 16

/* A part of the order. It starts with its indexes ascending, which keeps the sort stable. */
typedef struct Run
{
    int32 *order;
    bool *is_tied; /* with the one before; a sort of the run sets all but the first */
    int32 count;
} Run;

typedef struct Sorting
{
    bool descending;
    int32 count;
    int64 *keys;   /* one for each place of the run in hand */
    int32 *ranks;  /* the same */
    List *columns; /* for each depth of composites, room for one field of every element */
} Sorting;

/* The values of one field, by the index of their element. */
typedef struct Column
{
    const Field *field;
    Datum *values;
    int depth;
    bool needs_ties; /* a later field will break them */
} Column;

static void sort_run(Sorting *sorting, Column column, Run run);

static inline Run
part_of(Run run, int32 first, int32 end)
{
    return (Run){run.order + first, run.is_tied + first, end - first};
}

/* The next part with two or more that are tied, from *place on. It has none at the run's end. */
static inline Run
next_ties(Run run, int32 *place)
{
    int32 first = *place;
    int32 end;

    while (first + 1 < run.count && !run.is_tied[first + 1])
        check_interrupts_at(first++);
    if (first + 1 >= run.count)
        return (Run){0};
    for (end = first + 2; end < run.count && run.is_tied[end]; end++)
        check_interrupts_at(end);
    *place = end;
    return part_of(run, first, end);
}

#define for_each_tied(tied, run) for (int32 place = 0; ((tied) = next_ties(run, &place)).count > 0;)

static inline Datum
value_at(Column column, Run run, int32 place)
{
    return column.values[run.order[place]];
}

/* Payloads lie in the elements' order, and a run comes to them in any other. */
static inline void
prepare_to_read(Column column, Run run, int32 place)
{
    check_interrupts_at(place);
    if (place + 16 < run.count)
        __builtin_prefetch(&column.values[run.order[place + 16]]);
    if (place + 8 < run.count)
        __builtin_prefetch(DatumGetPointer(value_at(column, run, place + 8)));
}

static inline int
compare_in_direction(const Sorting *sorting, Column column, int32 left, int32 right)
{
    return sorting->descending
               ? compare_field(column.field, column.values[right], column.values[left])
               : compare_field(column.field, column.values[left], column.values[right]);
}

/* By the keys that the caller has filled in. */
static void
sort_by_filled_keys(Sorting *sorting, Run run)
{
    int32 *ranks = sorting->ranks;
    int64 previous = 0;

    kernel_argsort(KERNEL_INT64, sorting->keys, run.count, sorting->descending, ranks);
    for (int32 i = 0; i < run.count; i++)
    {
        int64 key = sorting->keys[ranks[i]];

        check_interrupts_at(i);
        if (i > 0)
            run.is_tied[i] = key == previous;
        previous = key;
        ranks[i] = run.order[ranks[i]];
    }
    copy_interruptibly(run.order, ranks, run.count * sizeof(int32));
}

/* Each goes after its equals, found by bisection. */
static void
sort_by_insertion(const Sorting *sorting, Column column, Run run)
{
    bool was_tied = run.is_tied[0];

    CHECK_FOR_INTERRUPTS();
    run.is_tied[0] = false;
    for (int32 i = 1; i < run.count; i++)
    {
        int32 index = run.order[i];
        int32 low = 0;
        bool is_tied = false;

        for (int32 high = i; low < high;)
        {
            int32 middle = (low + high) / 2;
            int order = compare_in_direction(sorting, column, run.order[middle], index);

            if (order > 0)
                high = middle;
            else
            {
                low = middle + 1;
                is_tied = order == 0;
            }
        }
        for (int32 j = i; j > low; j--)
        {
            run.order[j] = run.order[j - 1];
            run.is_tied[j] = run.is_tied[j - 1];
        }
        run.order[low] = index;
        run.is_tied[low] = is_tied;
    }
    run.is_tied[0] = was_tied;
}

/* By comparing, through the type's SortSupport. */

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
    for_each_tied(tied, run) sort_by_items(sorting, support, column, tied);
}

static int
compare_as_field(Datum left, Datum right, SortSupport support)
{
    return compare_field(support->ssup_extra, left, right);
}

static void
sort_without_support(const Sorting *sorting, Column column, Run run)
{
    Support support = {.of_type = {.ssup_reverse = sorting->descending,
                                   .ssup_extra = unconstify(Field *, column.field),
                                   .comparator = compare_as_field}};

    sort_by_items(sorting, &support, column, run);
}

/* Preparing a type's support costs as much as sorting about this many without it. */
#define SHORTEST_SUPPORTED 64

static void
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

/* Strings. */

/* A key has this many bytes, and then how many are left, up to one more than these. */
#define BYTES_IN_KEY 7

/* Past this, each string that is a prefix of the next would take a level of recursion. */
#define MOST_KEYS_OF_STRING 16

static inline int64
key_of_bytes(Bytes bytes, Size done)
{
    Size left = bytes.length - done;
    uint64 word = 0;

    if (left > BYTES_IN_KEY)
        memcpy(&word, bytes.start + done, sizeof(word));
    else
        copy_few_bytes(&word, bytes.start + done, left);
    return (int64)((pg_ntoh64(word) & ~(uint64)0xFF) | Min(left, BYTES_IN_KEY + 1)) ^ PG_INT64_MIN;
}

/* All of the run are known to share their first done bytes. */
static Size
shared_length(Column column, Run run, Size done)
{
    Bytes first = bytes_of_field(column.field, value_at(column, run, 0));
    Size shared = first.length;

    for (int32 i = 1; i < run.count && shared > done; i++)
    {
        Bytes other = bytes_of_field(column.field, value_at(column, run, i));
        Size same = done;

        CHECK_FOR_INTERRUPTS();
        shared = Min(shared, other.length);
        if (memcmp(first.start + done, other.start + done, shared - done) == 0)
            continue;
        while (first.start[same] == other.start[same])
            same++;
        shared = same;
    }
    return shared;
}

static void
sort_bytes(Sorting *sorting, Column column, Run run, Size done, int level)
{
    Run tied;

    if (run.count <= SHORT_RUN || level == MOST_KEYS_OF_STRING)
    {
        (run.count <= SHORT_RUN ? sort_by_insertion : sort_without_support)(sorting, column, run);
        return;
    }
    done = shared_length(column, run, done);
    for (int32 i = 0; i < run.count; i++)
    {
        prepare_to_read(column, run, i);
        sorting->keys[i] =
            key_of_bytes(bytes_of_field(column.field, value_at(column, run, i)), done);
    }
    sort_by_filled_keys(sorting, run);
    for_each_tied(tied, run) if (bytes_of_field(column.field, value_at(column, tied, 0)).length >
                                 done + BYTES_IN_KEY)
        sort_bytes(sorting, column, tied, done + BYTES_IN_KEY, level + 1);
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
    Column firsts = {column.field, allocate(run.count * sizeof(Datum))};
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

/*
 * A collation is slow, and gives no keys that can be trusted. Byte order is quick, brings equal
 * strings together, and is often the collation's order too, as for codes, digits and words in one
 * case. One pass tells whether it is.
 */
static void
sort_strings(Sorting *sorting, Column column, Run run)
{
    Field in_byte_order = *column.field;

    for (int32 i = 0; i < run.count; i++)
    {
        Datum *value = &column.values[run.order[i]];

        prepare_to_read(column, run, i);
        if (!has_bytes_at_hand(column.field, *value))
            *value = PointerGetDatum(PG_DETOAST_DATUM(*value));
    }
    in_byte_order.kind = FIELD_BYTES;
    sort_bytes(sorting, (Column){&in_byte_order, column.values, column.depth, true}, run, 0, 0);
    if (column.field->kind == FIELD_COLLATED && !groups_are_in_order(sorting, column, run))
        sort_groups(sorting, column, run);
}

/* Composites. */

/*
 * Reads one field of a run's composites into a column. It moves those in which the field is NULL to
 * the end at which they sort, and returns the others.
 */
static Run
take_field(Sorting *sorting, Column composites, int number, Column taken, Run run)
{
    const Fields *fields = composites.field->inner;
    int32 *nulls = sorting->ranks;
    int32 null_count = 0;
    int32 count;
    int32 first;

    for (int32 i = 0; i < run.count; i++)
    {
        int32 index = run.order[i];
        NullableDatum value = {0};
        FieldWalk walk;

        prepare_to_read(composites, run, i);
        composites.values[index] = walkable(fields, composites.values[index]);
        walk = walk_of(composites.values[index]);
        for (int j = 0; j <= number; j++)
            value = walk_next(&walk, fields, j);
        taken.values[index] = value.value;
        if (unlikely(value.isnull))
            nulls[null_count++] = index;
        else
            run.order[i - null_count] = index;
    }
    if (null_count == 0)
        return run;
    count = run.count - null_count;
    first = sorting->descending ? null_count : 0;
    memmove(run.order + first, run.order, count * sizeof(int32));
    memcpy(run.order + (sorting->descending ? 0 : count), nulls, null_count * sizeof(int32));
    if (count > 0)
        run.is_tied[sorting->descending ? null_count : count] = false;
    return part_of(run, first, first + count);
}

/* So few composites take no more comparisons than reading one field of each would cost. */
#define FEW_TIES 3

/* The run is tied in all fields before this one, and is marked so. */
static void
sort_from_field(Sorting *sorting, Column composites, int number, Run run)
{
    const Fields *fields = composites.field->inner;
    Column taken;
    Run tied;

    while (number < fields->count && fields->each[number].kind == FIELD_DROPPED)
        number++;
    if (number == fields->count)
        return;
    if (run.count <= FEW_TIES)
    {
        sort_by_insertion(sorting, composites, run);
        return;
    }
    check_stack_depth();
    if (list_length(sorting->columns) == composites.depth)
        sorting->columns = lappend(sorting->columns, allocate(sorting->count * sizeof(Datum)));
    taken = (Column){&fields->each[number], list_nth(sorting->columns, composites.depth),
                     composites.depth + 1, composites.needs_ties || number + 1 < fields->count};
    sort_run(sorting, taken, take_field(sorting, composites, number, taken, run));
    for_each_tied(tied, run) sort_from_field(sorting, composites, number + 1, tied);
}

/* The run is marked as tied. */
static void
sort_run(Sorting *sorting, Column column, Run run)
{
    FieldKind kind = column.field->kind;

    if (run.count < 2)
        return;
    if (run.count <= SHORT_RUN)
        sort_by_insertion(sorting, column, run);
    else if (kind == FIELD_COMPOSITE)
        sort_from_field(sorting, column, 0, run);
    else if (kind == FIELD_BYTES || kind == FIELD_COLLATED)
        sort_strings(sorting, column, run);
    else if (kind == FIELD_NUMBER)
    {
        for (int32 i = 0; i < run.count; i++)
        {
            check_interrupts_at(i);
            sorting->keys[i] = rank_of_field(column.field, value_at(column, run, i));
        }
        sort_by_filled_keys(sorting, run);
    }
    else
        sort_by_comparing(sorting, column, run);
}

void
sort_by_keys(const Field *field, Datum *values, int32 count, bool descending, int32 *order)
{
    Sorting sorting = {.descending = descending, .count = count};
    bool few_ties[SHORT_RUN];
    Run run = {order, few_ties, count};

    if (count > SHORT_RUN)
    {
        sorting.keys = allocate(count * (sizeof(int64) + sizeof(int32) + sizeof(bool)));
        sorting.ranks = (int32 *)(sorting.keys + count);
        run.is_tied = (bool *)(sorting.ranks + count);
    }
    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        order[i] = i;
        run.is_tied[i] = true;
    }
    sort_run(&sorting, (Column){field, values}, run);
    if (sorting.keys != NULL)
        pfree(sorting.keys);
    list_free_deep(sorting.columns);
}
