/*
 * Tells our objects from their namesakes. Whoever may create in a schema can make an object there
 * with a name that we look for, so a name proves nothing. A function in C that names this library
 * is proof, since only a superuser can declare one.
 */
#ifndef EXPARRAY_OWN_OBJECTS_H
#define EXPARRAY_OWN_OBJECTS_H

#include "nodes/pg_list.h"

extern bool is_our_library(const char *path);

/* The C function behind an SQL function, or NULL if this library is not behind it. */
extern const char *library_symbol(Oid function);
extern bool has_symbol(Oid function, const char *symbol);

/* Whoever it belongs to. InvalidOid if there is none. */
extern Oid function_in_schema(Oid schema, const char *name, const List *argument_types);

/* One that has the name of its C function, or InvalidOid. */
extern Oid find_own_function(Oid schema, const char *name, const List *argument_types,
                             Oid result_type);

/* Whether a role may own an object of an exparray type: a superuser, or whoever one gave it to. */
extern bool may_own_objects_of(Oid role, Oid type);

/* The function behind an operator, if that is ours and the owner may_own_objects_of the type. */
extern Oid function_of_own_operator(Oid operator_oid, Oid type);

/* One that exists once and has the name of its C function, in any schema; or InvalidOid. */
extern Oid own_function_named(const char *name);

/* The schema of the extension's own functions. */
extern Oid home_schema(void);

/* Oldest first. Another session may be dropping some of them. */
extern List *all_exparray_types(void);
extern List *all_map_types(void);

extern bool is_our_subscript_handler(Oid handler);

/* Whether it is an exparray or a map. It takes a type that has been dropped. */
extern bool is_collection_if_exists(Oid type);

/* The elements of the exparrays that come with the extension. */
extern List *standard_elements(void);

/* Whether it came with the extension. */
extern bool is_standard_type(Oid type);

/* InvalidOid once the type has been dropped. */
extern Oid owner_of_type(Oid type);
extern Oid schema_of_type(Oid type);

/* ALTER TYPE can rename or move a type, but its functions keep these. */
extern Oid schema_of_functions(Oid type);
extern const char *declared_name(Oid type);

/*
 * What was declared with an exparray type, or SQLSTATE 42883. No privilege is needed. The function
 * has the name of its C function. The operator takes two of the type.
 */
extern Oid function_of_type(Oid type, const char *name, const List *argument_types,
                            Oid result_type);
extern Oid operator_of_type(Oid type, const char *name, const char *symbol);

/* The same, but InvalidOid in place of the error. */
extern Oid find_operator_of_type(Oid type, const char *name, const char *symbol);

/* The same, for an operator that has another type on its right. */
extern Oid find_operator_between(Oid type, Oid right, const char *name, const char *symbol);

#endif
