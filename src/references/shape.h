/*
 * DDL checks or refuses a change to a type only where a table holds that type. It does not know of
 * a reference's collection, whose bytes could so come to break a new constraint, or be read as
 * another type. So a collection remembers the shape that its type had: the fields and constraints
 * of all its parts, and the order of any keys.
 */
#ifndef EXPARRAY_REFERENCE_SHAPE_H
#define EXPARRAY_REFERENCE_SHAPE_H

#include "nodes/pg_list.h"

#include "catalog/changes.h"

/* Equal shapes have one address, and last as long as the session. */
typedef List Shape;

extern const Shape *shape_of(Oid type);

/* No type's shape has changed while this is the same. */
static inline uint64
shape_clock(void)
{
    return (uint64)pg_type_changes + type_changes.all;
}

#endif
