#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "catalog/reference_types.h"
#include "elements/cast.h"
#include "elements/record_cast.h"

typedef struct FieldCast
{
    int source; /* the record's field, from 0; or -1 where the composite has dropped its own */
    Oid literal_type; /* what to read it as, if it is an untyped literal */
    int32 literal_modifier;
    ElementCast cast;
} FieldCast;

struct RecordCast
{
    Oid composite;
    MemoryContext context; /* holds the rest, which suits one kind of record */
    uint64 source_id;
    uint64 target_id;
    TupleDesc source;
    TupleDesc target;
    FieldCast *fields;
};

RecordCast *
record_cast_create(Oid composite)
{
    RecordCast *cast = palloc0(sizeof(RecordCast));

    cast->composite = composite;
    cast->context = small_context_create(CurrentMemoryContext, "exparray record cast");
    return cast;
}

static int
next_field(TupleDesc row_type, int field)
{
    while (field < row_type->natts && TupleDescAttr(row_type, field)->attisdropped)
        field++;
    return field;
}

static void
refuse_record(const RecordCast *cast, const char *amount)
{
    ereport(ERROR, (errcode(ERRCODE_CANNOT_COERCE),
                    errmsg("cannot cast type record to %s", format_type_be(cast->composite)),
                    errdetail("Input has too %s columns.", amount)));
}

/*
 * As in the parser, a literal is read without the modifier, unless that gives an interval its
 * unit.
 */
static FieldCast
cast_to_field(int source, Oid type, const FormData_pg_attribute *target)
{
    FieldCast field = {.source = source, .literal_modifier = target->atttypmod};

    if (cast_reads_reference(type, target->atttypid))
        refuse_element_type(type, target->atttypid);
    if (type == UNKNOWNOID)
        type = field.literal_type = getBaseTypeAndTypmod(target->atttypid, &field.literal_modifier);
    if (type != INTERVALOID)
        field.literal_modifier = -1;
    field.cast = field_cast_create(type, target->atttypid, target->atttypmod);
    return field;
}

static Datum
read_literal(const FieldCast *field, char *literal)
{
    int level = literals_begin();
    Oid input;
    Oid parameter;
    Datum value;

    getTypeInputInfo(field->literal_type, &input, &parameter);
    value = OidInputFunctionCall(input, literal, parameter, field->literal_modifier);
    literals_end(level);
    return value;
}

static void
match_fields(RecordCast *cast)
{
    int source = next_field(cast->source, 0);

    cast->fields = palloc(cast->target->natts * sizeof(FieldCast));
    for (int i = 0; i < cast->target->natts; i++)
    {
        const FormData_pg_attribute *target = TupleDescAttr(cast->target, i);

        cast->fields[i].source = -1;
        if (target->attisdropped)
            continue;
        if (source == cast->source->natts)
            refuse_record(cast, "few");
        cast->fields[i] =
            cast_to_field(source, TupleDescAttr(cast->source, source)->atttypid, target);
        source = next_field(cast->source, source + 1);
    }
    if (source < cast->source->natts)
        refuse_record(cast, "many");
}

static void
prepare_for(RecordCast *cast, HeapTupleHeader record)
{
    Oid type = HeapTupleHeaderGetTypeId(record);
    int32 modifier = HeapTupleHeaderGetTypMod(record);
    uint64 source_id = assign_record_type_identifier(type, modifier);
    uint64 target_id = assign_record_type_identifier(cast->composite, -1);
    MemoryContext previous;

    if (source_id == cast->source_id && target_id == cast->target_id)
        return;
    cast->source_id = 0;
    MemoryContextReset(cast->context);
    previous = MemoryContextSwitchTo(cast->context);
    cast->source = lookup_rowtype_tupdesc_copy(type, modifier);
    cast->target = lookup_rowtype_tupdesc_copy(cast->composite, -1);
    match_fields(cast);
    MemoryContextSwitchTo(previous);
    cast->source_id = source_id;
    cast->target_id = target_id;
}

Datum
record_cast_apply(RecordCast *cast, Datum record)
{
    HeapTupleHeader header = DatumGetHeapTupleHeader(record);
    HeapTupleData row = {.t_len = HeapTupleHeaderGetDatumLength(header), .t_data = header};
    Datum *values;
    bool *nulls;

    if (HeapTupleHeaderGetTypeId(header) == cast->composite)
        return PointerGetDatum(header);
    check_stack_depth();
    prepare_for(cast, header);
    values = palloc(cast->target->natts * sizeof(Datum));
    nulls = palloc(cast->target->natts * sizeof(bool));
    for (int i = 0; i < cast->target->natts; i++)
    {
        const FieldCast *field = &cast->fields[i];
        NullableDatum value = {.isnull = true};

        if (field->source >= 0)
        {
            value.value = heap_getattr(&row, field->source + 1, cast->source, &value.isnull);
            if (OidIsValid(field->literal_type) && !value.isnull)
                value.value = read_literal(field, DatumGetCString(value.value));
            value = element_cast_apply(&field->cast, value.value, value.isnull);
        }
        values[i] = value.value;
        nulls[i] = value.isnull;
    }
    return HeapTupleGetDatum(heap_form_tuple(cast->target, values, nulls));
}
