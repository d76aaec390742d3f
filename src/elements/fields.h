/*
 * Compares composites field by field, with the server's answers. record_cmp would take both apart
 * and look their type up at every comparison. Here what each field needs is worked out once.
 *
 * In a map's key all text is in byte order, at any depth. The server would use each field's
 * collation, on which a stored map must not depend.
 *
 * Relies on the server: the layout of a heap tuple, as access/tupmacs.h has it.
 */
#ifndef EXPARRAY_FIELDS_H
#define EXPARRAY_FIELDS_H

#include "access/htup_details.h"
#include "datatype/timestamp.h"
#include "port/pg_bswap.h"
#include "utils/typcache.h"

#include "base/element.h"
#include "kernels/values.h"

/* How a value compares. It follows from the type's default class, so a user's own is respected. */
typedef enum FieldKind
{
    FIELD_OTHER, /* by the type's functions */
    FIELD_NUMBER,
    FIELD_BYTES,    /* bytea, uuid, and text whose collation is byte order */
    FIELD_COLLATED, /* other text that is equal only to the same bytes */
    FIELD_NUMERIC,
    FIELD_INTERVAL,
    FIELD_ENUM,
    FIELD_COMPOSITE,
    FIELD_DROPPED,
} FieldKind;

/* A field of a composite, or a whole element. */
typedef struct Field
{
    FieldKind kind;
    Oid collation;
    uint8 kernel;   /* a number's KernelType */
    bool is_padded; /* with spaces that do not count, as char(n) is */
    bool has_lead;  /* see lead_of */
    bool calls_out; /* it is or holds a FIELD_OTHER */
    int16 length;
    uint8 alignment;
    bool by_value;
    const struct Fields *inner; /* of a composite */
    TypeCacheEntry *operators;
} Field;

/* These last as long as the session, so a change of the type cannot free one that is in use. */
typedef struct Fields
{
    Oid type;
    int count;
    Field each[FLEXIBLE_ARRAY_MEMBER];
} Fields;

/* For a base type. KERNEL_NONE unless its default order is that of a plain number. */
extern KernelType kernel_of_type(Oid type);

/* Both hold until type_changes moves. The second takes any composite, whatever its classes. */
extern Field field_of_type(Oid type, Oid collation, bool is_key);
extern const Fields *fields_of(Oid composite, bool is_key);

/* A composite in any form, as one that a walk can take: the same, or else a new copy. */
extern Datum walkable_copy(const Fields *fields, Datum composite);

static inline bool
is_walkable(const Fields *fields, Datum composite)
{
    const HeapTupleHeaderData *tuple = (HeapTupleHeader)DatumGetPointer(composite);

    return VARATT_IS_4B_U(tuple) && HeapTupleHeaderGetTypeId(tuple) == fields->type &&
           (int)HeapTupleHeaderGetNatts(tuple) >= fields->count;
}

static inline Datum
walkable(const Fields *fields, Datum composite)
{
    return likely(is_walkable(fields, composite)) ? composite : walkable_copy(fields, composite);
}

/* Asks for where a composite's fields mostly start. That does no harm to any other Datum. */
static inline void
prefetch_fields(Datum composite)
{
    __builtin_prefetch(DatumGetPointer(composite + SizeofHeapTupleHeader));
}

typedef struct FieldWalk
{
    const char *data;
    const uint8 *present; /* NULL if every field is */
    Size offset;
} FieldWalk;

static inline FieldWalk
walk_of(Datum composite)
{
    const HeapTupleHeaderData *tuple = (HeapTupleHeader)DatumGetPointer(composite);

    return (FieldWalk){(const char *)tuple + tuple->t_hoff,
                       tuple->t_infomask & HEAP_HASNULL ? tuple->t_bits : NULL, 0};
}

/* To be called for each field in turn, dropped ones too. A varlena may be short or compressed. */
static pg_attribute_always_inline NullableDatum
walk_next(FieldWalk *walk, const Fields *fields, int number)
{
    const Field *field = &fields->each[number];
    const char *start;

    if (unlikely(walk->present != NULL) && att_isnull(number, walk->present))
        return (NullableDatum){.isnull = true};
    if (field->length != -1 || !VARATT_NOT_PAD_BYTE(walk->data + walk->offset))
        walk->offset = TYPEALIGN(field->alignment, walk->offset);
    start = walk->data + walk->offset;
    walk->offset += field->length != -1 ? (Size)field->length : VARSIZE_ANY(start);
    return (NullableDatum){.value = fetch_att(start, field->by_value, field->length)};
}

static inline Datum
aligned_field(Datum varlena, ShortCopy *room)
{
    return has_short_header(varlena) ? with_full_header(varlena, room) : varlena;
}

static inline int64
rank_of_field(const Field *field, Datum number)
{
    return likely(!kernel_is_float(field->kernel)) ? (int64)number
           : field->kernel == KERNEL_FLOAT32       ? rank_of_bits(KERNEL_FLOAT32, (int64)number)
                                                   : rank_of_bits(KERNEL_FLOAT64, (int64)number);
}

/* Intervals are equal if they are equally long, given months of 30 days. */
static inline int128
length_of_interval(Datum value)
{
    const Interval *interval = (const Interval *)DatumGetPointer(value);

    return (int128)((int64)interval->month * DAYS_PER_MONTH + interval->day) * USECS_PER_DAY +
           interval->time;
}

typedef struct Bytes
{
    const char *start;
    Size length;
} Bytes;

/* Of a value of FIELD_BYTES or FIELD_COLLATED that is not compressed. */
static pg_attribute_always_inline Bytes
bytes_of_field(const Field *field, Datum value)
{
    const char *pointer = DatumGetPointer(value);
    Bytes bytes = field->length > 0 ? (Bytes){pointer, field->length}
                                    : (Bytes){VARDATA_ANY(pointer), VARSIZE_ANY_EXHDR(pointer)};

    if (unlikely(field->is_padded))
        while (bytes.length > 0 && bytes.start[bytes.length - 1] == ' ')
            bytes.length--;
    return bytes;
}

static inline bool
has_bytes_at_hand(const Field *field, Datum value)
{
    return field->length > 0 ||
           likely(VARATT_IS_4B_U(DatumGetPointer(value)) || has_short_header(value));
}

/* These take values in any form. The second does not try their leads first. */
extern int compare_field(const Field *field, Datum left, Datum right);
extern int compare_in_full(const Field *field, Datum left, Datum right);
extern bool equal_fields(const Field *field, Datum left, Datum right);

static inline bool
starts_with_value(Datum composite)
{
    const HeapTupleHeaderData *tuple = (HeapTupleHeader)DatumGetPointer(composite);

    return VARATT_IS_4B_U(tuple) && HeapTupleHeaderGetNatts(tuple) > 0 &&
           (!(tuple->t_infomask & HEAP_HASNULL) || !att_isnull(0, tuple->t_bits));
}

/* The first eight, with zeros for those that are missing. Lengths vary, so it has few branches. */
static pg_attribute_always_inline int64
lead_of_bytes(Bytes bytes)
{
    const uint8 *start = (const uint8 *)bytes.start;
    Size length = Min(bytes.length, sizeof(int64));
    uint64 word = 0;

    if (likely(length >= sizeof(uint32)))
    {
        uint32 first;
        uint32 last;

        memcpy(&first, start, sizeof(first));
        memcpy(&last, start + length - sizeof(last), sizeof(last));
        word = (uint64)pg_ntoh32(first) << 32 | (uint64)pg_ntoh32(last) << (64 - 8 * length);
    }
    else
        for (Size i = 0; i < length; i++)
            word |= (uint64)start[i] << (56 - 8 * i);
    return (int64)word ^ PG_INT64_MIN;
}

/* lead_of, for what that does not do inline. */
extern int64 lead_of_any(const Field *field, Datum value);

/* lead_of, for a loop that has worked out the second and third arguments beforehand. */
static pg_attribute_always_inline int64
lead_by(const Field *field, const Field *first, bool is_composite, Datum value)
{
    Datum start = value;

    if (is_composite)
    {
        if (unlikely(!starts_with_value(value)))
            return lead_of_any(field, value);
        start = PointerGetDatum(walk_of(value).data);
    }
    if (first->kind == FIELD_NUMBER)
        return rank_of_field(
            first, is_composite ? fetch_att(DatumGetPointer(start), true, first->length) : value);
    if (first->kind == FIELD_BYTES && has_bytes_at_hand(first, start))
        return lead_of_bytes(bytes_of_field(first, start));
    return first->kind != FIELD_DROPPED ? lead_of_any(first, start) : lead_of_any(field, value);
}

static inline const Field *
first_field(const Field *field)
{
    return field->kind == FIELD_COMPOSITE ? &field->inner->each[0] : field;
}

/*
 * A value's lead is a number that follows from its start, and settles most comparisons. Of two
 * values with different leads, the one with the lesser lead is less. For a field that has_lead.
 */
static pg_attribute_always_inline int64
lead_of(const Field *field, Datum value)
{
    return lead_by(field, first_field(field), field->kind == FIELD_COMPOSITE, value);
}

/* compare_field, for a loop that can afford its code. */
static pg_attribute_always_inline int
compare_by_leads(const Field *field, Datum left, Datum right)
{
    if (field->has_lead)
    {
        int64 one = lead_of(field, left);
        int64 other = lead_of(field, right);

        if (likely(one != other))
            return (one > other) - (one < other);
    }
    return compare_in_full(field, left, right);
}

#endif
