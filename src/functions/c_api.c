/* The table of functions that include/exparray/exparray.h describes. */
#include "postgres.h"

#include "expanded/edit.h"
#include "maps/edit.h"
#include "maps/reader.h"
#include "search/haystack.h"

static Exparray *
api_create(Oid element_type)
{
    ElementType type = element_type_lookup(element_type);

    plugin_keep_slot();
    return build_empty(&type);
}

static void
check_expanded_type(Datum datum, Oid element_type)
{
    const Exparray *array = version_at(datum);

    if (is_expanded(datum) &&
        (array == NULL || array->store->type.oid != element_type || array->keys != NULL))
        ereport(ERROR,
                (errcode(ERRCODE_DATATYPE_MISMATCH), errmsg("exparray has another element type")));
}

static Exparray *
api_fetch_writable(Datum datum, Oid element_type)
{
    ElementType type = element_type_lookup(element_type);

    check_expanded_type(datum, element_type);
    plugin_keep_slot();
    return take_writable(datum, &(Source){ORIGIN_OWNER}, &type);
}

static AnyExparray *
api_fetch_any(Datum datum, Oid element_type)
{
    ElementType type = element_type_lookup(element_type);
    AnyExparray *array = fetch_any(datum, &type);

    check_expanded_type(datum, element_type);
    if (!VARATT_IS_EXPANDED_HEADER(array))
    {
        FlatReader checked;

        flat_open_image(&checked, &type, array);
    }
    return array;
}

static int32
api_count(AnyExparray *array)
{
    return VARATT_IS_EXPANDED_HEADER(array) ? ((Exparray *)array)->window.totals.count
                                            : flat_bounds(&array->flat).count;
}

static int32
api_lower(AnyExparray *array)
{
    return VARATT_IS_EXPANDED_HEADER(array) ? ((Exparray *)array)->window.lower
                                            : flat_bounds(&array->flat).lower;
}

/* The caller is promised an element that is not toasted. */
static void
make_row_flat(Exparray *array, int64 index)
{
    if (array->store->rows != NULL && index >= 0 && index < array->window.totals.count)
        version_view_range(array, (int32)index, 1);
}

static Datum
api_get(AnyExparray *array, int32 subscript, bool *isnull)
{
    ElementType type;

    if (VARATT_IS_EXPANDED_HEADER(array))
    {
        make_row_flat((Exparray *)array, (int64)subscript - api_lower(array));
        return fetch_element(EOHPGetRODatum(&array->expanded), NULL, subscript, isnull);
    }
    type = element_type_lookup(flat_element_type(&array->flat));
    return fetch_element(PointerGetDatum(array), &type, subscript, isnull);
}

/* The caller may have edited other versions, or this one many times, since it fetched it. */
static Exparray *
ready(Exparray *array)
{
    version_ready_for_edit(array);
    return array;
}

static void
api_set(Exparray *array, int32 subscript, Datum value, bool isnull)
{
    edit_set(ready(array), subscript, value, isnull);
}

static void
api_append(Exparray *array, Datum value, bool isnull)
{
    edit_insert_one(ready(array), array->window.totals.count, value, isnull);
}

static void
api_insert(Exparray *array, int32 subscript, Datum value, bool isnull)
{
    edit_insert_one(ready(array), checked_index(array, subscript, 0), value, isnull);
}

static void
api_remove(Exparray *array, int32 subscript, int32 count)
{
    edit_delete(ready(array), checked_index(array, subscript, count), count);
}

static bool
api_find(AnyExparray *array, Datum value, bool isnull, Oid collation, int32 *subscript)
{
    bool is_flat = !VARATT_IS_EXPANDED_HEADER(array);
    ElementTraits element = element_traits(is_flat ? flat_element_type(&array->flat)
                                                   : ((Exparray *)array)->store->type.oid);
    NullableDatum sought = detoasted(&element.type, (NullableDatum){value, isnull});
    Haystack haystack;
    int32 found;

    haystack_open(&haystack, element_comparer(&element, collation, NEEDS_EQUALITY),
                  is_flat ? PointerGetDatum(array) : EOHPGetRODatum(&array->expanded), NULL);
    found = haystack_find(&haystack, sought, 0);
    haystack_close(&haystack);
    if (found == haystack.reader.count)
        return false;
    *subscript = haystack.reader.lower + found;
    return true;
}

/* map is NULL for another type's expanded value. */
static MapParts
parts_of_expanded(const Exparray *map)
{
    if (map == NULL)
        return (MapParts){0};
    return (MapParts){map->keys != NULL ? map->keys->store->type.oid : InvalidOid,
                      map->store->type.oid};
}

static MapTraits
checked_map_traits(Datum datum, MapParts parts)
{
    MapParts own = is_expanded(datum) ? parts_of_expanded(version_at(datum)) : parts;

    if (own.key != parts.key || own.value != parts.value)
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("map has another key type or value type")));
    return map_traits(parts);
}

static Expmap *
api_map_create(Oid key_type, Oid value_type)
{
    MapType type = map_type_lookup((MapParts){key_type, value_type});

    plugin_keep_slot();
    return (Expmap *)build_empty_map(&type);
}

static Expmap *
api_map_fetch_writable(Datum datum, Oid key_type, Oid value_type)
{
    MapTraits traits = checked_map_traits(datum, (MapParts){key_type, value_type});

    plugin_keep_slot();
    return (Expmap *)take_writable_map((NullableDatum){.value = datum}, &(Source){ORIGIN_OWNER},
                                       &traits);
}

static bool
api_map_get(Datum datum, Oid key_type, Oid value_type, Datum key, NullableDatum *value)
{
    MapTraits traits = checked_map_traits(datum, (MapParts){key_type, value_type});
    MapReader reader;
    int32 index;

    map_open(&reader, datum, &traits, NULL);
    index = map_find(&reader, key);
    if (reader.expanded != NULL)
        make_row_flat(reader.expanded, index);
    value->value = map_value(&reader, index, &value->isnull);
    return index != NO_ENTRY;
}

static void
api_map_put(Expmap *map, Datum key, Datum value, bool isnull)
{
    MapTraits traits = map_traits(parts_of_expanded((Exparray *)map));

    map_put(ready((Exparray *)map), &traits, key, (NullableDatum){value, isnull}, NULL);
}

static void
api_map_delete(Expmap *map, Datum key)
{
    MapTraits traits = map_traits(parts_of_expanded((Exparray *)map));

    map_delete(ready((Exparray *)map), &traits, key);
}

/* For DatumGetExparrayFlat, which is told no element type. */
SQL_FUNCTION(exparray_unpack)
{
    Datum value = PG_GETARG_DATUM(0);
    ElementType type;

    if (!is_packed(value))
        flat_report_damage("Its format version is unknown; a later release may have written it.");
    type = element_type_lookup(packed_element_type(bytes_of_plain(value)));
    PG_RETURN_POINTER(fetch_any(value, &type));
}

SQL_FUNCTION(exparray_get_api)
{
    static const ExparrayApi api = {
        .size = sizeof(ExparrayApi),
        .create = api_create,
        .fetch_writable = api_fetch_writable,
        .fetch_any = api_fetch_any,
        .count = api_count,
        .lower = api_lower,
        .get = api_get,
        .set = api_set,
        .append = api_append,
        .insert = api_insert,
        .remove = api_remove,
        .find = api_find,
        .map_create = api_map_create,
        .map_fetch_writable = api_map_fetch_writable,
        .map_get = api_map_get,
        .map_put = api_map_put,
        .map_delete = api_map_delete,
    };

    PG_RETURN_POINTER(&api);
}
