/* The layout of a short value: a header of about four bytes, and its elements with no padding. */
#ifndef EXPARRAY_PACKED_SHORT_H
#define EXPARRAY_PACKED_SHORT_H

#include "packed/bytes.h"

#define SHORT_FLAGS (PACKED_SHORT | PACKED_SHORT_HAS_NULLS | PACKED_SHORT_HAS_LOWER)

/* In this file, an Input starts as the bytes after the length word. This moves it past the header.
 */
static inline Bounds
take_short_header(Input *value, const ElementType *type, bool *has_nulls)
{
    const uint8 *header = take_bytes(value, 3);
    Bounds bounds = {.lower = 1, .count = header[2]};

    require((header[1] & ~SHORT_FLAGS) == 0 && take_varint(value) == type->oid);
    *has_nulls = (header[1] & PACKED_SHORT_HAS_NULLS) != 0;
    if (unlikely(header[1] & PACKED_SHORT_HAS_LOWER))
    {
        bounds.lower = (int32)load_uint32(take_bytes(value, sizeof(int32)));
        require(bounds.count > 0 && (int64)bounds.lower + bounds.count <= PG_INT32_MAX);
    }
    return bounds;
}

/* Room for a short value in format 1. */
typedef union FlatRoom
{
    ShortCopy copy;
    char bytes[1024];
} FlatRoom;

/* In the room, if there is one and it fits. */
extern ExparrayFlat *unpack_short(Input value, const ElementType *type, FlatRoom *room);

/* Copies a first element of variable width to the room. False if there is none, or it is long. */
static inline bool
short_first(Input value, const ElementType *type, FlatRoom *room)
{
    bool has_nulls;
    Size length;

    if (take_short_header(&value, type, &has_nulls).count == 0 || has_nulls)
        return false;
    length = take_varint(&value);
    if (length > sizeof(FlatRoom) - VARHDRSZ)
        return false;
    SET_VARSIZE(room->bytes, VARHDRSZ + length);
    copy_few_bytes(room->bytes + VARHDRSZ, take_bytes(&value, length), length);
    return true;
}

/* NULL outside the bounds. One that is passed by reference is a copy. */
extern Datum short_element(Input value, const ElementType *type, int32 subscript, bool *isnull);

/* For up to SHORT_MOST_ELEMENTS. With the length word. */
extern Size short_size(const View *view);
extern void put_short(Output *output, const View *view);

#endif
