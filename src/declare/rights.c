#include "postgres.h"

#include "access/xact.h"
#include "catalog/pg_authid.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/typecmds.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"

#include "base/server_version.h"
#include "catalog/column.h"
#include "catalog/own_objects.h"
#include "declare/rights.h"

static const char *
creator_of(Kind kind)
{
    return kind == KIND_MAP ? "expmap_create_type" : "exparray_create_type";
}

static bool
may_declare(Kind kind)
{
    const List *arguments = kind == KIND_MAP ? list_make3_oid(REGTYPEOID, REGTYPEOID, TEXTOID)
                                             : list_make2_oid(REGTYPEOID, TEXTOID);

    return superuser() ||
           object_aclcheck(ProcedureRelationId,
                           function_of_extension("exparray", creator_of(kind), arguments),
                           GetUserId(), ACL_EXECUTE) == ACLCHECK_OK;
}

void
require_right_to_declare(Kind kind)
{
    if (!may_declare(kind))
        aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FUNCTION, creator_of(kind));
}

void
require_right_to_drop(Oid type)
{
    if (!may_declare(KIND_ARRAY) && !may_declare(KIND_MAP))
        ereport(ERROR, (errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                        errmsg("permission denied to drop type %s", format_type_be(type)),
                        errdetail("Only a role that may declare types can drop one.")));
    if (!object_ownercheck(TypeRelationId, type, GetUserId()))
        aclcheck_error_type(ACLCHECK_NOT_OWNER, type);
}

void
require_usage(Oid type)
{
    if (object_aclcheck(TypeRelationId, type, GetUserId(), ACL_USAGE) != ACLCHECK_OK)
        aclcheck_error_type(ACLCHECK_NO_PRIV, type);
}

void
require_create(Oid schema)
{
    if (object_aclcheck(NamespaceRelationId, schema, GetUserId(), ACL_CREATE) != ACLCHECK_OK)
        aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_SCHEMA, get_namespace_name(schema));
}

void
require_superuser(const char *action)
{
    if (!superuser())
        ereport(ERROR, (errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                        errmsg("must be superuser to %s", action)));
}

bool
owner_may_pair(Oid type, Oid other)
{
    Oid owner = oid_column(TYPEOID, type, Anum_pg_type_typowner);

    return object_aclcheck(TypeRelationId, other, owner, ACL_USAGE) == ACLCHECK_OK &&
           object_aclcheck(NamespaceRelationId, schema_of_functions(other), owner, ACL_CREATE) ==
               ACLCHECK_OK;
}

Caller
take_superuser_rights(void)
{
    Caller caller = {.is_superuser = superuser()};

    GetUserIdAndSecContext(&caller.role, &caller.security_context);
    if (!caller.is_superuser)
        SetUserIdAndSecContext(BOOTSTRAP_SUPERUSERID,
                               caller.security_context | SECURITY_LOCAL_USERID_CHANGE);
    return caller;
}

void
return_to(Caller caller)
{
    SetUserIdAndSecContext(caller.role, caller.security_context);
}

void
give_type_to(Caller caller, Oid type)
{
    if (caller.is_superuser)
        return;
    AlterTypeOwner_oid(type, caller.role, true);
    CommandCounterIncrement();
}
