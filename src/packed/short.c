#include "postgres.h"

#include "flat/assembly.h"
#include "packed/short.h"

/* A short value whose header has been read. */
typedef struct Short
{
    Input elements;
    Bounds bounds;
    const uint8 *bitmap; /* NULL if there is none */
    int32 dense;
} Short;

static inline bool
is_null_in(const Short *value, int32 index)
{
    return value->bitmap != NULL && (value->bitmap[index / 8] >> index % 8 & 1) != 0;
}

static inline int32
count_present(const Short *value, int32 end)
{
    int32 present = end;

    for (int32 i = 0; i < end && value->bitmap != NULL; i++)
        present -= is_null_in(value, i);
    return present;
}

static pg_attribute_always_inline Short
open_short(Input input, const ElementType *type)
{
    bool has_nulls;
    Bounds bounds = take_short_header(&input, type, &has_nulls);
    const uint8 *bitmap = has_nulls ? take_bytes(&input, (bounds.count + 7) / 8) : NULL;
    Short value = {.elements = input, .bounds = bounds, .bitmap = bitmap};

    value.dense = count_present(&value, bounds.count);
    require(
        (value.dense < bounds.count) == has_nulls &&
        (element_is_varlena(type) || input.end - input.next == (int64)value.dense * type->length));
    return value;
}

static inline const uint8 *
take_string(Input *elements, Size *length)
{
    *length = take_count(elements, 0, EXPARRAY_MAX_FLAT_SIZE);
    return take_bytes(elements, *length);
}

static void
add_fixed(Short *value, FlatWriter *writer)
{
    const ElementType *type = writer->type;

    Assert(value->elements.next != NULL);
    if (value->bitmap == NULL && type->width == type->length)
        memcpy(writer_take_slots(writer, value->dense), value->elements.next,
               value->elements.end - value->elements.next);
    while (writer->count < value->bounds.count)
        if (is_null_in(value, writer->count))
            writer_add_null(writer);
        else
            copy_few_bytes(memset(writer_take_slots(writer, 1), 0, type->width),
                           take_bytes(&value->elements, type->length), type->length);
}

/* The payload has room to spare, so the elements are gone over only once. */
static pg_attribute_always_inline void
add_variable(Short value, FlatWriter *writer)
{
    while (writer->count < value.bounds.count)
        if (unlikely(is_null_in(&value, writer->count)))
            writer_add_null(writer);
        else
        {
            Size length;
            const uint8 *bytes = take_string(&value.elements, &length);

            writer_add_bytes(writer, bytes, length, value.elements.end - bytes, SIZE_MAX);
        }
    require(value.elements.next == value.elements.end);
}

ExparrayFlat *
unpack_short(Input input, const ElementType *wanted, FlatRoom *room)
{
    const ElementType type = *wanted;
    Short value = open_short(input, &type);
    Totals totals = {.count = value.bounds.count, .null_count = value.bounds.count - value.dense};
    Size size;
    void *flat;
    FlatWriter writer;

    /* A length takes a byte or more here, and there a word and the padding. */
    if (element_is_varlena(&type))
        totals.payload = (value.elements.end - value.elements.next) +
                         (Size)value.dense * (VARHDRSZ + type.alignment - 2) + 2 * BLIND_COPY;
    size = flat_size(&type, &totals);
    require(size <= EXPARRAY_MAX_FLAT_SIZE);
    flat = room != NULL && size <= sizeof(FlatRoom) ? room : allocate(size);
    writer = writer_start(flat, size, &type, &totals, value.bounds.lower);
    if (!element_is_varlena(&type))
    {
        FlatWriter fixed = writer;

        add_fixed(&value, &fixed);
        return flat;
    }
    add_variable(value, &writer);
    writer_trim(&writer, flat);
    return flat;
}

Datum
short_element(Input input, const ElementType *type, int32 subscript, bool *isnull)
{
    Short value = open_short(input, type);
    int64 index = (int64)subscript - value.bounds.lower;
    int32 place;
    const uint8 *bytes;
    Size length;
    char *copy;
    int64 aligned = 0;

    *isnull = index < 0 || index >= value.bounds.count || is_null_in(&value, (int32)index);
    if (*isnull)
        return (Datum)0;
    place = count_present(&value, (int32)index);
    if (!element_is_varlena(type))
    {
        copy = type->by_value ? (char *)&aligned : allocate(type->length);
        copy_few_bytes(copy, value.elements.next + (Size)place * type->length, type->length);
        return type->by_value ? slot_load(type, copy) : PointerGetDatum(copy);
    }
    do
        bytes = take_string(&value.elements, &length);
    while (place-- > 0);
    copy = allocate(VARHDRSZ + length);
    SET_VARSIZE(copy, VARHDRSZ + length);
    copy_few_bytes(VARDATA(copy), bytes, length);
    return PointerGetDatum(copy);
}

static inline bool
has_lower(const View *view)
{
    return view->totals.count > 0 && view->lower != 1;
}

Size
short_size(const View *view)
{
    const Totals *totals = &view->totals;
    Size size = VARHDRSZ + 3 + varint_size(view->type.oid) + (has_lower(view) ? sizeof(int32) : 0) +
                (totals->null_count > 0 ? (totals->count + 7) / 8 : 0);

    if (!element_is_varlena(&view->type))
        return size + (Size)(totals->count - totals->null_count) * view->type.length;
    for (int32 i = 0; i < totals->count; i++)
        if (!view_is_null(view, i))
        {
            Size length = VARSIZE(DatumGetPointer(view_value(view, i))) - VARHDRSZ;

            size += varint_size(length) + length;
        }
    return size;
}

void
put_short(Output *output, const View *view)
{
    int32 count = view->totals.count;
    bool has_nulls = view->totals.null_count > 0;
    uint8 header[] = {PACKED_VERSION,
                      PACKED_SHORT | (has_nulls ? PACKED_SHORT_HAS_NULLS : 0) |
                          (has_lower(view) ? PACKED_SHORT_HAS_LOWER : 0),
                      (uint8)count};
    uint8 lower[sizeof(int32)];
    uint8 bitmap[(SHORT_MOST_ELEMENTS + 7) / 8] = {0};

    put_bytes(output, header, sizeof(header));
    put_varint(output, view->type.oid);
    store_uint32(lower, view->lower);
    put_bytes(output, lower, has_lower(view) ? sizeof(lower) : 0);
    for (int32 i = 0; i < count && has_nulls; i++)
        bitmap[i / 8] |= view->nulls[i] << i % 8;
    put_bytes(output, bitmap, has_nulls ? (count + 7) / 8 : 0);
    for (int32 i = 0; i < count; i++)
        if (view_is_null(view, i))
            continue;
        else if (!element_is_varlena(&view->type))
            put_bytes(output, view_slot(view, i), view->type.length);
        else
        {
            const char *element = DatumGetPointer(view_value(view, i));

            put_varint(output, VARSIZE(element) - VARHDRSZ);
            put_bytes(output, VARDATA(element), VARSIZE(element) - VARHDRSZ);
        }
}
