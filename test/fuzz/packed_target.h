#ifndef EXPARRAY_FUZZ_PACKED_TARGET_H
#define EXPARRAY_FUZZ_PACKED_TARGET_H

#include "flat_target.h"

/* Reads a value of format 2, whole and by blocks, from memory and by slices. */
extern Verdict check_packed(const ElementType *type, char *image, const uint8 *choices);

/* Packs the elements, and reads them back. */
extern void check_repacked(const View *view);

#endif
