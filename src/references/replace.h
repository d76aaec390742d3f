/* r[:] := value, and the functions that store. */
#ifndef EXPARRAY_REFERENCE_REPLACE_H
#define EXPARRAY_REFERENCE_REPLACE_H

#include "subscripts/path.h"

/* What a place that replaces collections of one type keeps between calls. */
typedef struct Replacer
{
    Oid type;
    Level level;
    Source source; /* of the value */
} Replacer;

extern Replacer replacer_for(Oid type, Source source);

/* This takes constant time for a value that is expanded. */
extern void replace_collection(const Replacer *replacer, NullableDatum reference,
                               NullableDatum value);

extern __attribute__((noreturn)) void refuse_null_reference(void);

#endif
