/* Gets at a Datum in whatever form it came: expanded, flat, short, compressed or out of line. */
#ifndef EXPARRAY_FETCH_H
#define EXPARRAY_FETCH_H

#include "access/detoast.h"

#include "cache/read_cache.h"
#include "expanded/version.h"
#include "packed/block_map.h"
#include "packed/summary.h"

/*
 * A cursor's parameter may be an indirect pointer to an expanded value; see planner/cursors.c.
 * Every function reads that rightly, by a copy. Those that must not copy look through it with this.
 */
static inline Datum
behind_indirection(Datum datum)
{
    varatt_indirect pointer;

    if (likely(!VARATT_IS_EXTERNAL_INDIRECT(DatumGetPointer(datum))))
        return datum;
    memcpy(&pointer, VARDATA_EXTERNAL(DatumGetPointer(datum)), sizeof(pointer));
    return VARATT_IS_EXTERNAL_EXPANDED_RO(pointer.pointer) ? PointerGetDatum(pointer.pointer)
                                                           : datum;
}

/* The size that it has when it is flat and not compressed, without fetching or unpacking it. */
static inline Size
whole_size(Datum datum)
{
    return is_expanded(datum) ? version_flat_size(expanded_array(datum))
                              : toast_raw_datum_size(datum);
}

/* A new expanded value with the elements of one that is not expanded. A packed one stays packed. */
extern Exparray *expand_flat(Datum datum, const ElementType *type);
extern Exparray *expand_flat_map(Datum datum, const MapType *type);

/* Detoasts, but does not expand or flatten. The header of a flat result is not checked yet. */
extern void *fetch_detoasted(Datum datum);

/* The same for a value that is not expanded. A short one takes no allocation. */
static inline const void *
fetch_image(Datum datum, ShortCopy *room)
{
    if (VARATT_IS_4B_U(DatumGetPointer(datum)))
        return DatumGetPointer(datum);
    if (has_short_header(datum))
        return DatumGetPointer(with_full_header(datum, room));
    return fetch_detoasted(datum);
}

/* Whether the bytes are here as they are: not compressed, out of line or expanded. */
static inline bool
is_plain(Datum datum)
{
    return VARATT_IS_4B_U(DatumGetPointer(datum)) || has_short_header(datum);
}

/* The next three are for a plain value. */
static inline Input
bytes_of_plain(Datum datum)
{
    return input_of(VARDATA_ANY(DatumGetPointer(datum)), VARSIZE_ANY_EXHDR(DatumGetPointer(datum)));
}

static inline bool
is_packed(Datum datum)
{
    Input bytes = bytes_of_plain(datum);

    return starts_packed(bytes.next, bytes.end - bytes.next);
}

/* Such a value may hold any number of elements, however short it is. */
static inline bool
is_in_blocks(Datum datum)
{
    Input bytes = bytes_of_plain(datum);

    return is_packed(datum) && !starts_short(bytes.next, bytes.end - bytes.next);
}

/* The same for a map, in any form. */
static inline bool
is_map_in_blocks(Datum datum)
{
    return is_plain(datum) && map_form(bytes_of_plain(datum)) == MAP_FORM_BLOCKS;
}

/* As fetch_detoasted for an exparray, of which a flat one comes in format 1. */
extern AnyExparray *fetch_any(Datum datum, const ElementType *type);

/* The same for one that is not expanded. A short one takes no allocation. */
static inline const ExparrayFlat *
fetch_flat(Datum datum, const ElementType *type, FlatRoom *room)
{
    if (unlikely(!is_plain(datum) || is_in_blocks(datum)))
        return &fetch_any(datum, type)->flat;
    if (is_packed(datum))
        return unpack_short(bytes_of_plain(datum), type, room);
    return fetch_image(datum, &room->copy);
}

/* All the elements, for a function that reads most of them. */
extern View fetch_view(Datum datum, const ElementType *type);

/*
 * Reads element by element, and allocates only a detoasted copy. It lasts as a view does, and what
 * it gives lasts no longer than the reader itself.
 */
typedef struct Reader
{
    void *copy;
    bool is_expanded;
    View view;
    FlatReader flat;
    int32 count;
    int32 lower;
    FlatRoom room;
} Reader;

static pg_attribute_always_inline void
reader_open_image(Reader *reader, const ExparrayFlat *image, const ElementType *type)
{
    reader->is_expanded = false;
    flat_open_image(&reader->flat, type, image);
    reader->count = reader->flat.count;
    reader->lower = reader->flat.lower;
}

static inline void
reader_open_view(Reader *reader, View view)
{
    reader->copy = NULL;
    reader->is_expanded = true;
    reader->view = view;
    reader->count = view.totals.count;
    reader->lower = view.lower;
}

/* What this reader gives outlasts it, if it is not closed. */
extern void reader_open_lasting(Reader *reader, Datum datum, const ElementType *type);

/*
 * A value in a row is seldom in the processor's cache, and its header, offsets and payload would
 * miss one after the other. A prefetch past the value's end does no harm.
 */
static inline void
prefetch_start(Datum datum, Size size)
{
    for (Datum offset = 64; offset < size; offset += 64)
        __builtin_prefetch(DatumGetPointer(datum + offset));
}

/*
 * A scan waits longest for the start of each row, and the rows of a page lie in descending order.
 * So this asks for what lies a few rows on, if the value is in a row at all.
 */
static inline void
prefetch_later_rows(Datum datum)
{
    for (Datum offset = 1024; offset < 1024 + 256; offset += 64)
        __builtin_prefetch(DatumGetPointer(datum - offset));
}

extern void reader_open_unpacking(Reader *reader, Datum datum, const ElementType *type);

/* For a caller that may well read no more than the first element. */
static pg_attribute_always_inline void
reader_open_front(Reader *reader, Datum datum, const ElementType *type)
{
    if (likely(is_plain(datum) && !is_packed(datum)))
    {
        reader->copy = NULL;
        reader_open_image(reader, fetch_image(datum, &reader->room.copy), type);
    }
    else
        reader_open_unpacking(reader, datum, type);
}

static inline void
reader_open(Reader *reader, Datum datum, const ElementType *type)
{
    if (is_plain(datum))
    {
        prefetch_start(datum, 512);
        prefetch_later_rows(datum);
    }
    reader_open_front(reader, datum, type);
}

/* Frees the copy: index support functions must not leak. */
static inline void
reader_close(Reader *reader)
{
    if (reader->copy != NULL)
        pfree(reader->copy);
}

/* count elements from index first, which are in range. */
extern View reader_range(const Reader *reader, int32 first, int32 count);

/* Frees what reader_range allocated for fixed-width elements. */
static inline void
reader_free_range(const Reader *reader, const View *range)
{
    if (!reader->is_expanded && range->nulls != NULL)
        pfree(unconstify(bool *, range->nulls));
}

static inline bool
reader_has_nulls(const Reader *reader)
{
    return reader->is_expanded ? reader->view.totals.null_count > 0 : reader->flat.has_nulls;
}

/* For fixed-width elements. */
static inline const char *
reader_slots(const Reader *reader)
{
    return reader->is_expanded ? reader->view.slots : flat_slots(&reader->flat, 0, reader->count);
}

static inline bool
reader_is_null(const Reader *reader, int32 index)
{
    return reader->is_expanded ? view_is_null(&reader->view, index)
                               : flat_is_null(&reader->flat, index);
}

/* index counts from 0 and is in range. */
static pg_attribute_always_inline Datum
reader_get(const Reader *reader, int32 index, bool *isnull)
{
    if (!reader->is_expanded)
        return flat_get(&reader->flat, index, isnull);
    *isnull = view_is_null(&reader->view, index);
    return view_value(&reader->view, index);
}

static pg_attribute_always_inline NullableDatum
reader_element(const Reader *reader, int32 index)
{
    NullableDatum element;

    element.value = reader_get(reader, index, &element.isnull);
    return element;
}

/* The rest read no more of a stored value than they need. */

extern Bounds fetch_flat_bounds(Datum datum, const ElementType *type);
extern bool fetch_flat_summary(Datum datum, const ElementType *type, Summary *summary);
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

/* Returns false if the value has none. */
static inline bool
fetch_summary(Datum datum, const ElementType *type, Summary *summary)
{
    return (is_plain(datum) ? is_in_blocks(datum) : is_stored(datum)) &&
           fetch_flat_summary(datum, type, summary);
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
