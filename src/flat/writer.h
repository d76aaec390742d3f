/* Writes the flat format. The bytes depend on the elements and the lower bound alone. */
#ifndef EXPARRAY_FLAT_WRITER_H
#define EXPARRAY_FLAT_WRITER_H

#include "flat/reader.h"

/* size is what flat_size gives. */
extern void flat_write(const View *view, int32 lower, void *target, Size size);

extern ExparrayFlat *flat_from_view(const View *view);
extern ExparrayFlat *flat_empty(const ElementType *type);

static inline char *
flat_slot_to_overwrite(const FlatReader *reader, int32 index)
{
    return unconstify(char *, reader->image) + reader->slots_offset +
           (Size)index * reader->type->width;
}

extern bool flat_overwrite_null(const FlatReader *reader, int32 index, Datum value, bool isnull);

/*
 * Overwrites an element of fixed width in a value that is open in memory. Returns false, having
 * done nothing, if the value would gain its first NULL, or might lose its last.
 */
static inline bool
flat_overwrite(const FlatReader *reader, int32 index, Datum value, bool isnull)
{
    char *slot = flat_slot_to_overwrite(reader, index);

    if (unlikely(isnull || (reader->has_nulls && flat_is_null(reader, index))))
        return flat_overwrite_null(reader, index, value, isnull);
    if (reader->type->by_value || DatumGetPointer(value) != slot)
        slot_store(reader->type, slot, value);
    return true;
}

/* The same for an element of variable width, not NULL and not toasted, if it takes as much room. */
static inline bool
flat_overwrite_payload(const FlatReader *reader, int32 index, Datum value)
{
    const ElementType *type = reader->type;
    bool was_null;
    Datum old = flat_get(reader, index, &was_null);

    if (was_null || element_payload_size(type, old) != element_payload_size(type, value))
        return false;
    if (old != value)
        payload_write(type, DatumGetPointer(old), value);
    return true;
}

/*
 * A copy of a value with such an element in place of one of any length. Returns NULL if the old
 * element is NULL, or if the offsets have more than one anchor.
 */
extern ExparrayFlat *flat_with_payload(const FlatReader *reader, int32 index, Datum value);

/* A range of a value in memory; or, without a reader, one element that is not toasted. */
typedef struct FlatPart
{
    const FlatReader *reader;
    int32 first;
    int32 count;
    NullableDatum element;
} FlatPart;

static inline FlatPart
part_of_element(NullableDatum element)
{
    return (FlatPart){.count = 1, .element = element};
}

static inline FlatPart
part_of_range(const FlatReader *reader, int32 first, int32 count)
{
    return (FlatPart){.reader = reader, .first = first, .count = count};
}

static inline FlatPart
part_of_all(const FlatReader *reader)
{
    return part_of_range(reader, 0, reader->count);
}

#define MOST_FLAT_PARTS 3

/* Makes a value from parts of others, in one allocation and without expanding them. */
extern ExparrayFlat *flat_join(const ElementType *type, const FlatPart *parts, int count,
                               int32 lower);

#endif
