/* Declares the reference type of an array or map type. */
#ifndef EXPARRAY_DECLARE_REFERENCES_H
#define EXPARRAY_DECLARE_REFERENCES_H

#include "declare/declaration.h"

/* Adds the words of sql/each-reference. type is InvalidOid for one that does not exist yet. */
extern List *with_reference_words(List *words, const Declaration *declared, Oid type);

/* Makes the reference type and the objects of sql/each-reference, or brings them up to date. */
extern void declare_reference(Oid type, const List *words, Oid extension);

#endif
