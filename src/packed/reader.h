/*
 * Reads flat format 2, from memory or piece by piece, by unpacking blocks into format 1. It trusts
 * no byte, and takes no memory for a count or a size that the blocks do not bear out.
 */
#ifndef EXPARRAY_PACKED_READER_H
#define EXPARRAY_PACKED_READER_H

#include "packed/short.h"

/* For the bytes after the length word. */
static inline bool
starts_packed(const void *bytes, Size size)
{
    return size > 0 && *(const uint8 *)bytes == PACKED_VERSION;
}

/* For those of a packed value. */
static inline bool
starts_short(const void *bytes, Size size)
{
    return size > 1 && (((const uint8 *)bytes)[1] & PACKED_SHORT) != 0;
}

typedef struct PackedReader
{
    const ElementType *type;
    const char
        *bytes; /* after the length word, and not aligned; or NULL if they have to be fetched */
    FlatFetch fetch;
    void *source;
    Size size; /* with a length word of four bytes */

    /* Set by packed_open. A short value counts as one block. */
    Bounds bounds;
    int32 block_count;
    bool is_short;
    bool is_uneven;
    bool has_sizes;
    bool has_dictionary;
    bool has_summary;
    Size directory_offset;
    Size blocks_offset;
    Size end_offset;

    /* All the entries of its dictionary, if the caller has kept them from an earlier read. */
    const ExparrayFlat *entries;
} PackedReader;

extern void packed_open(PackedReader *reader);

/* For a varlena that is neither compressed nor out of line. */
static inline void
packed_open_image(PackedReader *reader, const ElementType *type, const void *image)
{
    *reader = (PackedReader){
        .type = type, .bytes = VARDATA_ANY(image), .size = VARSIZE_ANY_EXHDR(image) + VARHDRSZ};
    packed_open(reader);
}

/*
 * A value with a dictionary is two series of blocks, each of which reads as a value does. The
 * indexes have the value's bounds, and the entries start at 0.
 */
typedef struct PackedParts
{
    PackedReader indexes;
    PackedReader entries;
} PackedParts;

extern PackedParts packed_parts(const PackedReader *reader);

/* Given the unpacked block of indexes that has a subscript: its entry's, or -1 for a NULL. */
extern int32 packed_entry_at(const PackedParts *parts, const FlatReader *indexes, int32 subscript);

/* What a value says of itself, given the bytes after its length word. */
extern Oid packed_element_type(Input value);

/* The block of an index that is in range. */
extern int32 packed_block_of(const PackedReader *reader, int32 index);

/* A block of a value that is not short, and has no dictionary. */
typedef struct PackedBlock
{
    Input bytes;
    int32 first;
    int32 count;
} PackedBlock;

extern PackedBlock packed_block(const PackedReader *reader, int32 number);

/* A new value in format 1 with the elements of some blocks, each at its own subscript. */
extern ExparrayFlat *packed_unpack(const PackedReader *reader, int32 first, int32 count);

/* The same for at least count elements from index *first, which becomes an index of the result. */
extern ExparrayFlat *packed_unpack_range(const PackedReader *reader, int32 *first, int32 count);

#endif
