/* New arrays made by repeating, picking or reordering elements, without comparing them. */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "common/pg_prng.h"
#include "utils/builtins.h"

#include "call/call_site.h"
#include "expanded/builder.h"

/* Indexes are worked out for so many elements, which are then copied together. */
#define PICKED_AT_ONCE 256

SQL_FUNCTION(exparray_fill)
{
    const ElementType *type = arg_type(fcinfo, RESULT_TYPE);
    int32 count = limit_check_count(arg_int32(fcinfo, 1, "number of elements"));
    NullableDatum element = arg_element(fcinfo, 0, type);
    Totals totals = {.count = count, .null_count = element.isnull ? count : 0};
    Builder builder;

    /* Refuse a value that is too large before making room for it. */
    if (!element.isnull && element_is_varlena(type))
        totals.payload = count * element_payload_size(type, element.value);
    limit_check_size(type, &totals);

    builder = builder_start(type, count);
    if (element.isnull)
        builder_add_nulls(&builder, count);
    else if (count > 0)
        builder_add(&builder, element.value, false);
    while (builder.count < count)
    {
        int32 more = Min(builder.count, count - builder.count);

        CHECK_FOR_INTERRUPTS();
        copy_interruptibly(builder_add_slots(&builder, more), builder.store->slots,
                           (Size)more * type->width);
    }
    return built_result(fcinfo, &builder, 1);
}

SQL_FUNCTION(exparray_reverse)
{
    View view = arg_view(fcinfo, 0);
    Builder builder = builder_start(&view.type, view.totals.count);

    for (int32 left = view.totals.count; left > 0; left -= PICKED_AT_ONCE)
    {
        int32 indexes[PICKED_AT_ONCE];

        for (int32 i = 0; i < PICKED_AT_ONCE; i++)
            indexes[i] = left - 1 - i;
        builder_add_picked(&builder, &view, indexes, Min(left, PICKED_AT_ONCE));
    }
    return built_result(fcinfo, &builder, view.lower);
}

/* For count subscripts from the first that the builder lacks. The view is not empty. */
static void
take_some(Builder *builder, const View *view, const View *subscripts, int32 count)
{
    int32 first = builder->count;
    const int32 *wanted = (const int32 *)subscripts->slots + first;
    int32 indexes[PICKED_AT_ONCE];
    int32 missing[PICKED_AT_ONCE];
    int32 missing_count = 0;

    if (count <= 0)
        return;
    for (int32 i = 0; i < count; i++)
    {
        uint64 index = (int64)wanted[i] - view->lower;
        bool is_missing = view_is_null(subscripts, first + i) | (index >= view->totals.count);

        indexes[i] = is_missing ? 0 : (int32)index;
        missing[missing_count] = first + i;
        missing_count += is_missing;
    }
    builder_add_picked(builder, view, indexes, count);
    for (int32 i = 0; i < missing_count; i++)
        builder_set_null(builder, missing[i]);
}

SQL_FUNCTION(exparray_take)
{
    ElementType int4 = element_type_lookup(INT4OID);
    View view = arg_view(fcinfo, 0);
    View subscripts = fetch_view(PG_GETARG_DATUM(1), &int4);
    int32 count = subscripts.totals.count;
    Builder builder = builder_start(&view.type, count);

    if (view.totals.count == 0)
        builder_add_nulls(&builder, count);
    while (builder.count < count)
        take_some(&builder, &view, &subscripts, Min(count - builder.count, PICKED_AT_ONCE));
    return built_result(fcinfo, &builder, 1);
}

/* The generator of random() is private to the server; drawing a seed from it obeys setseed(). */
static Builder
draw(const View *view, int32 count)
{
    Builder builder = builder_start(&view->type, count);
    int32 total = view->totals.count;
    int32 *indexes = allocate(total * sizeof(int32));
    pg_prng_state generator;

    pg_prng_fseed(&generator, DatumGetFloat8(DirectFunctionCall1(drandom, (Datum)0)));
    for (int32 i = 0; i < total; i++)
    {
        check_interrupts_at(i);
        indexes[i] = i;
    }
    for (int32 i = 0; i < count; i++)
    {
        uint64 chosen = pg_prng_uint64_range(&generator, i, total - 1);
        int32 index = indexes[chosen];

        check_interrupts_at(i);
        indexes[chosen] = indexes[i];
        indexes[i] = index;
    }
    builder_add_picked(&builder, view, indexes, count);
    return builder;
}

SQL_FUNCTION(exparray_shuffle)
{
    View view = arg_view(fcinfo, 0);
    Builder builder = draw(&view, view.totals.count);

    return built_result(fcinfo, &builder, view.lower);
}

SQL_FUNCTION(exparray_sample)
{
    View view = arg_view(fcinfo, 0);
    int32 count = PG_GETARG_INT32(1);
    Builder builder;

    if (count < 0 || count > view.totals.count)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("sample size must be between 0 and %d", view.totals.count)));
    builder = draw(&view, count);
    return built_result(fcinfo, &builder, 1);
}

SQL_FUNCTION(exparray_fill_forward)
{
    View view = arg_view(fcinfo, 0);
    Builder builder = builder_start(&view.type, view.totals.count);

    if (view.totals.null_count == 0)
        builder_add_range(&builder, &view, 0, view.totals.count);
    for (int32 last = 0; builder.count < view.totals.count;)
    {
        int32 first = builder.count;
        int32 count = Min(view.totals.count - first, PICKED_AT_ONCE);
        int32 indexes[PICKED_AT_ONCE];

        for (int32 i = 0; i < count; i++)
            indexes[i] = last = Max(last, (first + i) & (view.nulls[first + i] - 1));
        builder_add_picked(&builder, &view, indexes, count);
    }
    return built_result(fcinfo, &builder, view.lower);
}
