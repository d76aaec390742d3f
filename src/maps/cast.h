#ifndef EXPARRAY_MAP_CAST_H
#define EXPARRAY_MAP_CAST_H

#include "elements/cast.h"

/* For the keys or the values of a map, which may well have the wanted type already. */
typedef struct PartCast
{
    ElementType target;
    bool is_needed;
    ElementCast cast;
} PartCast;

/* It lasts as long as CurrentMemoryContext. */
extern PartCast part_cast_create(Oid source, const ElementType *target);
extern View part_cast_apply(const PartCast *part, const View *source);

/* The SQL function, which exparray_convert hands a map on to. */
extern PGDLLEXPORT Datum expmap_cast(PG_FUNCTION_ARGS);

#endif
