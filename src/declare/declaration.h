/* All that it takes to declare a type. */
#ifndef EXPARRAY_DECLARATION_H
#define EXPARRAY_DECLARATION_H

#include "catalog/own_objects.h"
#include "catalog/reference_types.h"
#include "catalog/types.h"

typedef enum Kind
{
    KIND_ARRAY,
    KIND_MAP
} Kind;

typedef struct Declaration
{
    List *parts; /* as types_held_by gives them */
    Oid schema;  /* of the type's functions, which are named after the next */
    const char *name;
    Oid type_schema; /* these two differ from those once ALTER TYPE has moved or renamed it */
    const char *type_name;
    const char *reference_name; /* in the first schema; NULL if that type does not exist yet */
    const char *bundle;
} Declaration;

static inline Kind
kind_of(const Declaration *declaration)
{
    return list_length(declaration->parts) == 2 ? KIND_MAP : KIND_ARRAY;
}

/* That of a type that exists, without its bundle. */
static inline Declaration
declaration_of(Oid type)
{
    Oid reference = reference_type_of(type);

    return (Declaration){
        .parts = types_held_by(type),
        .schema = schema_of_functions(type),
        .name = declared_name(type),
        .type_schema = schema_of_type(type),
        .type_name = bare_type_name(type),
        .reference_name = OidIsValid(reference) ? bare_type_name(reference) : NULL,
    };
}

#endif
