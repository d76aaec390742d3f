/* Gets at a Datum in whatever form it came: expanded, flat, short, compressed or out of line. */
#ifndef EXPARRAY_FETCH_H
#define EXPARRAY_FETCH_H

#include "core/read_cache.h"
#include "core/version.h"

static inline bool
is_expanded(Datum datum)
{
    return VARATT_IS_EXTERNAL_EXPANDED(DatumGetPointer(datum));
}

/* DatumGetEOHP, inline. */
static inline Exparray *
expanded_array(Datum datum)
{
    varatt_expanded pointer;

    memcpy(&pointer, VARDATA_EXTERNAL(DatumGetPointer(datum)), sizeof(pointer));
    return (Exparray *)pointer.eohptr;
}

/* A new expanded value with the elements of one that is not expanded. */
extern Exparray *expand_flat(Datum datum, const ElementType *type);

/* Detoasts, but does not expand or flatten. The header of a flat result is not checked yet. */
extern AnyExparray *fetch_any(Datum datum);

/* All the elements, for a function that reads most of them. */
extern View fetch_view(Datum datum, const ElementType *type);

/* Reads element by element, and allocates only a detoasted copy. Lasts as a view does. */
typedef struct Reader
{
    void *copy;
    bool is_expanded;
    View view;
    FlatReader flat;
    int32 count;
    int32 lower;
} Reader;

extern void reader_open(Reader *reader, Datum datum, const ElementType *type);

/* Frees the copy: index support functions must not leak. */
extern void reader_close(Reader *reader);

/* count elements from index first, which are in range. */
extern View reader_range(const Reader *reader, int32 first, int32 count);

static inline bool
reader_has_nulls(const Reader *reader)
{
    return reader->is_expanded ? reader->view.totals.null_count > 0 : reader->flat.has_nulls;
}

/* For fixed-width elements. */
static inline const char *
reader_slots(const Reader *reader)
{
    return reader->is_expanded ? reader->view.slots
                               : reader->flat.image + reader->flat.slots_offset;
}

static inline bool
reader_is_null(const Reader *reader, int32 index)
{
    return reader->is_expanded ? view_is_null(&reader->view, index)
                               : flat_is_null(&reader->flat, index);
}

/* index counts from 0 and is in range. */
static inline Datum
reader_get(const Reader *reader, int32 index, bool *isnull)
{
    if (!reader->is_expanded)
        return flat_get(&reader->flat, index, isnull);
    *isnull = view_is_null(&reader->view, index);
    return view_value(&reader->view, index);
}

static inline NullableDatum
reader_element(const Reader *reader, int32 index)
{
    NullableDatum element;

    element.value = reader_get(reader, index, &element.isnull);
    return element;
}

/* The rest read no more of a stored value than they need. */

typedef struct Bounds
{
    int32 lower;
    int32 count;
} Bounds;

extern Bounds fetch_flat_bounds(Datum datum, const ElementType *type);
extern Datum fetch_flat_element(Datum datum, const ElementType *type, int32 subscript,
                                bool *isnull);

static inline Bounds
fetch_bounds(Datum datum, const ElementType *type)
{
    const Window *window;

    if (!is_expanded(datum))
        return fetch_flat_bounds(datum, type);
    window = &expanded_array(datum)->window;
    return (Bounds){window->lower, window->totals.count};
}

/* NULL outside the bounds. */
static inline Datum
fetch_element(Datum datum, const ElementType *type, int32 subscript, bool *isnull)
{
    Exparray *array;
    int64 index;

    if (!is_expanded(datum))
        return fetch_flat_element(datum, type, subscript, isnull);
    array = expanded_array(datum);
    index = (int64)subscript - array->window.lower;
    if (likely(index >= 0 && index < array->window.totals.count))
        return version_get(array, (int32)index, isnull);
    *isnull = true;
    return (Datum)0;
}

/* A new expanded value with count elements from index first, which are in range. */
extern Exparray *copy_range(Datum datum, const ElementType *type, int32 first, int32 count,
                            int32 lower);

#endif
