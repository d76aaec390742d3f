/*
 * exparray_sum_agg. Its serialized state is its result so far, which the combine function adds as
 * one more row.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "common/int.h"
#include "utils/builtins.h"
#include "utils/float.h"

#include "call/call_site.h"
#include "numbers/numbers.h"
#include "expanded/accumulator.h"
#include "flat/writer.h"

typedef struct Sums
{
    MemoryContext context;
    KernelType input; /* KERNEL_NONE for numeric */
    ElementType type; /* of the slots: the input's, but int8 for any integer */
    Oid result_type;
    int32 count;
    int32 capacity;
    int32 null_count;
    Size payload; /* of numeric sums */
    char *slots;
    bool *nulls;     /* where no value has come yet */
    int128 *carried; /* what each int8 slot had no room for; absent until a slot overflows */
} Sums;

static Sums *
sums_create(FunctionCallInfo fcinfo, Oid element, bool is_combining)
{
    KernelType input = kernel_for_number(element);
    bool is_integer = input != KERNEL_NONE && !kernel_is_float(input);
    MemoryContext context;
    Sums *sums;

    if (AggCheckCallContext(fcinfo, &context) == 0)
        elog(ERROR, "exparray aggregate function called outside an aggregate");
    if (input == KERNEL_NONE && element != NUMERICOID)
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("cannot sum type %s", format_type_be(element))));
    sums = allocate_in(context, sizeof(Sums));
    *sums = (Sums){.context = context,
                   .input = input,
                   .type = element_type_lookup(is_integer ? INT8OID : element),
                   .result_type = is_combining ? element : summation_of(element).sum};
    return sums;
}

/* A float sum starts at -0, which changes no value that is added to it. */
static void
sums_lengthen(Sums *sums, int32 count)
{
    Size width = sums->type.width;
    Datum zero = sums->input == KERNEL_FLOAT32   ? Float4GetDatum(-0.0F)
                 : sums->input == KERNEL_FLOAT64 ? Float8GetDatum(-0.0)
                 : sums->input == KERNEL_NONE    ? (Datum)0
                                                 : Int64GetDatum(0);

    if (count > sums->capacity)
    {
        int32 capacity = Max(count, sums->capacity + sums->capacity / 2);

        sums->slots = reallocate_in(sums->context, sums->slots, capacity * width);
        sums->nulls = reallocate_in(sums->context, sums->nulls, capacity);
        if (sums->carried != NULL)
            sums->carried = reallocate_in(sums->context, sums->carried, capacity * sizeof(int128));
        sums->capacity = capacity;
    }
    for (; sums->count < count; sums->count++, sums->null_count++)
    {
        check_interrupts_at(sums->count);
        slot_store(&sums->type, sums->slots + sums->count * width, zero);
        sums->nulls[sums->count] = true;
        if (sums->carried != NULL)
            sums->carried[sums->count] = 0;
    }
}

static inline void
add_integer(Sums *sums, int32 index, int64 value)
{
    int64 *sum = (int64 *)sums->slots + index;
    int64 total;

    if (unlikely(pg_add_s64_overflow(*sum, value, &total)))
    {
        if (sums->carried == NULL)
            sums->carried = allocate_zeroed(sums->context, sums->capacity * sizeof(int128));
        sums->carried[index] += (int128)*sum + value;
        total = 0;
    }
    *sum = total;
}

static void
add_numeric(Sums *sums, int32 index, Datum value)
{
    Datum *sum = (Datum *)sums->slots + index;
    Datum previous = *sum;
    MemoryContext caller = MemoryContextSwitchTo(sums->context);

    CHECK_FOR_INTERRUPTS();
    *sum = sums->nulls[index] ? datumCopy(value, false, -1)
                              : DirectFunctionCall2(numeric_add, previous, value);
    MemoryContextSwitchTo(caller);
    sums->payload += element_payload_size(&sums->type, *sum);
    if (!sums->nulls[index])
    {
        sums->payload -= element_payload_size(&sums->type, previous);
        pfree(DatumGetPointer(previous));
    }
    limit_check_size(&sums->type, &(Totals){.count = sums->count, .payload = sums->payload});
}

static void
add_one_by_one(Sums *sums, const View *row)
{
    float4 *float4s = (float4 *)sums->slots;
    float8 *float8s = (float8 *)sums->slots;

    for (int32 i = 0; i < row->totals.count; i++)
    {
        check_interrupts_at(i);
        if (view_is_null(row, i))
            continue;
        if (sums->input == KERNEL_NONE)
            add_numeric(sums, i, view_value(row, i));
        else if (sums->input == KERNEL_FLOAT32)
            float4s[i] = float4_pl(float4s[i], ((const float4 *)row->slots)[i]);
        else if (sums->input == KERNEL_FLOAT64)
            float8s[i] = float8_pl(float8s[i], ((const float8 *)row->slots)[i]);
        else
            add_integer(sums, i, number_as_int64(sums->input, view_value(row, i)));
        sums->null_count -= sums->nulls[i];
        sums->nulls[i] = false;
    }
}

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
    Sums *sums = PG_ARGISNULL(0) ? sums_create(fcinfo, row->type.oid, is_combining)
                                 : (Sums *)PG_GETARG_POINTER(0);

    sums_lengthen(sums, row->totals.count);
    if (!add_by_kernel(sums, row))
        add_one_by_one(sums, row);
    PG_RETURN_POINTER(sums);
}

static Datum
unchanged_state(FunctionCallInfo fcinfo)
{
    fcinfo->isnull = PG_ARGISNULL(0);
    return PG_GETARG_DATUM(0);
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
result_at(const Sums *sums, int32 index)
{
    Datum sum = slot_load(&sums->type, sums->slots + (Size)index * sums->type.width);
    int128 whole;

    if (sums->type.oid != INT8OID)
        return sum;
    whole = DatumGetInt64(sum) + (sums->carried != NULL ? sums->carried[index] : (int128)0);
    if (sums->result_type == NUMERICOID)
        return numeric_of_int128(whole);
    if (whole != (int64)whole)
        raise_fault(KERNEL_INT64, FAULT_OVERFLOW);
    return Int64GetDatum((int64)whole);
}

static Datum
flat_result(const Sums *sums)
{
    ElementType type = element_type_lookup(sums->result_type);
    Builder builder = builder_start(&type, sums->count);
    View view;
    Datum result;

    for (int32 i = 0; i < sums->count; i++)
        builder_add(&builder, sums->nulls[i] ? (Datum)0 : result_at(sums, i), sums->nulls[i]);
    view = builder_view(&builder);
    result = PointerGetDatum(flat_from_view(&view));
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
