/* New arrays made by repeating, picking or reordering elements, without comparing them. */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "common/pg_prng.h"
#include "utils/builtins.h"

#include "call/call_site.h"
#include "expanded/builder.h"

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
    for (int32 i = 0; i < count; i++)
        builder_add(&builder, element.value, element.isnull);
    return built_result(fcinfo, &builder, 1);
}

SQL_FUNCTION(exparray_reverse)
{
    View view = arg_view(fcinfo, 0);
    Builder builder = builder_start(&view.type, view.totals.count);

    for (int32 i = view.totals.count - 1; i >= 0; i--)
        builder_add_element(&builder, &view, i);
    return built_result(fcinfo, &builder, view.lower);
}

SQL_FUNCTION(exparray_take)
{
    ElementType int4 = element_type_lookup(INT4OID);
    View view = arg_view(fcinfo, 0);
    View subscripts = fetch_view(PG_GETARG_DATUM(1), &int4);
    Builder builder = builder_start(&view.type, subscripts.totals.count);

    for (int32 i = 0; i < subscripts.totals.count; i++)
    {
        int64 index = (int64)((const int32 *)subscripts.slots)[i] - view.lower;

        if (view_is_null(&subscripts, i) || index < 0 || index >= view.totals.count)
            builder_add(&builder, (Datum)0, true);
        else
            builder_add_element(&builder, &view, (int32)index);
    }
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

        indexes[chosen] = indexes[i];
        builder_add_element(&builder, view, index);
    }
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

    for (int32 i = 0, last = 0; i < view.totals.count; i++)
    {
        last = view_is_null(&view, i) ? last : i;
        builder_add_element(&builder, &view, last);
    }
    return built_result(fcinfo, &builder, view.lower);
}
