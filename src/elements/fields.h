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
#include "utils/typcache.h"

#include "base/element.h"
#include "kernels/values.h"

/* How a value compares. It follows from the type's default class, so a user's own is respected. */
typedef enum FieldKind
{
    FIELD_OTHER, /* by the type's functions */
    FIELD_NUMBER,
    FIELD_BYTES,    /* bytea, uuid, and text in collation "C" */
    FIELD_COLLATED, /* other text that is equal only to the same bytes */
    FIELD_NUMERIC,
    FIELD_COMPOSITE,
    FIELD_DROPPED,
} FieldKind;

/* A field of a composite, or a whole element. */
typedef struct Field
{
    FieldKind kind;
    KernelType kernel; /* of a number */
    Oid collation;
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

/* Both hold until type_changes moves. The second takes any composite, whatever its classes. */
extern Field field_of_type(Oid type, Oid collation, bool is_key);
extern const Fields *fields_of(Oid composite, bool is_key);

/* A composite in any form, as one that a walk can take: the same, or else a new copy. */
extern Datum walkable_copy(const Fields *fields, Datum composite);

static inline Datum
walkable(const Fields *fields, Datum composite)
{
    const HeapTupleHeaderData *tuple = (HeapTupleHeader)DatumGetPointer(composite);

    if (likely(VARATT_IS_4B_U(tuple) && HeapTupleHeaderGetTypeId(tuple) == fields->type &&
               (int)HeapTupleHeaderGetNatts(tuple) >= fields->count))
        return composite;
    return walkable_copy(fields, composite);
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

static inline int64
rank_of_field(const Field *field, Datum number)
{
    return likely(!kernel_is_float(field->kernel)) ? (int64)number
           : field->kernel == KERNEL_FLOAT32       ? rank_of_bits(KERNEL_FLOAT32, (int64)number)
                                                   : rank_of_bits(KERNEL_FLOAT64, (int64)number);
}

typedef struct Bytes
{
    const char *start;
    Size length;
} Bytes;

/* Of a value of FIELD_BYTES or FIELD_COLLATED that is not compressed. */
static inline Bytes
bytes_of_field(const Field *field, Datum value)
{
    const char *pointer = DatumGetPointer(value);

    return field->length > 0 ? (Bytes){pointer, field->length}
                             : (Bytes){VARDATA_ANY(pointer), VARSIZE_ANY_EXHDR(pointer)};
}

static inline bool
has_bytes_at_hand(const Field *field, Datum value)
{
    return field->length > 0 ||
           likely(VARATT_IS_4B_U(DatumGetPointer(value)) || has_short_header(value));
}

/* These take values in any form. */
extern int compare_field(const Field *field, Datum left, Datum right);
extern int compare_every_field(const Fields *fields, Datum left, Datum right);
extern bool equal_composites(const Fields *fields, Datum left, Datum right);

static inline bool
starts_with_value(Datum composite)
{
    const HeapTupleHeaderData *tuple = (HeapTupleHeader)DatumGetPointer(composite);

    return VARATT_IS_4B_U(tuple) && HeapTupleHeaderGetNatts(tuple) > 0 &&
           (!(tuple->t_infomask & HEAP_HASNULL) || !att_isnull(0, tuple->t_bits));
}

/* Most comparisons end at a leading number, which needs no walk. */
static pg_attribute_always_inline int
compare_composites(const Fields *fields, Datum left, Datum right)
{
    const Field *first = &fields->each[0];

    if (first->kind == FIELD_NUMBER && likely(starts_with_value(left) && starts_with_value(right)))
    {
        int64 one = rank_of_field(first, fetch_att(walk_of(left).data, true, first->length));
        int64 other = rank_of_field(first, fetch_att(walk_of(right).data, true, first->length));

        if (likely(one != other))
            return one < other ? -1 : 1;
    }
    return compare_every_field(fields, left, right);
}

#endif
