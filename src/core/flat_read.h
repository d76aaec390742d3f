/*
 * Reads the flat format, from memory or piece by piece. It trusts no byte: whatever would lead
 * outside the value raises SQLSTATE XX001. What an element holds is its own type's business.
 */
#ifndef EXPARRAY_FLAT_READ_H
#define EXPARRAY_FLAT_READ_H

#include "core/view.h"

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

/* Checks the header against the reader's type and size. The length word is not looked at. */
extern void flat_open(FlatReader *reader, const ExparrayFlat *header);

/* Opens a value in memory that has a full length word. */
static inline void
flat_open_image(FlatReader *reader, const ElementType *type, const void *image)
{
    reader->type = type;
    reader->image = image;
    reader->size = VARSIZE(image);
    flat_open(reader, image);
}

/* For a value in memory. */
static inline bool
flat_is_null(const FlatReader *reader, int32 index)
{
    return exparray_flat_is_null((const ExparrayFlat *)reader->image, index);
}

/* Indexes count from 0 and are in range. The results point into the bytes read. */
extern Datum flat_get(const FlatReader *reader, int32 index, bool *isnull);
extern View flat_view(const FlatReader *reader, int32 first, int32 count);

/* Frees what flat_view allocated. */
extern void flat_view_free(const View *view);

extern __attribute__((noreturn)) void flat_report_damage(const char *detail);

#endif
