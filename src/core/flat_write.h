/* Writes the flat format. The bytes depend on the elements and the lower bound alone. */
#ifndef EXPARRAY_FLAT_WRITE_H
#define EXPARRAY_FLAT_WRITE_H

#include "core/view.h"

/* size is what totals_flat_size gives. */
extern void flat_write(const View *view, void *target, Size size);

extern ExparrayFlat *flat_from_view(const View *view);

#endif
