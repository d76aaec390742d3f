/* The steps of writing format 1 from its first element to its last. */
#ifndef EXPARRAY_FLAT_ASSEMBLY_H
#define EXPARRAY_FLAT_ASSEMBLY_H

#include "flat/limits.h"

/* Where the next element goes. It stays in registers only if every step is inlined. */
typedef struct FlatWriter
{
    const ElementType *type;
    uint8 *bitmap; /* NULL if there is none */
    char *slots;
    char *payload;
    int32 count;
    uint32 used; /* of the payload */
    uint32 anchor;
} FlatWriter;

static pg_attribute_always_inline void
set_offset(FlatWriter *writer, uint32 index, uint32 offset)
{
    uint32 *table = (uint32 *)writer->slots;

    if (index % EXPARRAY_OFFSET_STRIDE == 0)
        table[index] = writer->anchor = offset;
    else
        table[index] = offset - writer->anchor;
}

/* Writes the header, and clears whatever the elements will not fill. */
static pg_attribute_always_inline FlatWriter
writer_start(void *target, Size size, const ElementType *type, const Totals *totals, int32 lower)
{
    ExparrayFlat *flat = target;
    bool has_nulls = totals->null_count > 0;
    FlatWriter writer = {.type = type,
                         .slots = (char *)flat + exparray_slots_offset(totals->count, has_nulls)};

    Assert(size == flat_size(type, totals));
    *flat = (ExparrayFlat){
        .version = EXPARRAY_FORMAT_VERSION,
        .flags = has_nulls ? EXPARRAY_HAS_NULLS : 0,
        .element_length = type->length,
        .element_type = type->oid,
        .count = totals->count,
        .lower = totals->count > 0 ? lower : 1,
    };
    SET_VARSIZE(flat, size);
    if (has_nulls)
        writer.bitmap = memset(flat + 1, 0, writer.slots - (char *)(flat + 1));
    if (element_is_varlena(type))
    {
        writer.payload = (char *)flat + exparray_payload_offset(totals->count, has_nulls);

        /* Either the last offset or the padding after it. */
        ((uint32 *)writer.payload)[-1] = 0;
        set_offset(&writer, 0, 0);
    }
    return writer;
}

static pg_attribute_always_inline void
mark_null(const FlatWriter *writer, int32 index, bool isnull)
{
    Assert(writer->bitmap != NULL);
    writer->bitmap[index / 8] |= isnull << (index % 8);
}

/* For the next count elements. Bit i % 8 of byte i / 8 is set for a NULL, and none after those. */
static inline void
mark_nulls_of_bitmap(const FlatWriter *writer, const uint8 *bitmap, uint32 count)
{
    uint8 *bytes = writer->bitmap + writer->count / 8;
    int shift = writer->count % 8;

    if (shift == 0)
    {
        memcpy(bytes, bitmap, (count + 7) / 8);
        return;
    }
    for (uint32 i = 0; i < (count + 7) / 8; i++)
    {
        uint32 bits = (uint32)bitmap[i] << shift;

        bytes[i] |= (uint8)bits;
        if (bits > 0xFF)
            bytes[i + 1] |= (uint8)(bits >> 8);
    }
}

/* For fixed-width elements: takes the next slots, for the caller to fill. */
static inline char *
writer_take_slots(FlatWriter *writer, int32 count)
{
    char *slots = writer->slots + (Size)writer->count * writer->type->width;

    writer->count += count;
    return slots;
}

#define BLIND_COPY 16

/*
 * For variable-width elements: adds one with these bytes after its length word. Of the bytes that
 * can be read and the payload's room, each is enough. Given more, a short one is copied without a
 * branch.
 */
static pg_attribute_always_inline void
writer_add_bytes(FlatWriter *writer, const void *bytes, Size length, Size readable, Size room)
{
    char *element = writer->payload + writer->used;
    Size padded = element_align(writer->type, VARHDRSZ + length);

    Assert(writer->payload != NULL);
    if (likely(length <= BLIND_COPY && readable >= BLIND_COPY && room >= VARHDRSZ + BLIND_COPY + 8))
    {
        memcpy(element + VARHDRSZ, bytes, BLIND_COPY);
        memset(element + VARHDRSZ + length, 0, 8);
    }
    else
    {
        if (writer->type->alignment == 4)
            memset(element + padded - 4, 0, 4);
        else
            memset(element + padded - 8, 0, 8);
        copy_few_bytes(element + VARHDRSZ, bytes, length);
    }
    SET_VARSIZE(element, VARHDRSZ + length);
    writer->used += padded;
    set_offset(writer, ++writer->count, writer->used);
}

/* Takes an element that the caller has written at the payload's end. */
static pg_attribute_always_inline void
writer_take_padded(FlatWriter *writer, uint32 padded)
{
    writer->used += padded;
    set_offset(writer, ++writer->count, writer->used);
}

/* Adds an element that has its length word and padding. Both sides have room for the bytes copied.
 */
static pg_attribute_always_inline void
writer_add_padded(FlatWriter *writer, const char *element, uint32 padded, Size copied)
{
    Assert(copied >= padded);
    memcpy(writer->payload + writer->used, element, copied);
    writer_take_padded(writer, padded);
}

/* For a value that was started with more payload than it came to have. */
static inline void
writer_trim(const FlatWriter *writer, void *target)
{
    SET_VARSIZE(target, writer->payload + writer->used - (char *)target);
}

/* For either kind. The value was started with a NULL in its totals. */
static pg_attribute_always_inline void
writer_add_null(FlatWriter *writer)
{
    mark_null(writer, writer->count, true);
    if (element_is_varlena(writer->type))
        set_offset(writer, ++writer->count, writer->used);
    else
        memset(writer_take_slots(writer, 1), 0, writer->type->width);
}

#endif
