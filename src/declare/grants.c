#include "postgres.h"

#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/indexing.h"
#include "catalog/pg_authid.h"
#include "catalog/pg_proc.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/array.h"
#include "utils/rel.h"
#include "utils/syscache.h"

#include "catalog/own_objects.h"
#include "declare/grants.h"

static void
store_grants(HeapTuple row, const Acl *grants)
{
    Relation catalog = table_open(ProcedureRelationId, RowExclusiveLock);

    row = heap_modify_tuple_by_cols(row, RelationGetDescr(catalog), 1, &(int){Anum_pg_proc_proacl},
                                    &(Datum){PointerGetDatum(grants)}, &(bool){false});
    CatalogTupleUpdate(catalog, &row->t_self, row);
    table_close(catalog, RowExclusiveLock);
    CommandCounterIncrement();
}

/* A role may have had the right from both. */
static Acl *
without_repeats(const Acl *grants)
{
    Acl *merged = make_empty_acl();

    for (int i = 0; i < ACL_NUM(grants); i++)
        merged = aclupdate(merged, &ACL_DAT(grants)[i], ACL_MODECHG_ADD,
                           ACL_DAT(grants)[i].ai_grantor, DROP_RESTRICT);
    return merged;
}

static void
change_grantor_of(const char *function, bool is_to_database_owner)
{
    HeapTuple row = SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(own_function_named(function)));
    bool isnull = true;
    Datum stored = HeapTupleIsValid(row)
                       ? SysCacheGetAttr(PROCOID, row, Anum_pg_proc_proacl, &isnull)
                       : (Datum)0;
    Acl *grants;
    Oid owner;
    bool is_changed = false;

    if (isnull)
        return;
    grants = DatumGetAclPCopy(stored);
    owner = ((Form_pg_proc)GETSTRUCT(row))->proowner;
    for (int i = 0; i < ACL_NUM(grants); i++)
    {
        AclItem *item = &ACL_DAT(grants)[i];

        if (item->ai_grantor != (is_to_database_owner ? owner : ROLE_PG_DATABASE_OWNER) ||
            item->ai_grantee == owner || item->ai_grantee == ROLE_PG_DATABASE_OWNER)
            continue;
        item->ai_grantor = is_to_database_owner ? ROLE_PG_DATABASE_OWNER : owner;
        is_changed = true;
    }
    if (is_changed)
        store_grants(row, without_repeats(grants));
}

static void
change_grantor(bool is_to_database_owner)
{
    change_grantor_of("exparray_create_type", is_to_database_owner);
    change_grantor_of("expmap_create_type", is_to_database_owner);
}

static bool
is_on_functions(const GrantStmt *statement)
{
    return statement->objtype == OBJECT_FUNCTION || statement->objtype == OBJECT_ROUTINE;
}

static bool
names_database_owner(const List *roles)
{
    const ListCell *cell;

    foreach (cell, roles)
        if (lfirst_node(RoleSpec, cell)->roletype == ROLESPEC_CSTRING &&
            get_rolespec_oid(lfirst(cell), true) == ROLE_PG_DATABASE_OWNER)
            return true;
    return false;
}

/* A superuser who takes the right from the database's owner takes it from all who have it. */
void
before_grant(const GrantStmt *statement)
{
    if (is_on_functions(statement) && !statement->is_grant &&
        (superuser() ? names_database_owner(statement->grantees)
                     : has_privs_of_role(GetUserId(), ROLE_PG_DATABASE_OWNER)))
        change_grantor(true);
}

void
after_grant(const GrantStmt *statement)
{
    if (is_on_functions(statement))
        change_grantor(false);
}

void
make_grants_restorable(void)
{
    change_grantor(false);
}
