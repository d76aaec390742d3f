/*
 * Reads values that are out of line or compressed: by slices at first, and from a cached copy once
 * the slices of one value have cost as much as fetching all of it. The blocks of a packed value are
 * kept as they are unpacked.
 *
 * The cache knows an out-of-line value by its TOAST pointer, and an inline one by its compressed
 * bytes. Neither can come to mean another value while a statement runs, unless the TOAST table is
 * replaced. The first read after that, or in another statement, empties the cache, and so does the
 * end of the transaction.
 */
#ifndef EXPARRAY_READ_CACHE_H
#define EXPARRAY_READ_CACHE_H

#include "packed/reader.h"

/* exparray.read_cache_size, in kB. */
extern int read_cache_size;

static inline bool
is_stored(Datum datum)
{
    const char *pointer = DatumGetPointer(datum);

    return VARATT_IS_EXTERNAL_ONDISK(pointer) || VARATT_IS_COMPRESSED(pointer);
}

/* What these open lasts until the next call of a function here. */

/*
 * Opens a value in format 1 that has the element, if the stored one does: that, or a block of it.
 * Returns the element's subscript there, which differs for an entry of a dictionary.
 */
extern int32 stored_open_at(FlatReader *reader, const ElementType *type, Datum datum,
                            int32 subscript);

/* The same for count elements from index *first, which becomes an index of what is opened. */
extern void stored_open_range(FlatReader *reader, const ElementType *type, Datum datum,
                              int32 *first, int32 count);

extern Bounds stored_bounds(const ElementType *type, Datum datum);
extern bool stored_is_packed(Datum datum);

/* The bytes from the length word to an offset. They are not cached, and the caller frees them. */
extern const char *stored_front(Datum datum, Size end);

/* For values of any format: all of one if the cache has it, or else NULL. It lasts as above. */
extern const char *stored_image(Datum datum);

/* A FlatFetch whose source is a stored value. What it returns is a copy. */
extern const char *stored_fetch_copy(void *datum, Size offset, Size length);

/* The same, into the caller's memory. */
extern void stored_fetch_into(Datum datum, Size offset, Size length, void *target);

/* A palloc'd copy of a whole out-of-line value. */
extern ExparrayFlat *stored_copy(Datum datum);

/* Whether an out-of-line value would fit, but other values have taken all the entries. */
extern bool stored_is_left_out(Datum datum);

/*
 * A place beside a cached value for an expanded copy; call/repeated_reads.h decides when it gets
 * one. A packed value in memory can have a place too, and is known by its bytes.
 */
typedef struct StoredTwin
{
    struct Exparray *array;
    double waste; /* as repeated_reads.h counts it */
    Size copied;  /* bytes of long elements that reads have copied out, and that waste lacks */
} StoredTwin;

/* For a stored or packed value. Comparing the bytes of one that no row could hold takes too long.
 */
static inline bool
is_recognisable(Datum datum)
{
    return is_stored(datum) || VARSIZE_ANY(DatumGetPointer(datum)) <= BLCKSZ;
}

/* It lasts until the next call of a function here. NULL if the value is too large for the cache. */
extern StoredTwin *stored_twin(Datum datum);

/* The same, but also NULL if the value has no entry yet. */
extern StoredTwin *stored_twin_if_known(Datum datum);

/* The cache takes over the twin. */
extern void stored_keep_twin(Datum datum, struct Exparray *twin);

/* A row has got a twin of this size, perhaps within one of the cache's. The entry in use stays. */
extern void stored_note_growth(Size size);

/* Copying an element of up to this size takes no longer than reading it from a twin does. */
#define LONGEST_FREELY_COPIED 2048

/* For a read that has had to copy an element, such as a row, out of a stored or packed value. */
static inline void
stored_note_copy(Datum datum, const ElementType *type, Datum element)
{
    StoredTwin *place;

    if (element_is_varlena(type) &&
        unlikely(VARSIZE(DatumGetPointer(element)) > LONGEST_FREELY_COPIED) &&
        is_recognisable(datum) && (place = stored_twin(datum)) != NULL)
        place->copied += VARSIZE(DatumGetPointer(element));
}

#endif
