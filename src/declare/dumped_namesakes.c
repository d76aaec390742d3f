#include "postgres.h"

#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "utils/acl.h"

#include "base/restoring.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "declare/dumped_namesakes.h"
#include "declare/extensions.h"

static ObjectAddress
address_of_type(List *name)
{
    return (ObjectAddress){TypeRelationId, type_named(makeTypeNameFromNameList(name)), 0};
}

/* Only of the kinds that a user who is no superuser can create. */
static ObjectAddress
object_given_away(const AlterOwnerStmt *statement)
{
    ObjectType kind = statement->objectType;
    Relation unused;

    if (superuser_arg(get_rolespec_oid(statement->newowner, false)))
        return InvalidObjectAddress;
    if (kind == OBJECT_TYPE || kind == OBJECT_DOMAIN)
        return address_of_type(castNode(List, statement->object));
    if (kind == OBJECT_FUNCTION || kind == OBJECT_AGGREGATE || kind == OBJECT_OPERATOR)
        return get_object_address(kind, statement->object, &unused, AccessShareLock, true);
    return InvalidObjectAddress;
}

/* A dump does name the owner of a declared type. */
static bool
is_no_part_of_a_dump(const ObjectAddress *object)
{
    Oid extension = getExtensionOfObject(object->classId, object->objectId);

    if (!OidIsValid(extension))
        return false;
    if (is_bundle(extension))
        return object->classId != TypeRelationId || !is_collection_if_exists(object->objectId);
    return extension == get_extension_oid("exparray", true) ||
           extension == get_extension_oid("exparray_compat", true);
}

bool
is_meant_for_namesake(const Node *statement)
{
    ObjectAddress object;

    /* pg_upgrade creates the members of an extension itself. */
    if (!(IsA(statement, AlterOwnerStmt) || IsA(statement, AlterDomainStmt)) ||
        !is_restoring_dump() || IsBinaryUpgrade || !IsTransactionState() || !superuser())
        return false;
    object = IsA(statement, AlterOwnerStmt)
                 ? object_given_away((const AlterOwnerStmt *)statement)
                 : address_of_type(((const AlterDomainStmt *)statement)->typeName);
    if (!OidIsValid(object.objectId) || !is_no_part_of_a_dump(&object))
        return false;
    ereport(NOTICE, (errmsg("%s belongs to exparray, and is left as it is",
                            getObjectDescription(&object, false))));
    return true;
}
