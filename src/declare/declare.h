#ifndef EXPARRAY_DECLARE_H
#define EXPARRAY_DECLARE_H

/* Raises SQLSTATE 42809. */
extern void require_exparray(Oid type);
extern void require_map(Oid type);

#endif
