#include "postgres.h"

#include "catalog/pg_collation.h"
#include "catalog/pg_operator.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"

#include "base/numeric_parts.h"
#include "elements/collation.h"
#include "elements/comparer.h"
#include "elements/fields.h"

/* Describing a type. */

KernelType
kernel_of_type(Oid type)
{
    switch (type)
    {
        case INT2OID:
            return KERNEL_INT16;
        case INT4OID:
        case DATEOID:
            return KERNEL_INT32;
        case INT8OID:
        case TIMEOID:
        case TIMESTAMPOID:
        case TIMESTAMPTZOID:
        case MONEYOID:
            return KERNEL_INT64;
        case FLOAT4OID:
            return KERNEL_FLOAT32;
        case FLOAT8OID:
            return KERNEL_FLOAT64;
        default:
            return KERNEL_NONE;
    }
}

/* A bool is too narrow for the kernels, but as a field it has been widened to a Datum. */
static KernelType
kernel_of_field(const TypeCacheEntry *type)
{
    return type->btree_opintype == BOOLOID ? KERNEL_INT32 : kernel_of_type(type->btree_opintype);
}

/* Without a collation, the type's own function has an error to raise. */
static FieldKind
kind_of_text(Oid collation)
{
    if (!OidIsValid(collation) || !get_collation_isdeterministic(collation))
        return FIELD_OTHER;
    return is_byte_order(collation) ? FIELD_BYTES : FIELD_COLLATED;
}

/* A user's class may borrow one of the server's comparisons, and have another equality. */
static FieldKind
kind_of(const TypeCacheEntry *type, Oid collation, bool is_key)
{
    if (type->cmp_proc == F_BTRECORDCMP && (is_key || type->eq_opr == RECORD_EQ_OP))
        return FIELD_COMPOSITE;
    if (type->btree_opf >= FirstUnpinnedObjectId)
        return FIELD_OTHER;
    if (type->eq_opr == RECORD_EQ_OP)
        return FIELD_COMPOSITE;
    if (kernel_of_field(type) != KERNEL_NONE)
        return FIELD_NUMBER;
    if (type->cmp_proc == F_BYTEACMP || type->cmp_proc == F_UUID_CMP)
        return FIELD_BYTES;
    if (type->cmp_proc == F_BTTEXTCMP || type->cmp_proc == F_BPCHARCMP)
        return kind_of_text(collation);
    if (type->cmp_proc == F_ENUM_CMP)
        return FIELD_ENUM;
    if (type->cmp_proc == F_INTERVAL_CMP)
        return FIELD_INTERVAL;
    return type->cmp_proc == F_NUMERIC_CMP ? FIELD_NUMERIC : FIELD_OTHER;
}

static void
describe_composite(Field *field, const Fields *inner)
{
    field->inner = inner;
    for (int i = inner->count - 1; i >= 0; i--)
        if (inner->each[i].kind != FIELD_DROPPED)
        {
            field->has_lead = inner->each[i].has_lead;
            field->calls_out |= inner->each[i].calls_out;
        }
}

Field
field_of_type(Oid type, Oid collation, bool is_key)
{
    TypeCacheEntry *operators = lookup_type_cache(type, DEFAULT_OPERATORS);
    Field field = {.kind = kind_of(operators, collation, is_key),
                   .collation = collation,
                   .length = operators->typlen,
                   .alignment = (uint8)att_align_nominal(1, operators->typalign),
                   .by_value = operators->typbyval,
                   .operators = operators};

    field.is_padded = operators->cmp_proc == F_BPCHARCMP;
    field.has_lead = field.kind == FIELD_NUMBER || field.kind == FIELD_BYTES ||
                     field.kind == FIELD_NUMERIC || field.kind == FIELD_INTERVAL;
    field.calls_out = field.kind == FIELD_OTHER;
    if (field.kind == FIELD_NUMBER)
        field.kernel = kernel_of_field(operators);
    if (field.kind == FIELD_COMPOSITE)
        describe_composite(&field, fields_of(getBaseType(type), is_key));
    return field;
}

/* One with no fields still has a first, for lead_of to look at. */
static Size
size_of_fields(int count)
{
    return offsetof(Fields, each) + Max(count, 1) * sizeof(Field);
}

static Fields *
read_fields(Oid composite, bool is_key)
{
    TupleDesc columns = lookup_rowtype_tupdesc(composite, -1);
    Fields *fields = palloc0(size_of_fields(columns->natts));

    check_stack_depth();
    fields->type = composite;
    fields->count = columns->natts;
    for (int i = 0; i < fields->count; i++)
    {
        const FormData_pg_attribute *column = TupleDescAttr(columns, i);

        fields->each[i] =
            column->attisdropped
                ? (Field){.kind = FIELD_DROPPED,
                          .length = column->attlen,
                          .alignment = (uint8)att_align_nominal(1, column->attalign)}
                : field_of_type(column->atttypid, is_key ? C_COLLATION_OID : column->attcollation,
                                is_key);
    }
    ReleaseTupleDesc(columns);
    return fields;
}

StaticAssertDecl(sizeof(Field) == 32, "kept compares bytes, so Field must have no padding");

static const Fields *
kept(const Fields *fields)
{
    static List *all;
    Size size = size_of_fields(fields->count);
    MemoryContext previous;
    const ListCell *cell;

    foreach (cell, all)
        if (((const Fields *)lfirst(cell))->count == fields->count &&
            memcmp(lfirst(cell), fields, size) == 0)
            return lfirst(cell);
    previous = MemoryContextSwitchTo(TopMemoryContext);
    all = lappend(all, memcpy(palloc(size), fields, size));
    MemoryContextSwitchTo(previous);
    return llast(all);
}

typedef struct Recent
{
    uint32 as_of;
    const Fields *fields;
} Recent;

const Fields *
fields_of(Oid composite, bool is_key)
{
    static Recent recent[31][2];
    Recent *place = &recent[composite % lengthof(recent)][is_key];
    uint32 now = type_changes.all;

    if (place->as_of != now || place->fields->type != composite)
    {
        const Fields *fields;

        watch_composites_in(composite);
        fields = kept(read_fields(composite, is_key));
        *place = (Recent){now, fields};
    }
    return place->fields;
}

/* Comparing. */

/* It may be toasted, or have been made before its type gained a field. */
Datum
walkable_copy(const Fields *fields, Datum composite)
{
    HeapTupleHeader header = DatumGetHeapTupleHeader(composite);
    HeapTupleData tuple = {.t_len = HeapTupleHeaderGetDatumLength(header), .t_data = header};
    TupleDesc columns;
    Datum *values;
    bool *nulls;
    HeapTuple whole;
    Datum copy;

    if (HeapTupleHeaderGetTypeId(header) != fields->type)
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("a row is not of type %s", format_type_be(fields->type))));
    if ((int)HeapTupleHeaderGetNatts(header) >= fields->count)
        return PointerGetDatum(header);
    columns = lookup_rowtype_tupdesc(fields->type, -1);
    if (columns->natts < fields->count)
        elog(ERROR, "type %u has changed during a comparison", fields->type);
    values = palloc(columns->natts * (sizeof(Datum) + sizeof(bool)));
    nulls = (bool *)(values + columns->natts);
    heap_deform_tuple(&tuple, columns, values, nulls);
    whole = heap_form_tuple(columns, values, nulls);
    copy = heap_copy_tuple_as_datum(whole, columns);
    ReleaseTupleDesc(columns);
    pfree(whole);
    pfree(values);
    if (PointerGetDatum(header) != composite)
        pfree(header);
    return copy;
}

static int
compare_by_function(const Field *field, Datum left, Datum right)
{
    FmgrInfo *function = &field->operators->cmp_proc_finfo;

    check_stack_depth();
    if (unlikely(!OidIsValid(function->fn_oid)))
        function = order_of_type(field->operators->type_id);
    return DatumGetInt32(call_out_2(function, field->collation, left, right));
}

/* NULL is greater than any value. */
static pg_noinline int64
lead_of_composite(const Fields *fields, Datum composite)
{
    Datum whole = walkable(fields, composite);
    FieldWalk walk = walk_of(whole);
    const Field *field = fields->each;
    NullableDatum first = walk_next(&walk, fields, 0);
    int64 lead;

    while (field->kind == FIELD_DROPPED)
        first = walk_next(&walk, fields, (int)(++field - fields->each));
    if (field->kind == FIELD_COMPOSITE)
        check_stack_depth();
    lead = first.isnull ? PG_INT64_MAX : lead_of_any(field, first.value);
    if (unlikely(whole != composite))
        pfree(DatumGetPointer(whole));
    return lead;
}

/* For a varlena that is short or toasted. */
static pg_noinline int64
lead_of_copy(const Field *field, Datum value)
{
    ShortCopy room;
    Datum plain;
    int64 lead;

    if (has_short_header(value))
        return lead_of_any(field, with_full_header(value, &room));
    plain = PointerGetDatum(PG_DETOAST_DATUM(value));
    lead = lead_of_any(field, plain);
    pfree(DatumGetPointer(plain));
    return lead;
}

int64
lead_of_any(const Field *field, Datum value)
{
    if (field->length == -1 && !VARATT_IS_4B_U(DatumGetPointer(value)))
        return lead_of_copy(field, value);
    if (field->kind == FIELD_NUMERIC)
        return numeric_key(value);
    if (field->kind == FIELD_NUMBER)
        return rank_of_field(field, value);
    if (field->kind == FIELD_INTERVAL)
        return (int64)Max(Min(length_of_interval(value), PG_INT64_MAX), PG_INT64_MIN);
    if (field->kind == FIELD_BYTES)
        return lead_of_bytes(bytes_of_field(field, value));
    return lead_of_composite(field->inner, value);
}

static int compare_composites(const Fields *fields, Datum left, Datum right);
static bool equal_composites(const Field *field, Datum left, Datum right);

static pg_noinline int
compare_aligned(const Field *field, Datum left, Datum right)
{
    ShortCopy rooms[2];

    left = aligned_field(left, &rooms[0]);
    right = aligned_field(right, &rooms[1]);
    if (field->kind == FIELD_NUMERIC)
        return VARATT_IS_EXTENDED(DatumGetPointer(left)) ||
                       VARATT_IS_EXTENDED(DatumGetPointer(right))
                   ? compare_by_function(field, left, right)
                   : compare_numerics(left, right);
    check_stack_depth();
    return compare_composites(field->inner, left, right);
}

/* Relies on the server: the labels of an enum that have even OIDs are in the order of those. */
static inline int
compare_labels(const Field *field, Datum left, Datum right)
{
    if (DatumGetObjectId(left) != DatumGetObjectId(right) && ((left | right) & 1) != 0)
        return compare_by_function(field, left, right);
    return THREE_WAY(DatumGetObjectId(left), DatumGetObjectId(right));
}

static pg_attribute_always_inline int
compare_one(const Field *field, Datum left, Datum right)
{
    Bytes one;
    Bytes other;
    int order;

    if (field->kind == FIELD_NUMBER)
        return THREE_WAY(rank_of_field(field, left), rank_of_field(field, right));
    if (field->kind == FIELD_NUMERIC || field->kind == FIELD_COMPOSITE)
        return compare_aligned(field, left, right);
    if (field->kind == FIELD_INTERVAL)
        return THREE_WAY(length_of_interval(left), length_of_interval(right));
    if (field->kind == FIELD_ENUM)
        return compare_labels(field, left, right);
    if (field->kind == FIELD_OTHER || !has_bytes_at_hand(field, left) ||
        !has_bytes_at_hand(field, right))
        return compare_by_function(field, left, right);
    one = bytes_of_field(field, left);
    other = bytes_of_field(field, right);
    if (field->kind == FIELD_COLLATED)
        return varstr_cmp(one.start, (int)one.length, other.start, (int)other.length,
                          field->collation);
    order = memcmp(one.start, other.start, Min(one.length, other.length));
    return order != 0 ? order : THREE_WAY(one.length, other.length);
}

int
compare_in_full(const Field *field, Datum left, Datum right)
{
    if (field->kind == FIELD_COMPOSITE &&
        likely(VARATT_IS_4B_U(DatumGetPointer(left)) && VARATT_IS_4B_U(DatumGetPointer(right))))
        return compare_composites(field->inner, left, right);
    return compare_one(field, left, right);
}

int
compare_field(const Field *field, Datum left, Datum right)
{
    return compare_by_leads(field, left, right);
}

static bool
equal_by_function(const Field *field, Datum left, Datum right)
{
    FmgrInfo *function = &field->operators->eq_opr_finfo;

    check_stack_depth();
    if (unlikely(!OidIsValid(function->fn_oid)))
        function = equality_of_type(field->operators->type_id);
    return call_equality(function, field->collation, left, right);
}

static pg_attribute_always_inline bool
equal_one(const Field *field, Datum left, Datum right)
{
    Bytes one;
    Bytes other;

    if (field->kind == FIELD_NUMBER || field->kind == FIELD_NUMERIC ||
        field->kind == FIELD_INTERVAL)
        return compare_one(field, left, right) == 0;
    if (field->kind == FIELD_ENUM)
        return DatumGetObjectId(left) == DatumGetObjectId(right);
    if (field->kind == FIELD_COMPOSITE)
    {
        ShortCopy rooms[2];

        check_stack_depth();
        return equal_composites(field, aligned_field(left, &rooms[0]),
                                aligned_field(right, &rooms[1]));
    }
    if (field->kind == FIELD_OTHER || !has_bytes_at_hand(field, left) ||
        !has_bytes_at_hand(field, right))
        return equal_by_function(field, left, right);
    one = bytes_of_field(field, left);
    other = bytes_of_field(field, right);
    return one.length == other.length && memcmp(one.start, other.start, one.length) == 0;
}

/* NULL is greater than any value, and equal to NULL. For equality, the sign means nothing. */
static pg_attribute_always_inline int
first_difference(const Fields *fields, Datum left, Datum right, bool needs_order)
{
    Datum one = walkable(fields, left);
    Datum other = walkable(fields, right);
    FieldWalk mine = walk_of(one);
    FieldWalk theirs = walk_of(other);
    int order = 0;

    for (int i = 0; i < fields->count && order == 0; i++)
    {
        const Field *field = &fields->each[i];
        NullableDatum a = walk_next(&mine, fields, i);
        NullableDatum b = walk_next(&theirs, fields, i);

        if (unlikely(field->kind == FIELD_DROPPED))
            continue;
        order = a.isnull || b.isnull ? a.isnull - b.isnull
                : needs_order        ? compare_one(field, a.value, b.value)
                                     : !equal_one(field, a.value, b.value);
    }

    /* A sort compares a great many times in one context. */
    if (unlikely(one != left))
        pfree(DatumGetPointer(one));
    if (unlikely(other != right))
        pfree(DatumGetPointer(other));
    return order;
}

static pg_noinline int
compare_composites(const Fields *fields, Datum left, Datum right)
{
    return first_difference(fields, left, right, true);
}

static pg_noinline bool
equal_composites(const Field *field, Datum left, Datum right)
{
    return first_difference(field->inner, left, right, false) == 0;
}

/* Equal composites mostly have the same bytes, apart from where a table once had them. */
static inline bool
are_copies(Datum left, Datum right)
{
    const char *one = DatumGetPointer(left);
    const char *other = DatumGetPointer(right);
    const Size start = offsetof(HeapTupleHeaderData, t_infomask2);

    return VARATT_IS_4B_U(one) && VARATT_IS_4B_U(other) && VARSIZE(one) == VARSIZE(other) &&
           VARSIZE(one) > start && memcmp(one + start, other + start, VARSIZE(one) - start) == 0;
}

bool
equal_fields(const Field *field, Datum left, Datum right)
{
    if (field->kind == FIELD_COMPOSITE && !field->calls_out && are_copies(left, right))
        return true;
    return equal_one(field, left, right);
}
