/*
 * Refuses, with SQLSTATE 0A000, a command that would make two keys of a stored map equal, or spoil
 * an index (protect_indexes.h). These run when the command has done its work.
 */
#ifndef EXPARRAY_PROTECT_MAPS_H
#define EXPARRAY_PROTECT_MAPS_H

#include "nodes/parsenodes.h"

/* For a map that holds a composite which the statement may have changed. */
extern void protect_map_from_fields(Oid map, const Node *statement);

/* The classes are those that the command has created or dropped. */
extern void protect_map_from_classes(Oid map, const List *classes);

#endif
