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
    Short value = {input, bounds, bitmap};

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

static inline Size
payload_of(Input elements, const ElementType *type, int32 dense)
{
    Size payload = 0;
    Size length;

    for (int32 i = 0; i < dense; i++)
    {
        take_string(&elements, &length);
        payload += element_align(type, VARHDRSZ + length);
    }
    require(elements.next == elements.end);
    return payload;
}

ExparrayFlat *
unpack_short(Input input, const ElementType *type, FlatRoom *room)
{
    Short value = open_short(input, type);
    int32 count = value.bounds.count;
    bool is_varlena = element_is_varlena(type);
    Totals totals = {count, count - value.dense,
                     is_varlena ? payload_of(value.elements, type, value.dense) : 0};
    Size size = flat_size(type, &totals);
    void *flat;
    FlatWriter writer;
    Size length;

    require(size <= EXPARRAY_MAX_FLAT_SIZE);
    flat = room != NULL && size <= sizeof(FlatRoom) ? room : allocate(size);
    writer = writer_start(flat, size, type, &totals, value.bounds.lower);
    if (value.bitmap == NULL && type->width == type->length)
    {
        memcpy(writer_take_slots(&writer, count), value.elements.next,
               value.elements.end - value.elements.next);
        return flat;
    }
    for (int32 i = 0; i < count; i++)
        if (is_null_in(&value, i))
            writer_add_null(&writer);
        else if (is_varlena)
        {
            const uint8 *bytes = take_string(&value.elements, &length);

            writer_add_bytes(&writer, bytes, length);
        }
        else
            copy_few_bytes(memset(writer_take_slots(&writer, 1), 0, type->width),
                           take_bytes(&value.elements, type->length), type->length);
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
