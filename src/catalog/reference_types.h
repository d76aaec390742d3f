/*
 * What the catalogs say about reference types. Each exparray or map type T has one, T_ref, and the
 * implicit cast from T_ref to T is what ties the two.
 */
#ifndef EXPARRAY_REFERENCE_TYPES_H
#define EXPARRAY_REFERENCE_TYPES_H

/* This looks through domains. */
extern bool is_reference_type(Oid type);

/* T for T_ref, or for a domain over it. Raises SQLSTATE 42883 if the cast has been dropped. */
extern Oid collection_behind(Oid reference);

/* T_ref for T, or InvalidOid if it has not been declared yet. */
extern Oid reference_type_of(Oid collection);

/*
 * A function that casts an argument by itself must refuse such a cast. The function is immutable,
 * so a plan or an index could keep what it had read.
 */
extern bool cast_reads_reference(Oid source, Oid target);

#endif
