/*
 * Reads the flat format, from memory or piece by piece. It trusts no byte: whatever would lead
 * outside the value raises SQLSTATE XX001. What an element holds is its own type's business.
 */
#ifndef EXPARRAY_FLAT_READER_H
#define EXPARRAY_FLAT_READER_H

#include "flat/limits.h"

/*
 * Returns bytes of a value, which lie within it and past its length word. They are aligned at
 * least as well as the offset is.
 */
typedef const char *(*FlatFetch)(void *source, Size offset, Size length);

typedef struct FlatReader
{
    const ElementType *type;
    const char *image; /* the whole value, or NULL if it has to be fetched */
    FlatFetch fetch;
    void *source;
    Size size;

    /* Set by flat_open. */
    int32 count;
    int32 lower;
    bool has_nulls;
    Size slots_offset;
    Size payload_offset;
} FlatReader;

extern __attribute__((noreturn)) void flat_report_damage(const char *detail);
extern __attribute__((noreturn)) void flat_refuse_header(const FlatReader *reader,
                                                         const ExparrayFlat *header);

/* Checks the header against the reader's type and size. The length word is not looked at. */
static inline void
flat_open(FlatReader *reader, const ExparrayFlat *header)
{
    const ElementType *type = reader->type;

    if (unlikely(reader->size < sizeof(ExparrayFlat) ||
                 header->version != EXPARRAY_FORMAT_VERSION ||
                 ((header->flags & ~EXPARRAY_HAS_NULLS) | header->padding) != 0 ||
                 header->element_type != type->oid || header->element_length != type->length ||
                 (uint32)header->count > EXPARRAY_MAX_COUNT ||
                 (int64)header->lower + header->count > PG_INT32_MAX ||
                 (header->count == 0 && header->lower != 1)))
        flat_refuse_header(reader, header);

    reader->count = header->count;
    reader->lower = header->lower;
    reader->has_nulls = header->flags != 0;
    reader->slots_offset = exparray_slots_offset(reader->count, reader->has_nulls);
    reader->payload_offset = exparray_payload_offset(reader->count, reader->has_nulls);
    if (unlikely(element_is_varlena(type)
                     ? reader->size < reader->payload_offset
                     : reader->size != reader->slots_offset + (Size)reader->count * type->width))
        flat_report_damage("Its length does not match its number of elements.");
}

/* Opens a value in memory that has a full length word. */
static inline void
flat_open_image(FlatReader *reader, const ElementType *type, const void *image)
{
    reader->type = type;
    reader->image = image;
    reader->size = VARSIZE(image);
    flat_open(reader, image);
}

/* Opens a value of reader->size bytes, given as many of a header's as it has after its length word.
 */
static inline void
flat_open_front(FlatReader *reader, const char *front)
{
    ExparrayFlat header;

    if (unlikely(reader->size < sizeof(header)))
        flat_report_damage("It is shorter than a header.");
    memcpy((char *)&header + VARHDRSZ, front, sizeof(header) - VARHDRSZ);
    flat_open(reader, &header);
}

/* What a value in memory says of itself. Only for one that has been opened, or that we wrote. */
static inline Oid
flat_element_type(const ExparrayFlat *flat)
{
    return flat->element_type;
}

static inline Bounds
flat_bounds(const ExparrayFlat *flat)
{
    return (Bounds){flat->lower, flat->count};
}

/* For a value in memory. */
static inline bool
flat_is_null(const FlatReader *reader, int32 index)
{
    return exparray_flat_is_null((const ExparrayFlat *)reader->image, index);
}

static inline const char *
flat_bytes(const FlatReader *reader, Size offset, Size length)
{
    Assert(offset + length <= reader->size);
    if (reader->image != NULL)
        return reader->image + offset;
    return length > 0 ? reader->fetch(reader->source, offset, length) : "";
}

/* The slots of a run of fixed-width elements. Those of NULLs are zero. */
static inline const char *
flat_slots(const FlatReader *reader, int32 first, int32 count)
{
    Size width = reader->type->width;

    return flat_bytes(reader, reader->slots_offset + first * width, count * width);
}

/* The bytes of a run of variable-width elements. */
typedef struct FlatPayload
{
    const uint32 *table; /* from the last anchor at or before the run */
    uint32 skipped;      /* entries between that anchor and the run */
    uint64 begin;
    uint64 end;
    const char *bytes;
} FlatPayload;

/* Checks the two ends of the run, but not the offsets between them. */
static pg_attribute_always_inline FlatPayload
flat_payload(const FlatReader *reader, uint32 first, uint32 count)
{
    Size total = reader->size - reader->payload_offset;
    FlatPayload run = {.skipped = first % EXPARRAY_OFFSET_STRIDE};

    run.table = (const uint32 *)flat_bytes(
        reader, reader->slots_offset + (first - run.skipped) * sizeof(uint32),
        (run.skipped + count + 1) * sizeof(uint32));
    run.begin = exparray_offset(run.table, run.skipped);
    run.end = exparray_offset(run.table, run.skipped + count);
    if (run.begin > run.end || run.end > total ||
        run.begin != element_align(reader->type, run.begin) || (first == 0 && run.begin != 0) ||
        (first + count == reader->count && run.end != total))
        flat_report_damage("An offset is out of place.");
    run.bytes = flat_bytes(reader, reader->payload_offset + run.begin, run.end - run.begin);
    return run;
}

/* Where an element of the run ends, which is not checked yet. */
static inline uint64
payload_end(const FlatPayload *run, uint32 index)
{
    return exparray_offset(run->table, run->skipped + index + 1);
}

/* Of all the elements of variable width, with their length words and padding. */
static inline Size
flat_payload_size(const FlatReader *reader)
{
    return reader->size - reader->payload_offset;
}

static inline Datum
checked_varlena(const ElementType *type, const char *bytes, Size size)
{
    if (size < VARHDRSZ || !VARATT_IS_4B_U(bytes) || VARSIZE(bytes) < VARHDRSZ ||
        element_payload_size(type, PointerGetDatum(bytes)) != size)
        flat_report_damage("An element's length does not match its offsets.");
    return PointerGetDatum(bytes);
}

extern Datum flat_get_slowly(const FlatReader *reader, int32 index, bool *isnull);

/* Indexes count from 0 and are in range. The results point into the bytes read. */
static pg_attribute_always_inline Datum
flat_get(const FlatReader *reader, int32 index, bool *isnull)
{
    const ElementType *type = reader->type;
    const char *slots;
    uint64 begin;
    uint64 end;

    if (unlikely(reader->image == NULL))
        return flat_get_slowly(reader, index, isnull);
    *isnull = reader->has_nulls && flat_is_null(reader, index);
    slots = reader->image + reader->slots_offset;
    if (!element_is_varlena(type))
        return *isnull ? (Datum)0 : slot_load(type, slots + (Size)index * type->width);

    /* Anything amiss takes the slow way, which says what. */
    begin = reader->payload_offset + exparray_offset((const uint32 *)slots, index);
    end = reader->payload_offset + exparray_offset((const uint32 *)slots, index + 1);
    if (unlikely((*isnull ? begin != end : begin >= end) || end > reader->size ||
                 (begin & (type->alignment - 1)) != 0 ||
                 (index == 0 && begin != reader->payload_offset) ||
                 (index + 1 == reader->count && end != reader->size)))
        return flat_get_slowly(reader, index, isnull);
    return *isnull ? (Datum)0 : checked_varlena(type, reader->image + begin, end - begin);
}

extern View flat_view(const FlatReader *reader, int32 first, int32 count);

/* Looks for damage in a range, for a caller that only copies it. */
extern void flat_check(const FlatReader *reader, int32 first, int32 count);

/* As flat_view, but the slots of variable-width elements go in room that the caller has. */
extern View flat_view_into(const FlatReader *reader, int32 first, int32 count, Datum *values);

#endif
