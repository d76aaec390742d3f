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

    if (count > sums->capacity)
    {
        int32 capacity = Max(count, sums->capacity + sums->capacity / 2);

        sums->slots = reallocate_in(sums->context, sums->slots, capacity * width);
        sums->nulls = reallocate_in(sums->context, sums->nulls, capacity);
        if (sums->carried != NULL)
            sums->carried = reallocate_in(sums->context, sums->carried, capacity * sizeof(int128));
        sums->capacity = capacity;
    }
    while (sums->count < count)
    {
        int32 more = begin_chunk(sums->count, count);
        char *slots = memset(sums->slots + sums->count * width, 0, more * width);

        for (int32 i = 0; sums->input == KERNEL_FLOAT32 && i < more; i++)
            ((float4 *)slots)[i] = -0.0F;
        for (int32 i = 0; sums->input == KERNEL_FLOAT64 && i < more; i++)
            ((float8 *)slots)[i] = -0.0;
        memset(sums->nulls + sums->count, true, more);
        if (sums->carried != NULL)
            memset(sums->carried + sums->count, 0, more * sizeof(int128));
        sums->count += more;
        sums->null_count += more;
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

/* The type is the row's. The slot of a NULL is zero, which changes no sum of integers. */
static pg_attribute_always_inline void
add_each(KernelType type, Sums *sums, const View *row, const int32 *places)
{
    const void *values = row->slots;
    const bool *nulls = view_nulls(row);
    float4 *float4s = (float4 *)sums->slots;
    float8 *float8s = (float8 *)sums->slots;
    int32 count = row->totals.count;

    for (int32 i = 0; i < count; i++)
    {
        int32 place = places != NULL ? places[i] : i;

        check_interrupts_at(i);
        if (type != KERNEL_NONE && !kernel_is_float(type))
            add_integer(sums, place, get_bits(type, values, i));
        else if (nulls != NULL && nulls[i])
            continue;
        else if (type == KERNEL_NONE)
            add_numeric(sums, place, ((const Datum *)values)[i]);
        else if (type == KERNEL_FLOAT32)
            float4s[place] = float4_pl(float4s[place], ((const float4 *)values)[i]);
        else
            float8s[place] = float8_pl(float8s[place], ((const float8 *)values)[i]);
    }
}

static void
note_filled(Sums *sums, const View *row, const int32 *places)
{
    const bool *nulls = view_nulls(row);
    bool *is_empty = sums->nulls;
    int32 count = row->totals.count;
    int32 left = sums->null_count;

    for (int32 i = 0; i < count && left > 0; i++)
    {
        int32 place = places != NULL ? places[i] : i;
        bool stays_empty = is_empty[place] & (nulls != NULL && nulls[i]);

        check_interrupts_at(i);
        left -= is_empty[place] - stays_empty;
        is_empty[place] = stays_empty;
    }
    sums->null_count = left;
}

void
sums_add_at(Sums *sums, const View *row, const int32 *places)
{
    if (sums->input == KERNEL_NONE)
        add_each(KERNEL_NONE, sums, row, places);
    else
        SPECIALIZE(add_each, sums->input, sums, row, places);
    note_filled(sums, row, places);
}

static void
add_result(Builder *builder, const Sums *sums, int32 index, Oid result_type)
{
    int128 whole;

    if (sums->input == KERNEL_NONE)
    {
        builder_add_total(builder, (const Total *)sums->slots + index);
        return;
    }
    whole = ((const int64 *)sums->slots)[index] +
            (sums->carried != NULL ? sums->carried[index] : (int128)0);
    if (result_type == NUMERICOID)
        builder_add_decimal(builder, (Decimal){.units = whole});
    else if (whole == (int64)whole)
        builder_add(builder, Int64GetDatum((int64)whole), false);
    else
        raise_fault(KERNEL_INT64, FAULT_OVERFLOW);
}

Builder
sums_result(const Sums *sums, Oid result_type)
{
    ElementType type = element_type_lookup(result_type);
    Builder builder = builder_start(&type, sums->count);

    if (sums->input != KERNEL_NONE && result_type == sums->type.oid && sums->carried == NULL)
    {
        copy_interruptibly(builder_add_slots(&builder, sums->count), sums->slots,
                           (Size)sums->count * type.width);
        for (int32 i = 0; sums->null_count > 0 && i < sums->count; i++)
        {
            check_interrupts_at(i);
            if (sums->nulls[i])
                builder_set_null(&builder, i);
        }
    }
    for (int32 i = builder.count; i < sums->count; i++)
        if (sums->nulls[i])
            builder_add(&builder, (Datum)0, true);
        else
            add_result(&builder, sums, i, result_type);
    return builder;
}
