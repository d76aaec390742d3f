/* The checks of a packed map. */
#ifndef EXPARRAY_FUZZ_MAP_TARGET_H
#define EXPARRAY_FUZZ_MAP_TARGET_H

#include "flat/map.h"

#include "flat_target.h"

extern Verdict check_packed_map(const MapType *type, char *image, const uint8 *choices);

/* Packs the entries, and reads them back. */
extern void check_repacked_map(const FlatMap *map);

#endif
