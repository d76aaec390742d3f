#include "postgres.h"

#include "flat/reader.h"
#include "kernels/flags.h"

void
flat_report_damage(const char *detail)
{
    ereport(ERROR, (errcode(ERRCODE_DATA_CORRUPTED), errmsg("exparray value is damaged"),
                    errdetail_internal("%s", detail)));
    pg_unreachable();
}

void
flat_refuse_header(const FlatReader *reader, const ExparrayFlat *header)
{
    const ElementType *type = reader->type;

    if (reader->size < sizeof(ExparrayFlat))
        flat_report_damage("It is shorter than a header.");
    if (header->version != EXPARRAY_FORMAT_VERSION)
        flat_report_damage("Its format version is unknown; a later release may have written it.");
    if ((header->flags & ~EXPARRAY_HAS_NULLS) != 0 || header->padding != 0)
        flat_report_damage("It has an unknown flag.");
    if (header->element_type != type->oid || header->element_length != type->length)
        flat_report_damage("It holds another element type.");
    flat_report_damage("Its bounds are impossible.");
}

/* The bytes of the bitmap from the one that holds bit first. */
static inline const uint8 *
read_bitmap(const FlatReader *reader, int32 first, int32 count)
{
    return (const uint8 *)flat_bytes(reader, sizeof(ExparrayFlat) + first / 8,
                                     (first % 8 + count + 7) / 8);
}

Datum
flat_get_slowly(const FlatReader *reader, int32 index, bool *isnull)
{
    FlatPayload run;

    *isnull = reader->has_nulls && ((*read_bitmap(reader, index, 1) >> (index % 8)) & 1) != 0;
    if (!element_is_varlena(reader->type))
        return *isnull ? (Datum)0 : slot_load(reader->type, flat_slots(reader, index, 1));
    run = flat_payload(reader, index, 1);
    if (*isnull && run.end != run.begin)
        flat_report_damage("An offset is out of place.");
    return *isnull ? (Datum)0 : checked_varlena(reader->type, run.bytes, run.end - run.begin);
}

static void
unpack_nulls(const FlatReader *reader, int32 first, View *view)
{
    int32 count = view->totals.count;
    const uint8 *bitmap = read_bitmap(reader, first, count);
    bool *nulls = allocate(count);

    view->totals.null_count =
        kernel_bitmap_to_flags(bitmap, first % 8, count, SET_IF_FLAGGED, nulls);
    view->nulls = nulls;
}

static void
point_at_payloads(const FlatReader *reader, int32 first, View *view, Datum *values)
{
    int32 count = view->totals.count;
    FlatPayload run = flat_payload(reader, first, count);
    uint64 begin = run.begin;

    for (int32 i = 0; i < count; i++)
    {
        bool isnull = view_is_null(view, i);
        uint64 end = payload_end(&run, i);

        check_interrupts_at(i);
        if (end < begin || end > run.end || (isnull && end != begin))
            flat_report_damage("An offset is out of place.");
        values[i] =
            isnull ? (Datum)0
                   : checked_varlena(reader->type, run.bytes + (begin - run.begin), end - begin);
        begin = end;
    }
    view->slots = (const char *)values;
    view->is_contiguous = true;
    view->totals.payload = run.end - run.begin;
}

View
flat_view_into(const FlatReader *reader, int32 first, int32 count, Datum *values)
{
    View view = {.type = *reader->type, .totals.count = count, .lower = reader->lower};
    bool is_varlena = element_is_varlena(reader->type);

    if (reader->has_nulls)
        unpack_nulls(reader, first, &view);
    if (is_varlena)
        point_at_payloads(reader, first, &view, values);
    else
        view.slots = flat_slots(reader, first, count);
    return view;
}

View
flat_view(const FlatReader *reader, int32 first, int32 count)
{
    return flat_view_into(reader, first, count,
                          element_is_varlena(reader->type) ? allocate(count * sizeof(Datum))
                                                           : NULL);
}

void
flat_check(const FlatReader *reader, int32 first, int32 count)
{
    bool isnull;

    if (element_is_varlena(reader->type))
        for (int32 i = first; i < first + count; i++)
        {
            check_interrupts_at(i);
            flat_get(reader, i, &isnull);
        }
}
