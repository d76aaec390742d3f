/*
 * A reference's value is a name, stored as text is: "session:NAME", "transaction:NAME", or one that
 * exparray_new_ref gave out.
 */
#ifndef EXPARRAY_REFERENCE_NAMES_H
#define EXPARRAY_REFERENCE_NAMES_H

#include "base/server_version.h"

typedef struct ReferenceName
{
    const char *bytes; /* with no terminator */
    int length;
} ReferenceName;

static inline ReferenceName
name_in(Datum reference)
{
    const text *name = (const text *)DatumGetPointer(reference);

    if (unlikely(VARATT_IS_COMPRESSED(name) || VARATT_IS_EXTERNAL(name)))
        name = DatumGetTextPP(reference);
    return (ReferenceName){VARDATA_ANY(name), (int)VARSIZE_ANY_EXHDR(name)};
}

/*
 * Whether its collection outlasts the transaction. Raises SQLSTATE 55000 for a name that
 * exparray_new_ref gave to another transaction.
 */
extern bool lasts_for_session(ReferenceName name);

#endif
