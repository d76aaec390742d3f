#include "postgres.h"

#include "common/int.h"
#include "utils/builtins.h"
#include "utils/float.h"

#include "numbers/sums.h"
#include "numbers/total.h"

Sums *
sums_create(FunctionCallInfo fcinfo, Oid summand)
{
    KernelType input = kernel_for_number(summand);
    bool is_integer = input != KERNEL_NONE && !kernel_is_float(input);
    MemoryContext context;
    Sums *sums;

    if (AggCheckCallContext(fcinfo, &context) == 0)
        elog(ERROR, "exparray aggregate function called outside an aggregate");
    if (input == KERNEL_NONE && summand != NUMERICOID)
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("cannot sum type %s", format_type_be(summand))));
    sums = allocate_in(context, sizeof(Sums));
    *sums = (Sums){.context = context,
                   .input = input,
                   .type = element_type_lookup(is_integer ? INT8OID : summand),
                   .summand = summand};
    return sums;
}

/* A float sum starts at -0, which changes no value that is added to it. */
void
sums_lengthen(Sums *sums, int32 count)
{
    Size width = sums->input == KERNEL_NONE ? sizeof(Total) : sums->type.width;
    Datum zero = sums->input == KERNEL_FLOAT32   ? Float4GetDatum(-0.0F)
                 : sums->input == KERNEL_FLOAT64 ? Float8GetDatum(-0.0)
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
        if (sums->input == KERNEL_NONE)
            ((Total *)sums->slots)[sums->count] = (Total){0};
        else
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

static Size
spilled_size(const Sums *sums, const Total *total)
{
    return total->spilled != (Datum)0 ? element_payload_size(&sums->type, total->spilled) : 0;
}

static pg_noinline void
add_numeric_by_server(Sums *sums, Total *total, Datum value)
{
    MemoryContext caller = MemoryContextSwitchTo(sums->context);

    sums->payload -= spilled_size(sums, total);
    total_add_by_server(total, value, 1);
    sums->payload += spilled_size(sums, total);
    MemoryContextSwitchTo(caller);
    limit_check_size(&sums->type, &(Totals){.count = sums->count, .payload = sums->payload});
}

static inline void
add_numeric(Sums *sums, int32 index, Datum value)
{
    Total *total = (Total *)sums->slots + index;

    if (unlikely(!total_add_if_it_fits(total, value, 1)))
        add_numeric_by_server(sums, total, value);
}

/* The usual row, in a loop that has nothing else to do. */
static void
add_int8s_at(Sums *sums, const int64 *values, int32 count, const int32 *places)
{
    int32 filled = 0;

    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        add_integer(sums, places[i], values[i]);
    }
    for (int32 i = 0; i < count && filled < sums->null_count; i++)
    {
        check_interrupts_at(i);
        filled += sums->nulls[places[i]];
        sums->nulls[places[i]] = false;
    }
    sums->null_count -= filled;
}

void
sums_add_at(Sums *sums, const View *row, const int32 *places)
{
    float4 *float4s = (float4 *)sums->slots;
    float8 *float8s = (float8 *)sums->slots;

    if (places != NULL && sums->input == KERNEL_INT64 && row->totals.null_count == 0)
    {
        add_int8s_at(sums, (const int64 *)row->slots, row->totals.count, places);
        return;
    }
    for (int32 i = 0; i < row->totals.count; i++)
    {
        int32 place = places != NULL ? places[i] : i;

        check_interrupts_at(i);
        if (view_is_null(row, i))
            continue;
        if (sums->input == KERNEL_NONE)
            add_numeric(sums, place, ((const Datum *)row->slots)[i]);
        else if (sums->input == KERNEL_FLOAT32)
            float4s[place] = float4_pl(float4s[place], ((const float4 *)row->slots)[i]);
        else if (sums->input == KERNEL_FLOAT64)
            float8s[place] = float8_pl(float8s[place], ((const float8 *)row->slots)[i]);
        else
            add_integer(sums, place, number_as_int64(sums->input, view_value(row, i)));
        sums->null_count -= sums->nulls[place];
        sums->nulls[place] = false;
    }
}

static Datum
result_at(const Sums *sums, int32 index, Oid result_type)
{
    Datum sum = slot_load(&sums->type, sums->slots + (Size)index * sums->type.width);
    int128 whole;

    if (sums->type.oid != INT8OID)
        return sum;
    whole = DatumGetInt64(sum) + (sums->carried != NULL ? sums->carried[index] : (int128)0);
    if (result_type == NUMERICOID)
        return numeric_of_int128(whole);
    if (whole != (int64)whole)
        raise_fault(KERNEL_INT64, FAULT_OVERFLOW);
    return Int64GetDatum((int64)whole);
}

Builder
sums_result(const Sums *sums, Oid result_type)
{
    ElementType type = element_type_lookup(result_type);
    Builder builder = builder_start(&type, sums->count);

    for (int32 i = 0; i < sums->count; i++)
        if (sums->input == KERNEL_NONE && !sums->nulls[i])
            builder_add_total(&builder, (const Total *)sums->slots + i);
        else
            builder_add(&builder, sums->nulls[i] ? (Datum)0 : result_at(sums, i, result_type),
                        sums->nulls[i]);
    return builder;
}
