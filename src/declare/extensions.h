/*
 * The extensions that a type's objects are members of.
 *
 * Only a superuser can create a base type or a function in C, so a dump that had them could not be
 * restored by the database's owner. pg_dump leaves out the members of an extension. But the server
 * drops a whole extension when a cascade reaches any member, as from DROP TYPE element CASCADE. So
 * each declared type has an extension to itself, its bundle, which has no files. A second one has
 * the type's functions of exparray_compat, since those can be dropped apart from it.
 *
 * A dump has CREATE EXTENSION IF NOT EXISTS for a bundle, after the marker that makes it: see
 * marker.h.
 */
#ifndef EXPARRAY_EXTENSIONS_H
#define EXPARRAY_EXTENSIONS_H

#include "catalog/objectaddress.h"

/* Whether the database has the version of exparray that this library makes. */
extern bool is_database_updated(void);

/* Raises SQLSTATE 55000, with the hint to update. */
extern __attribute__((noreturn)) void refuse_until_updated(void);
extern void require_updated_database(void);

extern Oid schema_of_extension(Oid extension);

extern bool is_bundle(Oid extension);

/* The bundle that an object is a member of, or InvalidOid. */
extern Oid bundle_with(Oid catalog, Oid object);

/* InvalidOid for a standard type, and for one that another extension's script declared. */
extern Oid bundle_of(Oid type);
extern Oid type_of_bundle(Oid bundle);

extern const char *usual_bundle_name(Oid schema, const char *declared_name);

/* It gets the name if that is free and fit for a bundle, or else one like it. */
extern Oid create_bundle(const char *name, Oid schema, Oid owner);

/* The type's second bundle, or InvalidOid. */
extern Oid compat_bundle_of(Oid type);
extern Oid create_compat_bundle(Oid type);

/* Makes that go when the type's extension or exparray_compat does. */
extern void tie_compat_bundle(Oid bundle, Oid type);

/* Gives the type's bundles the type's owner. */
extern void follow_owner_with_bundles(Oid type);

/* Makes an object a member of that extension, or of none, and of no other. */
extern void set_membership(const ObjectAddress *object, Oid extension);

/* Drops an object, though it may be a member of an extension. Nothing may depend on it. */
extern void drop_member(const ObjectAddress *object);

#endif
