/*
 * Compares two composites field by field, as the server does, but with all text in byte order. The
 * server would use each field's collation, on which a stored map must not depend.
 */
#ifndef EXPARRAY_FIELD_ORDER_H
#define EXPARRAY_FIELD_ORDER_H

/* Whether the type, under any domains, is a composite that has the server's order. */
extern bool is_ordered_by_fields(Oid type);

extern int compare_fields(Datum left, Datum right);

#endif
