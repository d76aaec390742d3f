#include "postgres.h"

#include "access/toast_internals.h"
#include "common/pg_lzcompress.h"
#include "utils/array.h"

#include "flat/writer.h"
#include "packed/blocks_writer.h"
#include "packed/map_writer.h"
#include "packed/writer.h"
#include "storing/form.h"
#include "values/fetch.h"
#include "values/server_array.h"

/* Before the server compresses it. It has no offsets, and no slot for a NULL. */
static Size
builtin_size(const View *view)
{
    const Totals *totals = &view->totals;
    Size header =
        totals->null_count > 0 ? ARR_OVERHEAD_WITHNULLS(1, totals->count) : ARR_OVERHEAD_NONULLS(1);

    if (element_is_varlena(&view->type))
        return header + totals->payload;
    return header + (Size)(totals->count - totals->null_count) * view->type.width;
}

/*
 * Packing pays if it saves a fifth, which is less than the server asks of pglz; or if the value
 * would otherwise be larger than a built-in array.
 */
static Size
most_that_pays(const View *view)
{
    Size plain = flat_size(&view->type, &view->totals);
    Size builtin = builtin_size(view);

    return builtin < plain ? Max(builtin, plain - plain / 5) : plain - plain / 5;
}

/* pglz describes at most 273 bytes in three, and a bit. */
#define BEST_PGLZ_RATIO 87

/* Reading one element decompresses all that comes before it, and pglz ignores a cancel. */
#define LONGEST_COMPRESSED ((Size)512 * 1024)

/*
 * A block knows nothing of the others, so a few long runs, a short cycle or NULLs with little
 * between them can take more space in blocks than in a built-in array with pglz. Such a value is
 * compressed here, since the server compresses neither these types nor a short row. Reading it is
 * slower, so it has to lose a fifth, unless it is tiny and the built-in has two bytes or less
 * for many of its elements.
 */
static void *
compressed_if_repetitive(void *packed, const View *view)
{
    Size size = VARSIZE(packed) - VARHDRSZ;
    Size builtin = builtin_size(view);
    Size tiny =
        Max((Size)view->totals.count / BLOCK_ELEMENTS * TINY_BLOCK, 2 * builtin / BEST_PGLZ_RATIO);
    bool is_builtin_slight = view->totals.null_count > 0 || view->type.width <= sizeof(int16);
    struct varlena *compressed;
    int32 length;

    if (size <= builtin / BEST_PGLZ_RATIO || size > Min(2 * tiny, LONGEST_COMPRESSED) ||
        view->totals.count <= BLOCK_ELEMENTS)
        return packed;
    compressed = allocate(VARHDRSZ_COMPRESSED + PGLZ_MAX_OUTPUT(size));
    length = pglz_compress(VARDATA(packed), (int32)size, (char *)compressed + VARHDRSZ_COMPRESSED,
                           PGLZ_strategy_always);
    if (length < 0 || VARHDRSZ_COMPRESSED + length >
                          VARSIZE(packed) - size / (size <= tiny && is_builtin_slight ? 16 : 5))
    {
        pfree(compressed);
        return packed;
    }
    SET_VARSIZE_COMPRESSED(compressed, VARHDRSZ_COMPRESSED + length);
    TOAST_COMPRESS_SET_SIZE_AND_COMPRESS_METHOD(compressed, size, TOAST_PGLZ_COMPRESSION_ID);
    pfree(packed);
    return compressed;
}

static bool
is_compressed_and_packed(Datum value)
{
    return is_stored(value) &&
           toast_get_compression_id((struct varlena *)DatumGetPointer(value)) !=
               TOAST_INVALID_COMPRESSION_ID &&
           stored_is_packed(value);
}

static Datum
array_to_store(Datum value, const ElementType *type, int32 modifier)
{
    Datum image;
    View view;
    void *packed;

    if (modifier == MODIFIER_NONE && is_plain(value) &&
        !may_change_form(false, VARSIZE_ANY(DatumGetPointer(value))))
        return value;
    if (modifier != MODIFIER_PLAIN && is_compressed_and_packed(value))
        return VARATT_IS_EXTERNAL(DatumGetPointer(value))
                   ? PointerGetDatum(
                         detoast_external_attr((struct varlena *)DatumGetPointer(value)))
                   : value;
    image = is_plain(value) || is_expanded(value) ? value : PointerGetDatum(fetch_detoasted(value));
    if (!is_expanded(image) &&
        (is_packed(image) ? modifier != MODIFIER_PLAIN : modifier == MODIFIER_PLAIN))
        return image;

    view = fetch_view(image, type);
    if (modifier == MODIFIER_PACKED)
        return PointerGetDatum(pack_array(&view));
    if (modifier == MODIFIER_NONE && may_change_form(false, flat_size(type, &view.totals)) &&
        (packed = pack_array_within(&view, most_that_pays(&view))) != NULL)
        return PointerGetDatum(compressed_if_repetitive(packed, &view));
    return is_expanded(image) || is_packed(image) ? PointerGetDatum(flat_from_view(&view)) : image;
}

/* Plain, every element of variable width takes more than in a jsonb. */
static Size
most_that_pays_for_map(const MapType *type, Size plain)
{
    bool is_variable = element_is_varlena(&type->key) || element_is_varlena(&type->value);

    return is_variable || plain <= LONGEST_UNPACKED ? plain : plain - plain / 5;
}

/* The stamp stays, since the keys keep the order that they have. */
static Datum
map_to_store(Datum value, const MapType *type, int32 modifier)
{
    Datum map = is_plain(value)      ? value
                : is_expanded(value) ? PointerGetDatum(PG_DETOAST_DATUM(value))
                                     : PointerGetDatum(fetch_detoasted(value));
    ShortCopy room;
    FlatMap flat;
    void *packed;

    if ((map_form(bytes_of_plain(map)) == MAP_FORM_PLAIN) == (modifier == MODIFIER_PLAIN))
        return map;
    prefetch_start(map, 512);
    prefetch_later_rows(map);
    map_open_unpacked(&flat, type, fetch_image(map, &room));
    if (modifier == MODIFIER_PLAIN)
    {
        View keys = flat_view(&flat.keys.reader, 0, flat.keys.reader.count);
        View values = flat_view(&flat.values.reader, 0, flat.values.reader.count);

        return flat_map_from_views(&keys, &values, flat.stamp);
    }
    packed = pack_map(&flat, modifier == MODIFIER_PACKED
                                 ? EXPARRAY_MAX_FLAT_SIZE
                                 : most_that_pays_for_map(type, VARSIZE_ANY(DatumGetPointer(map))));
    return packed != NULL ? PointerGetDatum(packed) : map;
}

Datum
form_to_store(Datum value, const StoredType *type, int32 modifier)
{
    if (modifier == MODIFIER_AS_IF_NONE)
        modifier = MODIFIER_NONE;
    value = behind_indirection(value);
    return type->is_map ? map_to_store(value, &type->parts, modifier)
                        : array_to_store(value, &type->parts.value, modifier);
}
