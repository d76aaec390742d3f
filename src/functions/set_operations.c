/* DISTINCT, UNION, INTERSECT and EXCEPT, by sorting and merging. NULLs are equal, and come last. */
#include "postgres.h"

#include "call/call_site.h"
#include "elements/sort.h"
#include "kernels/sets.h"

/* The distinct elements that are not NULL, ascending: plain numbers in slots, others as Datums. */
typedef struct Keys
{
    void *keys;
    int32 count;
} Keys;

/* Keeps the first of each run. Returns -1 if they do not ascend. */
static int32
keys_of_runs(const Comparer *comparer, const View *dense, Datum *keys)
{
    Pivot last;
    int32 count = 1;

    if (dense->totals.count == 0)
        return 0;
    last = pivot_of(comparer, keys[0] = view_value(dense, 0));
    for (int32 i = 1; i < dense->totals.count; i++)
    {
        Datum value = view_value(dense, i);
        int order = compare_with_pivot(value, &last);

        check_interrupts_at(i);
        if (order < 0)
            return -1;
        if (order > 0)
            move_pivot(&last, keys[count++] = value);
    }
    return count;
}

/* Returns how many. keys has room for all the elements that are not NULL. */
static int32
write_keys(const Comparer *comparer, const View *view, void *keys)
{
    View dense = view_without_nulls(view);
    int32 *order;
    int32 count;

    if (comparer->kernel != KERNEL_NONE)
        return kernel_distinct(comparer->kernel, dense.slots, dense.totals.count, keys);
    if ((count = keys_of_runs(comparer, &dense, keys)) >= 0)
        return count;
    order = allocate(dense.totals.count * sizeof(int32));
    count = sort_distinct(comparer, &dense, order);
    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        ((Datum *)keys)[i] = view_value(&dense, order[i]);
    }
    pfree(order);
    return count;
}

static Keys
keys_of(const Comparer *comparer, const View *view)
{
    Size width = comparer->kernel != KERNEL_NONE ? (Size)view->type.width : sizeof(Datum);
    void *keys = allocate((view->totals.count - view->totals.null_count) * width);

    return (Keys){keys, write_keys(comparer, view, keys)};
}

/*
 * Sorted Datums point all over memory, and each step of a merge would wait for its load. So the
 * merge is given the addresses of these, which lie in order.
 */
typedef struct Entry
{
    int64 lead;
    Datum value;
} Entry;

/* A payload is asked for this many entries before it is read. */
#define AHEAD 8

static Entry *
replace_by_entries(const Field *field, Keys side)
{
    Entry *entries = allocate((side.count + AHEAD) * sizeof(Entry));
    Datum *keys = side.keys;

    for (int32 i = 0; i < side.count; i++)
    {
        check_interrupts_at(i);
        prefetch_fields(keys[Min(i + AHEAD, side.count - 1)]);
        entries[i] = (Entry){field->has_lead ? lead_of(field, keys[i]) : 0, keys[i]};
        keys[i] = PointerGetDatum(&entries[i]);
    }
    memset(entries + side.count, 0, AHEAD * sizeof(Entry));
    return entries;
}

static int
compare_entries(const void *field, uint64 left, uint64 right)
{
    const Entry *one = (const Entry *)DatumGetPointer(left);
    const Entry *other = (const Entry *)DatumGetPointer(right);

    if (one->lead != other->lead)
        return THREE_WAY(one->lead, other->lead);
    prefetch_fields(one[AHEAD].value);
    prefetch_fields(other[AHEAD].value);
    return compare_in_full(field, one->value, other->value);
}

static int32
merge_sides(const Comparer *comparer, MergeKind operation, const Keys *sides, void *target)
{
    Merge merge = {.operation = operation,
                   .left = sides[0].keys,
                   .right = sides[1].keys,
                   .left_count = sides[0].count,
                   .right_count = sides[1].count,
                   .type = comparer->kernel,
                   .compare = compare_entries,
                   .context = &comparer->element->field};
    Datum *keys = target;
    Entry *left;
    Entry *right;
    int32 count;

    if (comparer->kernel != KERNEL_NONE)
        return kernel_merge(&merge, target);
    left = replace_by_entries(&comparer->element->field, sides[0]);
    right = replace_by_entries(&comparer->element->field, sides[1]);
    count = kernel_merge(&merge, target);
    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        keys[i] = ((const Entry *)DatumGetPointer(keys[i]))->value;
    }
    pfree(left);
    pfree(right);
    return count;
}

/* Where the keys of a result are written: in its own slots, if they have the same form there. */
static void *
room_for_keys(Builder *builder, const Comparer *comparer, int32 count)
{
    if (comparer->kernel != KERNEL_NONE || element_is_varlena(&builder->store->type))
        return builder_add_slots(builder, 0);
    return allocate(count * sizeof(Datum));
}

static Datum
result_of_keys(FunctionCallInfo fcinfo, Builder *builder, Keys result, bool has_null)
{
    if (result.keys == builder_add_slots(builder, 0))
        builder_add_slots(builder, result.count);
    else
        for (int32 i = 0; i < result.count; i++)
            builder_add(builder, ((Datum *)result.keys)[i], false);
    builder_keep_nulls(builder, has_null);
    return built_result(fcinfo, builder, 1);
}

SQL_FUNCTION(exparray_distinct)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    View view = arg_view(fcinfo, 0);
    Builder builder = builder_start(&view.type, view.totals.count);
    Keys result = {.keys = room_for_keys(&builder, &comparer, view.totals.count)};

    result.count = write_keys(&comparer, &view, result.keys);
    return result_of_keys(fcinfo, &builder, result, view.totals.null_count > 0);
}

static Datum
set_operation(FunctionCallInfo fcinfo, MergeKind operation)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_ORDER);
    Keys sides[2];
    bool has_null[2];
    bool keeps_null;
    int32 most;
    Builder builder;
    Keys result;

    for (int argno = 0; argno < 2; argno++)
    {
        View view = arg_view(fcinfo, argno);

        sides[argno] = keys_of(&comparer, &view);
        has_null[argno] = view.totals.null_count > 0;
    }
    keeps_null = operation == MERGE_UNION       ? has_null[0] || has_null[1]
                 : operation == MERGE_INTERSECT ? has_null[0] && has_null[1]
                                                : has_null[0] && !has_null[1];
    most = sides[0].count + (operation == MERGE_UNION ? sides[1].count : 0);
    builder = builder_start(arg_type(fcinfo, 0), most + keeps_null);
    result.keys = room_for_keys(&builder, &comparer, most);
    result.count = merge_sides(&comparer, operation, sides, result.keys);
    pfree(sides[0].keys);
    pfree(sides[1].keys);
    return result_of_keys(fcinfo, &builder, result, keeps_null);
}

SQL_FUNCTION(exparray_union)
{
    return set_operation(fcinfo, MERGE_UNION);
}

SQL_FUNCTION(exparray_intersect)
{
    return set_operation(fcinfo, MERGE_INTERSECT);
}

SQL_FUNCTION(exparray_except)
{
    return set_operation(fcinfo, MERGE_EXCEPT);
}
