/*
 * The C API of exparray, for other extensions. Nothing needs linking: exparray_api() loads the
 * library and returns a table of functions.
 *
 * An exparray Datum is flat (flat.h) or expanded. An expanded value lives in a memory context of
 * its own, and goes when that context or its parent does. Whoever has a read-write pointer owns it
 * and may edit it; nothing done through a read-only pointer changes the value.
 */
#ifndef EXPARRAY_H
#define EXPARRAY_H

#include "fmgr.h"
#include "utils/expandeddatum.h"

#include "flat.h"

/* An expanded value. It starts with an ExpandedObjectHeader; the rest is private. */
typedef struct Exparray Exparray;

/* Either format; VARATT_IS_EXPANDED_HEADER tells which. */
typedef union AnyExparray
{
    ExparrayFlat flat;
    ExpandedObjectHeader expanded;
} AnyExparray;

/* An expanded map. It starts with an ExpandedObjectHeader; the rest is private. */
typedef struct Expmap Expmap;

/* Later releases add members at the end, and change none. */
typedef struct ExparrayApi
{
    Size size; /* sizeof(ExparrayApi) in the loaded library */

    /* An empty array under CurrentMemoryContext. */
    Exparray *(*create)(Oid element_type);

    /*
     * A value that the caller may edit: a new one under CurrentMemoryContext, or perhaps the
     * argument itself if it is a read-write pointer. O(1) for any expanded argument.
     */
    Exparray *(*fetch_writable)(Datum datum, Oid element_type);

    /* Detoasts flat input and leaves expanded input alone. */
    AnyExparray *(*fetch_any)(Datum datum, Oid element_type);

    /* These read what fetch_any returned, or an Exparray cast to AnyExparray. */
    int32 (*count)(AnyExparray *array);
    int32 (*lower)(AnyExparray *array);

    /*
     * NULL outside the bounds. A by-reference result must not be changed or freed. It lasts until
     * this array is freed or an edit of it returns, and no longer than CurrentMemoryContext.
     */
    Datum (*get)(AnyExparray *array, int32 subscript, bool *isnull);

    /*
     * As a[subscript] := value, exparray_append, exparray_insert and exparray_delete. They copy
     * the value, and change nothing if they fail. The caller vouches that a value other than NULL
     * belongs to the element type.
     */
    void (*set)(Exparray *array, int32 subscript, Datum value, bool isnull);
    void (*append)(Exparray *array, Datum value, bool isnull);
    void (*insert)(Exparray *array, int32 subscript, Datum value, bool isnull);
    void (*remove)(Exparray *array, int32 subscript, int32 count);

    /*
     * Since 1.1. Finds the first element that is not distinct from value, as exparray_position
     * does. If there is none, it returns false and leaves subscript alone. An expanded array that
     * is searched often gets an index, and answers in constant time. A type without equality raises
     * 42883.
     */
    bool (*find)(AnyExparray *array, Datum value, bool isnull, Oid collation, int32 *subscript);

    /* Since 1.2. An empty map under CurrentMemoryContext. */
    Expmap *(*map_create)(Oid key_type, Oid value_type);

    /* As fetch_writable. */
    Expmap *(*map_fetch_writable)(Datum datum, Oid key_type, Oid value_type);

    /*
     * Looks a key up in a map of any form, and says whether it is there. If not, the value is NULL.
     * A by-reference value lasts as an element from get does.
     */
    bool (*map_get)(Datum datum, Oid key_type, Oid value_type, Datum key, NullableDatum *value);

    /* As expmap_put and expmap_delete, with the promises of set. A key is never NULL. */
    void (*map_put)(Expmap *map, Datum key, Datum value, bool isnull);
    void (*map_delete)(Expmap *map, Datum key);
} ExparrayApi;

static inline const ExparrayApi *
exparray_api(void)
{
    static const ExparrayApi *api;

    if (api == NULL)
    {
        PGFunction get_api =
            (PGFunction)load_external_function("$libdir/exparray", "exparray_get_api", true, NULL);

        api = (const ExparrayApi *)DatumGetPointer(DirectFunctionCall1(get_api, (Datum)0));
    }
    return api;
}

#define PG_GETARG_EXPARRAY_WRITABLE(n, element_type)                                               \
    (exparray_api()->fetch_writable(PG_GETARG_DATUM(n), element_type))
#define PG_GETARG_ANY_EXPARRAY(n, element_type)                                                    \
    (exparray_api()->fetch_any(PG_GETARG_DATUM(n), element_type))

/* A read-write pointer. */
static inline Datum
ExparrayGetDatum(Exparray *array)
{
    return EOHPGetRWDatum((ExpandedObjectHeader *)array);
}

#define PG_RETURN_EXPARRAY(array) return ExparrayGetDatum(array)

static inline Datum
ExpmapGetDatum(Expmap *map)
{
    return EOHPGetRWDatum((ExpandedObjectHeader *)map);
}

#define PG_RETURN_EXPMAP(map) return ExpmapGetDatum(map)

#endif
