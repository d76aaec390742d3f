#include "postgres.h"

#include "catalog/pg_authid.h"
#include "catalog/pg_database.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/dbcommands.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"

#include "base/server_version.h"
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
    return superuser() || object_aclcheck(ProcedureRelationId, own_function_named(creator_of(kind)),
                                          GetUserId(), ACL_EXECUTE) == ACLCHECK_OK;
}

void
require_right_to_declare(Kind kind)
{
    if (!may_declare(kind))
        aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FUNCTION, creator_of(kind));
    if (object_aclcheck(DatabaseRelationId, MyDatabaseId, GetUserId(), ACL_CREATE) != ACLCHECK_OK)
        aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_DATABASE, get_database_name(MyDatabaseId));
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

static void
require_on_schema(Oid schema, AclMode right)
{
    if (object_aclcheck(NamespaceRelationId, schema, GetUserId(), right) != ACLCHECK_OK)
        aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_SCHEMA, get_namespace_name(schema));
}

void
require_usage(Oid type)
{
    require_on_schema(schema_of_type(type), ACL_USAGE);
    if (object_aclcheck(TypeRelationId, type, GetUserId(), ACL_USAGE) != ACLCHECK_OK)
        aclcheck_error_type(ACLCHECK_NO_PRIV, type);
}

void
require_create(Oid schema)
{
    require_on_schema(schema, ACL_CREATE);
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
    Oid owner = owner_of_type(type);

    return object_aclcheck(TypeRelationId, other, owner, ACL_USAGE) == ACLCHECK_OK &&
           object_aclcheck(NamespaceRelationId, schema_of_functions(other), owner, ACL_CREATE) ==
               ACLCHECK_OK;
}

static void
set_until_return(const char *name, const char *value)
{
    set_config_option(name, value, PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);
}

/* Any other superuser could lose that attribute, or have REASSIGN OWNED pass our functions on. */
Caller
take_superuser_rights(void)
{
    Caller caller = {.settings = NewGUCNestLevel()};

    set_until_return("search_path", "pg_catalog, pg_temp");
    set_until_return("client_min_messages", "warning");
    GetUserIdAndSecContext(&caller.role, &caller.security_context);
    SetUserIdAndSecContext(BOOTSTRAP_SUPERUSERID,
                           caller.security_context | SECURITY_LOCAL_USERID_CHANGE);
    return caller;
}

void
return_to(Caller caller)
{
    SetUserIdAndSecContext(caller.role, caller.security_context);
    AtEOXact_GUC(true, caller.settings);
}
