/* Writes the flat format. The bytes depend on the elements and the lower bound alone. */
#ifndef EXPARRAY_FLAT_WRITE_H
#define EXPARRAY_FLAT_WRITE_H

#include "core/view.h"

/* size is what totals_flat_size gives. */
static inline void
flat_write_header(ExparrayFlat *flat, const ElementType *type, const Totals *totals, int32 lower,
                  Size size)
{
    *flat = (ExparrayFlat){
        .version = EXPARRAY_FORMAT_VERSION,
        .flags = totals->null_count > 0 ? EXPARRAY_HAS_NULLS : 0,
        .element_length = type->length,
        .element_type = type->oid,
        .count = totals->count,
        .lower = totals->count > 0 ? lower : 1,
    };
    SET_VARSIZE(flat, size);
}

extern void flat_write(const View *view, int32 lower, void *target, Size size);

extern ExparrayFlat *flat_from_view(const View *view);

#endif
