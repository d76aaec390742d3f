/* Declares the reference type of an array or map type. */
#ifndef EXPARRAY_DECLARE_REFERENCES_H
#define EXPARRAY_DECLARE_REFERENCES_H

#include "declare/declaration.h"

/*
 * A type that a release up to 1.2 declared may stand beside an object of this name. Its reference
 * type is then NAME_ref2, or the next that is free, and its marker records that.
 */
extern const char *usual_reference_name(const char *declared_name);

extern void require_free_reference_name(Oid schema, const char *declared_name);
extern void rename_reference(Oid type, const char *name);

/* Gives it another name, and returns its collection; or InvalidOid if that type has no marker. */
extern Oid free_name_of_reference(Oid reference);

/* Adds the words of sql/each-reference. type is InvalidOid for one that does not exist yet. */
extern List *with_reference_words(List *words, const Declaration *declared, Oid type);

/* Makes the reference type and the objects of sql/each-reference, or brings them up to date. */
extern void declare_reference(Oid type, const List *words, Oid extension);

#endif
