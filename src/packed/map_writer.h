/* Writes format 130. In one build, the bytes depend on the entries and the stamp alone. */
#ifndef EXPARRAY_PACKED_MAP_WRITER_H
#define EXPARRAY_PACKED_MAP_WRITER_H

#include "flat/map.h"

/* For a map in memory: a new varlena, or NULL if that would take more than most. */
extern void *pack_map(const FlatMap *map, Size most);

#endif
