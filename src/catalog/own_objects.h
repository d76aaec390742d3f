/*
 * Tells our objects from their namesakes. A schema's owner can drop any object in it and make
 * another of the same name, so a name proves nothing. What does is that only a superuser can
 * declare a function in C.
 */
#ifndef EXPARRAY_OWN_OBJECTS_H
#define EXPARRAY_OWN_OBJECTS_H

#include "nodes/pg_list.h"

/* The C function behind an SQL function, or NULL if this library is not behind it. */
extern const char *library_symbol(Oid function);
extern bool has_symbol(Oid function, const char *symbol);

/* One that has the name of its C function, or InvalidOid. */
extern Oid find_own_function(Oid schema, const char *name, const List *argument_types,
                             Oid result_type);

/* Whether a role may own an object of an exparray type: a superuser, or whoever one gave it to. */
extern bool may_own_objects_of(Oid role, Oid type);

/* The function behind an operator, if that is ours and the owner may_own_objects_of the type. */
extern Oid function_of_own_operator(Oid operator_oid, Oid type);

/*
 * A member of the extension that a superuser owns, and so may be called with a superuser's rights.
 */
extern Oid function_of_extension(const char *extension, const char *name,
                                 const List *argument_types);

/* The schema of the extension's own functions. */
extern Oid home_schema(void);

/* Oldest first. Another session may be dropping some of them. */
extern List *all_exparray_types(void);
extern List *all_map_types(void);

/* Whether it is an exparray or a map. It takes a type that has been dropped. */
extern bool is_collection_if_exists(Oid type);

/* Whether it came with the extension. */
extern bool is_standard_type(Oid type);

/* ALTER TYPE can rename or move a type, but its functions keep these. */
extern Oid schema_of_functions(Oid type);
extern const char *declared_name(Oid type);

/*
 * What was declared with an exparray type, or SQLSTATE 42883. No privilege is needed. The function
 * has the name of its C function and returns the type. The operator takes two of the type.
 */
extern Oid function_of_type(Oid type, const char *name, const List *argument_types);
extern Oid operator_of_type(Oid type, const char *name, const char *symbol);

/* The same, but InvalidOid in place of the error. */
extern Oid find_operator_of_type(Oid type, const char *name, const char *symbol);

#endif
