#ifndef EXPARRAY_MAP_COMPARISON_H
#define EXPARRAY_MAP_COMPARISON_H

#include "elements/traits.h"

/* What expmap_cmp gives. It leaves nothing allocated. */
extern int compare_maps(Datum left, Datum right, MapTraits *traits);

#endif
