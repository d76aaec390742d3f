/*
 * exparray_sum_agg. Its serialized state is its result so far, which the combine function adds as
 * one more row.
 */
#include "postgres.h"

#include "call/call_site.h"
#include "expanded/accumulator.h"
#include "flat/writer.h"
#include "numbers/sums.h"

/* Changes nothing if it returns false. */
static bool
add_by_kernel(Sums *sums, const View *row)
{
    Elementwise job = {.type = sums->input,
                       .operation = OPERATION_ADD,
                       .shape = SHAPE_TWO_ARRAYS,
                       .count = row->totals.count,
                       .left = sums->slots,
                       .right = row->slots};

    return sums->input != KERNEL_NONE && row->type.oid == sums->type.oid && sums->null_count == 0 &&
           row->totals.null_count == 0 && row->totals.count > 0 &&
           kernel_compute_in_place(&job, sums->slots) == FAULT_NONE;
}

/* Adds to the state in the first argument. A row that is combined has the result's type. */
static Datum
add_row(FunctionCallInfo fcinfo, const View *row, bool is_combining)
{
    Sums *sums =
        PG_ARGISNULL(0) ? sums_create(fcinfo, row->type.oid) : (Sums *)PG_GETARG_POINTER(0);

    sums->is_combining = is_combining;
    sums_lengthen(sums, row->totals.count);
    if (!add_by_kernel(sums, row))
        sums_add_at(sums, row, NULL);
    PG_RETURN_POINTER(sums);
}

SQL_FUNCTION(exparray_sum_agg_transition)
{
    View row;

    if (PG_ARGISNULL(1))
        return unchanged_state(fcinfo);
    row = arg_view(fcinfo, 1);
    row.type.oid = call_site(fcinfo, 1)->element.base_type;
    return add_row(fcinfo, &row, false);
}

/* The second state comes from exparray_agg_deserialize. */
SQL_FUNCTION(exparray_sum_agg_combine)
{
    const View *partial;

    if (PG_ARGISNULL(1))
        return unchanged_state(fcinfo);
    partial = &((const Accumulator *)PG_GETARG_POINTER(1))->view;
    return add_row(fcinfo, partial, true);
}

static Datum
flat_result(const Sums *sums)
{
    Builder builder =
        sums_result(sums, sums->is_combining ? sums->summand : summation_of(sums->summand).sum);
    View view = builder_view(&builder);
    Datum result = PointerGetDatum(flat_from_view(&view));

    builder_discard(&builder);
    return result;
}

/* Leaves the state alone, as a window goes on with it. Also the serialization function. */
SQL_FUNCTION(exparray_sum_agg_final)
{
    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    return flat_result((const Sums *)PG_GETARG_POINTER(0));
}
