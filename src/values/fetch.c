#include "postgres.h"

#include "base/copies.h"
#include "cache/recent_blocks.h"
#include "expanded/builder.h"
#include "values/fetch.h"

void *
fetch_detoasted(Datum datum)
{
    if (is_expanded(datum))
        return expanded_array(datum);
    if (!VARATT_IS_EXTENDED(DatumGetPointer(datum)))
        return DatumGetPointer(datum);
    fault_point();
    if (VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(datum)))
        return stored_copy(datum);
    return PG_DETOAST_DATUM(datum);
}

/* For a value that is not expanded. */
static ExparrayFlat *
fetch_unpacked(Datum datum, const ElementType *type, bool *was_packed)
{
    void *image =
        is_plain(datum) && is_packed(datum) ? DatumGetPointer(datum) : fetch_detoasted(datum);
    PackedReader packed;
    ExparrayFlat *flat;

    *was_packed = is_packed(PointerGetDatum(image));
    if (!*was_packed)
        return image;
    packed_open_image(&packed, type, image);
    flat = packed_unpack(&packed, 0, packed.block_count);
    if (PointerGetDatum(image) != datum)
        pfree(image);
    return flat;
}

AnyExparray *
fetch_any(Datum datum, const ElementType *type)
{
    if (is_expanded(datum))
        return (AnyExparray *)expanded_array(datum);
    return (AnyExparray *)fetch_unpacked(datum, type, &(bool){false});
}

void
reader_open_lasting(Reader *reader, Datum datum, const ElementType *type)
{
    AnyExparray *any = fetch_any(datum, type);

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

void
reader_open_unpacking(Reader *reader, Datum datum, const ElementType *type)
{
    const ExparrayFlat *image;

    if (!is_plain(datum) || is_in_blocks(datum))
    {
        reader_open_lasting(reader, datum, type);
        return;
    }
    image = unpack_short(bytes_of_plain(datum), type, &reader->room);
    reader->copy = (const void *)image == &reader->room ? NULL : unconstify(ExparrayFlat *, image);
    reader_open_image(reader, image, type);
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
    bool was_packed = is_plain(datum) && is_packed(datum);
    Reader reader;
    Exparray *array;

    Assert(!is_expanded(datum));
    if (is_plain(datum))
        reader_open(&reader, datum, type);
    else
        reader_open_image(&reader, reader.copy = fetch_unpacked(datum, type, &was_packed), type);
    Assert(!reader.is_expanded);
    note_copy(reader.flat.size, "It was flat, and was expanded to be edited or searched.");
    array = build_from_flat(&reader.flat, 0, reader.count, reader.lower);
    array->is_packed = was_packed;
    reader_close(&reader);
    return array;
}

Exparray *
expand_flat_map(Datum datum, const MapType *type)
{
    void *image = fetch_detoasted(datum);
    FlatMap flat;
    bool was_packed = map_open_unpacked(&flat, type, image);
    Exparray *map;

    note_copy(was_packed ? flat.keys.reader.size + flat.values.reader.size : VARSIZE(image),
              "It was flat, and was expanded to be edited or searched.");
    map = build_from_flat_map(&flat);
    map->is_packed = was_packed;
    if (was_packed)
        map_free_unpacked(&flat);
    if (PointerGetDatum(image) != datum)
        pfree(image);
    return map;
}

static pg_noinline Bounds
bounds_of_packed(Datum datum, const ElementType *type)
{
    PackedReader packed;

    packed_open_image(&packed, type, DatumGetPointer(datum));
    return packed.bounds;
}

Bounds
fetch_flat_bounds(Datum datum, const ElementType *type)
{
    FlatReader flat;
    Input bytes;

    if (unlikely(!is_plain(datum)))
    {
        if (is_stored(datum))
            return stored_bounds(type, datum);
        datum = behind_indirection(datum);
        return fetch_bounds(is_expanded(datum) ? datum : PointerGetDatum(fetch_detoasted(datum)),
                            type);
    }
    prefetch_later_rows(datum);
    bytes = bytes_of_plain(datum);
    if (is_packed(datum))
        return is_in_blocks(datum) ? bounds_of_packed(datum, type)
                                   : take_short_header(&bytes, type, &(bool){false});
    flat.type = type;
    flat.size = VARHDRSZ + (bytes.end - bytes.next);
    flat_open_front(&flat, (const char *)bytes.next);
    return (Bounds){flat.lower, flat.count};
}

bool
fetch_flat_summary(Datum datum, const ElementType *type, Summary *summary)
{
    PackedReader packed;
    Size size = toast_raw_datum_size(datum);

    if (!may_have_summary(type, size))
        return false;
    packed = (PackedReader){.type = type,
                            .bytes = is_stored(datum) ? stored_front(datum, SUMMARY_END)
                                                      : VARDATA_ANY(DatumGetPointer(datum)),
                            .size = size};
    if (starts_packed(packed.bytes, size - VARHDRSZ))
        packed_open(&packed);
    if (packed.has_summary)
        *summary = take_summary(&packed);
    if (is_stored(datum))
        pfree(unconstify(char *, packed.bytes));
    return packed.has_summary;
}

static void
open_recent_block_at(FlatReader *flat, const PackedReader *packed, int32 subscript)
{
    open_recent_block(flat, packed, subscript - packed->bounds.lower);
    require(subscript >= flat->lower && subscript - flat->lower < flat->count);
}

/* As stored_open_at. */
static pg_noinline int32
open_block_at(FlatReader *flat, Datum datum, const ElementType *type, int32 subscript)
{
    PackedReader packed;
    PackedParts parts;
    FlatReader indexes;
    int64 index;

    packed_open_image(&packed, type, DatumGetPointer(datum));
    index = (int64)subscript - packed.bounds.lower;
    *flat = (FlatReader){.type = type};
    if (index < 0 || index >= packed.bounds.count)
        return subscript;
    if (!packed.has_dictionary)
    {
        open_recent_block_at(flat, &packed, subscript);
        return subscript;
    }
    parts = packed_parts(&packed);
    open_recent_block_at(&indexes, &parts.indexes, subscript);
    subscript = packed_entry_at(&parts, &indexes, subscript);
    if (subscript >= 0)
        open_recent_block_at(flat, &parts.entries, subscript);
    return subscript;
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
    if (is_plain(datum))
        prefetch_later_rows(datum);
    if (unlikely(is_stored(datum)))
        subscript = stored_open_at(&flat, type, datum, subscript);
    else if (unlikely(!is_plain(datum)))
        flat_open_image(&flat, type, fetch_any(datum, type));
    else if (!is_packed(datum))
        flat_open_image(&flat, type, fetch_image(datum, &room));
    else if (is_in_blocks(datum))
        subscript = open_block_at(&flat, datum, type, subscript);
    else
        return short_element(bytes_of_plain(datum), type, subscript, isnull);

    index = (int64)subscript - flat.lower;
    if (index < 0 || index >= flat.count)
    {
        *isnull = true;
        return (Datum)0;
    }
    value = flat_get(&flat, (int32)index, isnull);

    /* The element must outlast the room, and the caches' bytes. */
    if (*isnull || type->by_value || PointerGetDatum(flat.image) == datum)
        return value;
    value = datumCopy(value, false, type->length);
    if (is_stored(datum) || (is_plain(datum) && is_in_blocks(datum)))
        stored_note_copy(datum, type, value);
    return value;
}

Exparray *
copy_range(Datum datum, const ElementType *type, int32 first, int32 count, int32 lower)
{
    FlatReader flat;
    PackedReader packed;
    FlatRoom room;

    if (is_expanded(datum))
    {
        View range = version_view_range(expanded_array(datum), first, count);

        return build_copy(&range, lower);
    }
    if (is_stored(datum))
        stored_open_range(&flat, type, datum, &first, count);
    else if (is_plain(datum) && is_in_blocks(datum))
    {
        packed_open_image(&packed, type, DatumGetPointer(datum));
        flat_open_image(&flat, type, packed_unpack_range(&packed, &first, count));
    }
    else
        flat_open_image(&flat, type, fetch_flat(datum, type, &room));
    return build_from_flat(&flat, first, count, lower);
}
