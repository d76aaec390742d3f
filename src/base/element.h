/*
 * What we need to know about an element type, and how an element sits in a slot.
 *
 * In memory every element has a slot of one width. A fixed-width element is the slot's content. A
 * variable-width element is a plain varlena elsewhere, its payload, and the slot points to it. The
 * slot of a NULL is zero.
 */
#ifndef EXPARRAY_ELEMENT_H
#define EXPARRAY_ELEMENT_H

#include "access/tupmacs.h"

#include "base/memory.h"

typedef struct ElementType
{
    Oid oid;
    int32 width;  /* of a slot */
    int16 length; /* pg_type.typlen */
    uint8 alignment;
    bool by_value;
    bool is_domain;
    bool is_float; /* under any domains, as is the next */
    bool is_numeric;
} ElementType;

extern ElementType element_type_lookup(Oid oid);

/* Raises the domain's error if the type forbids NULL. */
extern void element_check_null(const ElementType *type);

static inline bool
element_is_varlena(const ElementType *type)
{
    return type->length == -1;
}

/* Alignments are powers of two. */
static inline Size
element_align(const ElementType *type, Size size)
{
    return (size + type->alignment - 1) & ~(Size)(type->alignment - 1);
}

static inline Size
element_payload_size(const ElementType *type, Datum value)
{
    return element_align(type, VARSIZE(DatumGetPointer(value)));
}

/* The form that an array can keep: not toasted, not expanded, with a full length word. */
static inline Datum
element_detoast(const ElementType *type, Datum value)
{
    if (element_is_varlena(type) && VARATT_IS_EXTENDED(DatumGetPointer(value)))
    {
        fault_point();
        return PointerGetDatum(PG_DETOAST_DATUM(value));
    }
    return value;
}

/* Room for a varlena that had a short header, and was not aligned. */
typedef union ShortCopy
{
    int64 aligned;
    char bytes[VARATT_SHORT_MAX + VARHDRSZ];
} ShortCopy;

static inline bool
has_short_header(Datum varlena)
{
    return VARATT_IS_SHORT(DatumGetPointer(varlena)) &&
           !VARATT_IS_EXTERNAL(DatumGetPointer(varlena));
}

static inline Datum
with_full_header(Datum varlena, ShortCopy *room)
{
    Size size = VARSIZE_SHORT(DatumGetPointer(varlena)) - VARHDRSZ_SHORT;

    /* Told that the size is small, gcc would copy with an instruction that is slow to start. */
    __asm__("" : "+r"(size));
    SET_VARSIZE(room, size + VARHDRSZ);
    memcpy(room->bytes + VARHDRSZ, VARDATA_SHORT(DatumGetPointer(varlena)), size);
    return PointerGetDatum(room);
}

extern Datum flatten_in_room(Datum expanded, ShortCopy *room);

/* As element_detoast, but a short value, from a row or a record variable, takes no allocation. */
static inline Datum
element_unpack(const ElementType *type, Datum value, ShortCopy *room)
{
    if (element_is_varlena(type) && has_short_header(value))
        return with_full_header(value, room);
    if (element_is_varlena(type) && unlikely(VARATT_IS_EXTERNAL_EXPANDED(DatumGetPointer(value))))
        return flatten_in_room(value, room);
    return element_detoast(type, value);
}

/* A fixed-width by-reference result points into the slot. */
static inline Datum
slot_load(const ElementType *type, const char *slot)
{
    if (!type->by_value && !element_is_varlena(type))
        return PointerGetDatum(slot);
    return fetch_att(slot, true, type->width);
}

static inline void
slot_store(const ElementType *type, char *slot, Datum value)
{
    if (type->by_value || element_is_varlena(type))
        store_att_byval(slot, value, type->width);
    else
    {
        memcpy(slot, DatumGetPointer(value), type->length);
        if (type->width > type->length)
            memset(slot + type->length, 0, type->width - type->length);
    }
}

/* Constant sizes let the compiler turn the usual widths into single moves. */
static inline void
slot_copy(char *target, const char *source, int32 width)
{
    if (width == 8)
        memcpy(target, source, 8);
    else if (width == 4)
        memcpy(target, source, 4);
    else
        memcpy(target, source, width);
}

static inline void
slot_swap(char *left, char *right, int32 width)
{
    for (int32 done = 0; done < width; done += 8)
    {
        char held[8];
        int32 step = Min(width - done, 8);

        slot_copy(held, left + done, step);
        slot_copy(left + done, right + done, step);
        slot_copy(right + done, held, step);
    }
}

/* Copies a varlena with zeros for its padding, and returns the bytes used. */
static inline Size
payload_write(const ElementType *type, char *target, Datum value)
{
    Size size = VARSIZE(DatumGetPointer(value));
    Size padded = element_align(type, size);

    /* A varlena is aligned to 4 or 8 bytes, and at least that long once padded. */
    if (type->alignment == 4)
        memset(target + padded - 4, 0, 4);
    else
        memset(target + padded - 8, 0, 8);
    memcpy(target, DatumGetPointer(value), size);
    return padded;
}

#endif
