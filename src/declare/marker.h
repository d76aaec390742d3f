/*
 * A declared type's marker stands for it in a dump, which has none of its objects. The marker is a
 * procedure of the type's owner. Its parameters have the types that the type holds, and its body is
 * one call of exparray_declaration with the names. Creating such a procedure declares the type;
 * nothing ever runs the body with a superuser's rights. The body must not mention an element, or
 * the server would refuse to alter that.
 *
 * The marker so depends on the elements and the schemas, and the type's bundle depends on the
 * marker. A dump therefore has it after the elements, and before all that uses the type.
 */
#ifndef EXPARRAY_MARKER_H
#define EXPARRAY_MARKER_H

#include "declare/declaration.h"

/* False if the procedure is no marker. */
extern bool read_marker(Oid procedure, Declaration *declaration);

/* Every procedure that may be one. */
extern List *possible_markers(void);

/* InvalidOid if the two are not tied. */
extern Oid marker_of(Oid type);
extern Oid type_of_marker(Oid procedure);

extern void tie_marker(Oid procedure, Oid bundle);

/*
 * Gives a type that has a bundle a marker with its names, its owner and its comment, unless it has
 * that. This takes a superuser's rights by itself.
 */
extern void write_marker(Oid type);

/* A cascade that drops only a bundle leaves its marker, and a dump would declare the type again. */
extern void drop_stale_markers(void);

/* Whether pg_dump has the objects of a schema. */
extern bool is_dumped_schema(Oid schema);

#endif
