/* Gives a type the objects of this version. The caller has taken a superuser's rights. */
#ifndef EXPARRAY_COMPLETE_H
#define EXPARRAY_COMPLETE_H

#include "declare/declaration.h"
#include "declare/words.h"

/* Creates only the type and the functions that it cannot be without. */
extern Oid create_bare_type(const Declaration *wanted, Oid extension);

/*
 * Makes or replaces all the members of the type's extensions. A type that an earlier release
 * declared first gets a bundle. It makes nothing that a dump has, so it can run during a restore.
 */
extern void complete_type(Oid type);

/* The part of that which exparray_compat adds, if it is installed. */
extern void add_compat_names(Oid type);

/*
 * What a dump does have: the cast from one declared type to another, or the functions that make a
 * declared map from a declared exparray; and all such of one type, with each of its partners.
 */
extern List *all_declared_partners_of(Oid type);
extern void add_declared_cast(Oid target, Oid source);
extern void add_declared_casts(Oid type);

/*
 * A declared type has operators in pg_catalog. With an implicit cast from a type of another owner,
 * they would compete with that type's own on every search path. This makes it an assignment cast.
 */
extern void weaken_implicit_casts_to(Oid type);

/* The type's words, which are good until the transaction ends. */
extern List *held_words_of(Oid type);

/* Oldest first, without those that rest on a temporary schema. */
extern List *lasting_types(void);

/* All of the above and a marker, for each of those. */
extern void complete_all_types(void);

#endif
