#include "postgres.h"

#include "base/numeric_parts.h"
#include "elements/key_sort.h"
#include "elements/sort_runs.h"

static void sort_run(Sorting *sorting, Column column, Run run);

void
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

/* Each goes after its equals, found by bisection. The run is short. */
void
sort_by_insertion(const Sorting *sorting, Column column, Run run)
{
    bool was_tied = run.is_tied[0];
    int64 leads[SHORT_RUN];

    Assert(run.count <= SHORT_RUN);
    CHECK_FOR_INTERRUPTS();
    for (int32 i = 0; i < run.count; i++)
        leads[i] = (column.field->has_lead ? lead_of(column.field, value_at(column, run, i)) : 0) ^
                   -(int64)sorting->descending;
    run.is_tied[0] = false;
    for (int32 i = 1; i < run.count; i++)
    {
        int32 index = run.order[i];
        int64 lead = leads[i];
        int32 low = 0;
        bool is_tied = false;

        for (int32 high = i; low < high;)
        {
            int32 middle = (low + high) / 2;
            int order = leads[middle] != lead
                            ? THREE_WAY(leads[middle], lead)
                            : compare_in_direction(sorting, column, run.order[middle], index);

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
            leads[j] = leads[j - 1];
        }
        run.order[low] = index;
        run.is_tied[low] = is_tied;
        leads[low] = lead;
    }
    run.is_tied[0] = was_tied;
}

/* Only numerics with very many digits, and intervals of ages, can differ and have one lead. */
static inline bool
is_exact(const Field *field, int64 lead)
{
    if (field->kind == FIELD_NUMERIC)
        return numeric_key_is_exact(lead);
    return lead != PG_INT64_MIN && lead != PG_INT64_MAX;
}

static void
sort_by_leads(Sorting *sorting, Column column, Run run)
{
    bool are_exact = true;
    Run tied;

    for (int32 i = 0; i < run.count; i++)
    {
        prepare_to_read(column, run, i);
        sorting->keys[i] = lead_of_any(column.field, value_at(column, run, i));
        are_exact &= is_exact(column.field, sorting->keys[i]);
    }
    sort_by_filled_keys(sorting, run);
    if (!are_exact)
        for_each_tied (tied, run)
            if (!is_exact(column.field, lead_of_any(column.field, value_at(column, tied, 0))))
                sort_without_support(sorting, column, tied);
}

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
    for_each_tied (tied, run)
        sort_from_field(sorting, composites, number + 1, tied);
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
    else if (kind == FIELD_NUMERIC || kind == FIELD_INTERVAL)
        sort_by_leads(sorting, column, run);
    else if (kind == FIELD_NUMBER || kind == FIELD_ENUM)
    {
        for (int32 i = 0; i < run.count; i++)
        {
            check_interrupts_at(i);
            sorting->keys[i] = kind == FIELD_ENUM
                                   ? DatumGetObjectId(value_at(column, run, i))
                                   : rank_of_field(column.field, value_at(column, run, i));
        }
        sort_by_filled_keys(sorting, run);
        if (kind == FIELD_ENUM)
            put_groups_in_order(sorting, column, run);
    }
    else
        sort_by_comparing(sorting, column, run);
}

static int32
drop_ties(Run run)
{
    int32 kept = Min(run.count, 1);

    for (int32 i = 1; i < run.count; i++)
    {
        check_interrupts_at(i);
        run.order[kept] = run.order[i];
        kept += !run.is_tied[i];
    }
    return kept;
}

int32
sort_by_keys(const Field *field, Datum *values, int32 count, bool descending, bool is_distinct,
             int32 *order)
{
    int64 few_keys[SHORT_RUN];
    int32 few_ranks[SHORT_RUN];
    bool few_ties[SHORT_RUN];
    Sorting sorting = {descending, count, few_keys, few_ranks, NIL};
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
    sort_run(&sorting, (Column){.field = field, .values = values, .needs_ties = is_distinct}, run);
    if (is_distinct)
        count = drop_ties(run);
    if (sorting.keys != few_keys)
        pfree(sorting.keys);
    list_free_deep(sorting.columns);
    return count;
}
