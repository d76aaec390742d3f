/*
 * The flat format of a map: a header, then the keys in ascending order, then their values. The two
 * are whole flat exparrays, so they are read, and checked for damage, as any other is.
 */
#ifndef EXPARRAY_FLAT_MAP_H
#define EXPARRAY_FLAT_MAP_H

#include "flat/reader.h"

typedef struct MapType
{
    ElementType key;
    ElementType value;
} MapType;

#define MAP_HEADER_SIZE 8

/* Up to this size, fetching all of a stored map takes no longer than two fetches of its parts. */
#define LONGEST_FETCHED_WHOLE ((Size)16 * 1024)

/* The bytes that come before the values. */
static inline Size
flat_map_front_size(const ElementType *key, const Totals *keys)
{
    return MAP_HEADER_SIZE + TYPEALIGN(8, flat_size(key, keys));
}

/*
 * For keys and values that grow together, each within the limit of an array. Now and then it raises
 * SQLSTATE 54000 if they have outgrown a map, so that they seldom reach twice its size.
 */
static inline void
limit_check_entries(const View *keys, const View *values)
{
    if (keys->totals.count % 64 == 0)
        limit_check_size_after(flat_map_front_size(&keys->type, &keys->totals), &values->type,
                               &values->totals);
}

/* An array within a map. */
typedef struct FlatMapPart
{
    FlatReader reader;
    FlatFetch fetch;
    void *source;
    Size offset;
} FlatMapPart;

/* It points into itself, so it cannot be copied once it is open. */
typedef struct FlatMap
{
    FlatMapPart keys;
    FlatMapPart values;
    uint32 stamp; /* of the order that the keys were sorted by; see catalog/order_stamp.h */
} FlatMap;

/* Opens a value in memory that has a full length word. */
extern void flat_map_open_image(FlatMap *map, const MapType *type, const void *image);

extern void flat_map_open_fetched(FlatMap *map, const MapType *type, FlatFetch fetch, void *source,
                                  Size size);

/* Opens the array at a part's offset, in a map of this size. Without an image, the part fetches. */
extern void flat_map_open_part(FlatMapPart *part, const ElementType *type, const char *image,
                               Size size);

/* The keys are ascending, and none is NULL. */
extern void flat_map_write(const View *keys, const View *values, uint32 stamp, void *target,
                           Size size);
extern Datum flat_map_from_views(const View *keys, const View *values, uint32 stamp);

#endif
