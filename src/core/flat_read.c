#include "postgres.h"

#include "core/flat_read.h"

void
flat_report_damage(const char *detail)
{
    ereport(ERROR, (errcode(ERRCODE_DATA_CORRUPTED), errmsg("exparray value is damaged"),
                    errdetail_internal("%s", detail)));
    pg_unreachable();
}

void
flat_open(FlatReader *reader, const ExparrayFlat *header)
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
    if (header->count < 0 || header->count > EXPARRAY_MAX_COUNT ||
        (int64)header->lower + header->count > PG_INT32_MAX ||
        (header->count == 0 && header->lower != 1))
        flat_report_damage("Its bounds are impossible.");

    reader->count = header->count;
    reader->lower = header->lower;
    reader->has_nulls = header->flags != 0;
    reader->slots_offset = exparray_slots_offset(reader->count, reader->has_nulls);
    reader->payload_offset = exparray_payload_offset(reader->count, reader->has_nulls);
    if (element_is_varlena(type)
            ? reader->size < reader->payload_offset
            : reader->size != reader->slots_offset + (Size)reader->count * type->width)
        flat_report_damage("Its length does not match its number of elements.");
}

static inline const char *
read_bytes(const FlatReader *reader, Size offset, Size length)
{
    Assert(offset + length <= reader->size);
    if (reader->image != NULL)
        return reader->image + offset;
    return length > 0 ? reader->fetch(reader->source, offset, length) : "";
}

/* The bytes of the bitmap from the one that holds bit first. */
static inline const uint8 *
read_bitmap(const FlatReader *reader, int32 first, int32 count)
{
    return (const uint8 *)read_bytes(reader, sizeof(ExparrayFlat) + first / 8,
                                     (first % 8 + count + 7) / 8);
}

static inline const char *
read_slots(const FlatReader *reader, int32 first, int32 count)
{
    Size width = reader->type->width;

    return read_bytes(reader, reader->slots_offset + first * width, count * width);
}

/* The bytes of a run of variable-width elements. */
typedef struct Payload
{
    const uint32 *table; /* from the last anchor at or before the run */
    uint32 skipped;      /* entries between that anchor and the run */
    uint64 begin;
    uint64 end;
    const char *bytes;
} Payload;

/* Checks the two ends of the run, but not the offsets between them. */
static inline Payload
read_payload(const FlatReader *reader, uint32 first, uint32 count)
{
    Size total = reader->size - reader->payload_offset;
    Payload run = {.skipped = first % EXPARRAY_OFFSET_STRIDE};

    run.table = (const uint32 *)read_bytes(
        reader, reader->slots_offset + (first - run.skipped) * sizeof(uint32),
        (run.skipped + count + 1) * sizeof(uint32));
    run.begin = exparray_offset(run.table, run.skipped);
    run.end = exparray_offset(run.table, run.skipped + count);
    if (run.begin > run.end || run.end > total ||
        run.begin != element_align(reader->type, run.begin) || (first == 0 && run.begin != 0) ||
        (first + count == reader->count && run.end != total))
        flat_report_damage("An offset is out of place.");
    run.bytes = read_bytes(reader, reader->payload_offset + run.begin, run.end - run.begin);
    return run;
}

static inline Datum
checked_varlena(const ElementType *type, const char *bytes, Size size)
{
    if (size < VARHDRSZ || !VARATT_IS_4B_U(bytes) || VARSIZE(bytes) < VARHDRSZ ||
        element_payload_size(type, PointerGetDatum(bytes)) != size)
        flat_report_damage("An element's length does not match its offsets.");
    return PointerGetDatum(bytes);
}

Datum
flat_get(const FlatReader *reader, int32 index, bool *isnull)
{
    Payload run;

    *isnull = reader->has_nulls && ((*read_bitmap(reader, index, 1) >> (index % 8)) & 1) != 0;
    if (*isnull)
        return (Datum)0;
    if (!element_is_varlena(reader->type))
        return slot_load(reader->type, read_slots(reader, index, 1));
    run = read_payload(reader, index, 1);
    return checked_varlena(reader->type, run.bytes, run.end - run.begin);
}

static void
unpack_nulls(const FlatReader *reader, int32 first, View *view)
{
    int32 count = view->totals.count;
    const uint8 *bitmap = read_bitmap(reader, first, count);
    bool *nulls = allocate(count);
    int32 null_count = 0;

    for (int32 i = 0; i < count; i++)
    {
        uint32 bit = first % 8 + i;

        check_interrupts_at(i);
        nulls[i] = (bitmap[bit / 8] >> (bit % 8)) & 1;
        null_count += nulls[i];
    }
    view->nulls = nulls;
    view->totals.null_count = null_count;
}

static void
point_at_payloads(const FlatReader *reader, int32 first, View *view)
{
    int32 count = view->totals.count;
    Payload run = read_payload(reader, first, count);
    uint64 begin = run.begin;
    Datum *values = allocate(count * sizeof(Datum));

    for (int32 i = 0; i < count; i++)
    {
        bool isnull = view_is_null(view, i);
        uint64 end = exparray_offset(run.table, run.skipped + i + 1);

        check_interrupts_at(i);
        if (end < begin || end > run.end || (isnull && end != begin))
            flat_report_damage("An offset is out of place.");
        values[i] =
            isnull ? (Datum)0
                   : checked_varlena(reader->type, run.bytes + (begin - run.begin), end - begin);
        begin = end;
    }
    view->slots = (const char *)values;
    view->is_packed = true;
    view->totals.payload = run.end - run.begin;
}

View
flat_view(const FlatReader *reader, int32 first, int32 count)
{
    View view = {.type = *reader->type, .totals.count = count, .lower = reader->lower};

    if (reader->has_nulls)
        unpack_nulls(reader, first, &view);
    if (element_is_varlena(reader->type))
        point_at_payloads(reader, first, &view);
    else
        view.slots = read_slots(reader, first, count);
    return view;
}

void
flat_view_free(const View *view)
{
    if (view->nulls != NULL)
        pfree(unconstify(bool *, view->nulls));
    if (element_is_varlena(&view->type))
        pfree(unconstify(char *, view->slots));
}
