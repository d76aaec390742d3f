/* Finds the object that a CREATE statement makes. */
#ifndef EXPARRAY_CREATED_OBJECT_H
#define EXPARRAY_CREATED_OBJECT_H

#include "catalog/objectaddress.h"

/* NULL unless the text is exactly one statement. */
extern const Node *parse_statement(const char *text);

/*
 * Knows functions, aggregates, operators, casts, operator classes and domains. The objectId is
 * invalid for any other statement, for NULL, and if the object does not exist.
 */
extern ObjectAddress created_object(const Node *statement);

/* The qualified name of the type or the relation that a statement creates; or NIL. */
extern List *created_name(const Node *statement);

/* For a statement that adds members for one type, and names that type. The first member tells. */
extern bool is_in_family_already(const AlterOpFamilyStmt *statement);

/* Whether an object that exists is the one that the statement makes for a type, and no namesake. */
extern bool object_is_ours(const ObjectAddress *object, const Node *statement, Oid type,
                           Oid extension);

/* For the cast that exists between the types of the statement. */
extern Oid function_of_cast(const CreateCastStmt *statement);
extern bool is_cast_as_stated(const CreateCastStmt *statement);

/* Whether it is a function of sql/each-declared-pair/, of the one kind or of the other. */
extern bool is_cast_of_declared_types(Oid function);
extern bool is_map_of_declared_array(Oid function);

#endif
