#include "postgres.h"

#include "base/copies.h"
#include "expanded/builder.h"
#include "values/fetch.h"

AnyExparray *
fetch_any(Datum datum)
{
    if (is_expanded(datum))
        return (AnyExparray *)expanded_array(datum);
    if (!VARATT_IS_EXTENDED(DatumGetPointer(datum)))
        return (AnyExparray *)DatumGetPointer(datum);
    fault_point();
    if (VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(datum)))
        return (AnyExparray *)stored_copy(datum);
    return (AnyExparray *)PG_DETOAST_DATUM(datum);
}

void
reader_open_lasting(Reader *reader, Datum datum, const ElementType *type)
{
    AnyExparray *any = fetch_any(datum);

    reader->is_expanded = VARATT_IS_EXPANDED_HEADER(any);
    if (reader->is_expanded)
    {
        reader->copy = NULL;
        reader->view = version_view((Exparray *)any);
        reader->count = reader->view.totals.count;
        reader->lower = reader->view.lower;
    }
    else
    {
        reader->copy = PointerGetDatum(any) != datum ? any : NULL;
        reader_open_image(reader, &any->flat, type);
    }
}

View
reader_range(const Reader *reader, int32 first, int32 count)
{
    return reader->is_expanded ? view_range(&reader->view, first, count)
                               : flat_view(&reader->flat, first, count);
}

View
fetch_view(Datum datum, const ElementType *type)
{
    Reader reader;

    reader_open_lasting(&reader, datum, type);
    return reader_range(&reader, 0, reader.count);
}

Exparray *
expand_flat(Datum datum, const ElementType *type)
{
    Reader reader;
    Exparray *array;

    reader_open(&reader, datum, type);
    Assert(!reader.is_expanded);
    note_copy(reader.flat.size, "It was flat, and was expanded to be edited or searched.");
    array = build_from_flat(&reader.flat, 0, reader.count, reader.lower);
    reader_close(&reader);
    return array;
}

Exparray *
expand_flat_map(Datum datum, const MapType *type)
{
    AnyExparray *image = fetch_any(datum);
    FlatMap flat;
    Exparray *map;

    flat_map_open_image(&flat, type, image);
    note_copy(VARSIZE(image), "It was flat, and was expanded to be edited or searched.");
    map = build_from_flat_map(&flat);
    if (PointerGetDatum(image) != datum)
        pfree(image);
    return map;
}

static inline void
open_flat(FlatReader *flat, Datum datum, const ElementType *type, ShortCopy *room)
{
    if (unlikely(is_stored(datum)))
        stored_open(flat, type, datum);
    else
        flat_open_image(flat, type, fetch_flat(datum, room));
}

Bounds
fetch_flat_bounds(Datum datum, const ElementType *type)
{
    const char *bytes = DatumGetPointer(datum);
    FlatReader flat;

    if (VARATT_IS_4B_U(bytes))
        flat_open_image(&flat, type, bytes);
    else if (is_stored(datum))
        stored_open_header(&flat, type, datum);
    else if (has_short_header(datum))
        flat_open_short_for_bounds(&flat, type, bytes);
    else if (is_expanded(behind_indirection(datum)))
        return fetch_bounds(behind_indirection(datum), type);
    else
        flat_open_image(&flat, type, fetch_any(datum));
    return (Bounds){flat.lower, flat.count};
}

Datum
fetch_flat_element(Datum datum, const ElementType *type, int32 subscript, bool *isnull)
{
    FlatReader flat;
    ShortCopy room;
    int64 index;
    Datum value;

    if (element_is_varlena(type) && VARATT_IS_4B_U(DatumGetPointer(datum)))
        prefetch_start(datum, 320);
    open_flat(&flat, datum, type, &room);
    index = (int64)subscript - flat.lower;
    if (index < 0 || index >= flat.count)
    {
        *isnull = true;
        return (Datum)0;
    }
    value = flat_get(&flat, (int32)index, isnull);

    /* The element must outlast the room, and the cache's bytes. */
    if (!*isnull && !type->by_value && (flat.image == room.bytes || is_stored(datum)))
        return datumCopy(value, false, type->length);
    return value;
}

Exparray *
copy_range(Datum datum, const ElementType *type, int32 first, int32 count, int32 lower)
{
    FlatReader flat;
    ShortCopy room;

    if (is_expanded(datum))
    {
        View whole = version_view(expanded_array(datum));
        View range = view_range(&whole, first, count);

        return build_copy(&range, lower);
    }
    open_flat(&flat, datum, type, &room);
    return build_from_flat(&flat, first, count, lower);
}
