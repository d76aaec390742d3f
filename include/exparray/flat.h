/*
 * Flat format 1 of an exparray: what DatumGetExparrayFlat returns, and what a plain column holds.
 * PG_DETOAST_DATUM may return format 2, which is packed.
 *
 *   header     ExparrayFlat
 *   bitmap     only with EXPARRAY_HAS_NULLS; bit i % 8 of byte i / 8 is set if element i is NULL
 *   slots      fixed width: the elements, each padded to its type's alignment
 *              variable width: count + 1 uint32 offsets into the payload; see exparray_offset
 *   payload    variable width only: the elements, each with a 4-byte length word and padded to
 *              its type's alignment, and none compressed; a NULL takes no bytes
 *
 * Each part starts at a multiple of 8 bytes. Padding and the slots of NULLs are zero, and so is any
 * other flag. Numbers are in the server's byte order.
 */
#ifndef EXPARRAY_FLAT_H
#define EXPARRAY_FLAT_H

#include "fmgr.h"

#define EXPARRAY_FORMAT_VERSION 1
#define EXPARRAY_HAS_NULLS 0x01
#define EXPARRAY_OFFSET_STRIDE 64

/* The limits of a built-in array. */
#define EXPARRAY_MAX_COUNT 134217727
#define EXPARRAY_MAX_FLAT_SIZE 0x3fffffff

typedef struct ExparrayFlat
{
    int32 vl_len_;
    uint8 version;
    uint8 flags;
    int16 element_length; /* pg_type.typlen */
    Oid element_type;
    int32 count;
    int32 lower; /* 1 when count is 0 */
    uint32 padding;
} ExparrayFlat;

static inline ExparrayFlat *
exparray_in_format_1(void *detoasted)
{
    static PGFunction unpack;

    if (((ExparrayFlat *)detoasted)->version == EXPARRAY_FORMAT_VERSION)
        return (ExparrayFlat *)detoasted;
    if (unpack == NULL)
        unpack =
            (PGFunction)load_external_function("$libdir/exparray", "exparray_unpack", true, NULL);
    return (ExparrayFlat *)DatumGetPointer(DirectFunctionCall1(unpack, PointerGetDatum(detoasted)));
}

/* Flattens, detoasts and unpacks, but does not check format 1 for damage. */
#define DatumGetExparrayFlat(datum) exparray_in_format_1(PG_DETOAST_DATUM(datum))
#define PG_GETARG_EXPARRAY_FLAT(n) DatumGetExparrayFlat(PG_GETARG_DATUM(n))

static inline Size
exparray_slots_offset(Size count, bool has_nulls)
{
    return sizeof(ExparrayFlat) + (has_nulls ? TYPEALIGN(8, (count + 7) / 8) : 0);
}

static inline Size
exparray_payload_offset(Size count, bool has_nulls)
{
    return exparray_slots_offset(count, has_nulls) + TYPEALIGN(8, (count + 1) * sizeof(uint32));
}

/*
 * Where in the payload an element starts. Every 64th entry of the table counts from the payload's
 * start, and the others from that entry: a table of ever larger numbers would not compress.
 */
static inline uint64
exparray_offset(const uint32 *table, uint32 index)
{
    uint32 anchor = index - index % EXPARRAY_OFFSET_STRIDE;

    return (uint64)table[anchor] + (index == anchor ? 0 : table[index]);
}

static inline const void *
exparray_flat_slots(const ExparrayFlat *flat)
{
    return (const char *)flat +
           exparray_slots_offset(flat->count, (flat->flags & EXPARRAY_HAS_NULLS) != 0);
}

/* index counts from 0. */
static inline bool
exparray_flat_is_null(const ExparrayFlat *flat, int32 index)
{
    const uint8 *bitmap = (const uint8 *)(flat + 1);

    return (flat->flags & EXPARRAY_HAS_NULLS) != 0 && ((bitmap[index / 8] >> (index % 8)) & 1) != 0;
}

#endif
