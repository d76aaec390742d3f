#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_collation.h"
#include "utils/fmgroids.h"

#include "elements/comparer.h"
#include "elements/field_order.h"

bool
is_ordered_by_fields(Oid type)
{
    return lookup_type_cache(type, TYPECACHE_CMP_PROC)->cmp_proc == F_BTRECORDCMP;
}

static HeapTupleData
tuple_of(Datum composite)
{
    HeapTupleHeader header = DatumGetHeapTupleHeader(composite);

    return (HeapTupleData){.t_len = HeapTupleHeaderGetDatumLength(header), .t_data = header};
}

static int
compare_field(Oid type, Datum left, Datum right)
{
    FmgrInfo *function = order_of_type(type);

    if (function->fn_oid == F_BTRECORDCMP)
        return compare_fields(left, right);
    return DatumGetInt32(call_out_2(function, C_COLLATION_OID, left, right));
}

int
compare_fields(Datum left, Datum right)
{
    HeapTupleData one = tuple_of(left);
    HeapTupleData other = tuple_of(right);
    TupleDesc fields = lookup_rowtype_tupdesc(HeapTupleHeaderGetTypeId(one.t_data),
                                              HeapTupleHeaderGetTypMod(one.t_data));
    int order = 0;

    check_stack_depth();
    for (int i = 0; i < fields->natts && order == 0; i++)
    {
        NullableDatum mine;
        NullableDatum theirs;

        if (TupleDescAttr(fields, i)->attisdropped)
            continue;
        mine.value = heap_getattr(&one, i + 1, fields, &mine.isnull);
        theirs.value = heap_getattr(&other, i + 1, fields, &theirs.isnull);
        order = mine.isnull || theirs.isnull
                    ? mine.isnull - theirs.isnull
                    : compare_field(TupleDescAttr(fields, i)->atttypid, mine.value, theirs.value);
    }
    ReleaseTupleDesc(fields);

    /* A sort compares a great many times in one context. */
    if (PointerGetDatum(one.t_data) != left)
        pfree(one.t_data);
    if (PointerGetDatum(other.t_data) != right)
        pfree(other.t_data);
    return order;
}
