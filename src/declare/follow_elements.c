/*
 * Keeps a declared type in step with its element. Built-in arrays share operator classes, which the
 * server hides from an array whose element cannot support them. Each of ours has its own, so:
 *
 * - A class is the default, and = can merge or hash, only while the element is able to.
 * - A class does not depend on its types directly, since the server would then refuse to alter the
 *   element. It still depends on them through its functions.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/transam.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/indexing.h"
#include "catalog/pg_am.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
#include "commands/defrem.h"
#include "storage/lmgr.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "catalog/types.h"
#include "declare/follow_elements.h"

static bool
has_alterable_element(Oid type)
{
    Oid element = type >= FirstNormalObjectId ? exparray_element_of(type) : InvalidOid;

    return OidIsValid(element) && (element >= FirstNormalObjectId || type_can_change(element));
}

/* Made by exparray_create_type, which names it as it names the input function. */
static bool
is_our_class(const FormData_pg_opclass *class)
{
    const char *input_name = get_func_name(input_function_of(class->opcintype));

    return input_name != NULL &&
           strcmp(NameStr(class->opcname),
                  psprintf("%.*s_ops", (int)(strlen(input_name) - strlen("_in")), input_name)) == 0;
}

static void
update_row(Oid catalog, HeapTuple row)
{
    Relation relation = table_open(catalog, RowExclusiveLock);

    CatalogTupleUpdate(relation, &row->t_self, row);
    table_close(relation, RowExclusiveLock);
    CommandCounterIncrement();
}

static void
set_join_method(const FormData_pg_opclass *class, bool is_able)
{
    bool is_hash = class->opcmethod == HASH_AM_OID;
    Oid equality = get_opfamily_member(class->opcfamily, class->opcintype, class->opcintype,
                                       is_hash ? HTEqualStrategyNumber : BTEqualStrategyNumber);
    HeapTuple row = SearchSysCacheCopy1(OPEROID, ObjectIdGetDatum(equality));
    Form_pg_operator operator_row;

    if (!HeapTupleIsValid(row))
        return;
    operator_row = (Form_pg_operator)GETSTRUCT(row);
    *(is_hash ? &operator_row->oprcanhash : &operator_row->oprcanmerge) = is_able;
    update_row(OperatorRelationId, row);
}

static bool
is_out_of_step(const FormData_pg_opclass *class)
{
    Oid element = exparray_element_of(class->opcintype);
    Abilities can;

    if (class->opcmethod == GIN_AM_OID || !type_can_change(element))
        return false;
    can = type_abilities(element);
    if (class->opcmethod == HASH_AM_OID ? can.hash : can.ordered)
        return !class->opcdefault &&
               !OidIsValid(GetDefaultOpClass(class->opcintype, class->opcmethod));
    return class->opcdefault;
}

/* Looks again under a lock, since another session may have just done the same. */
static void
bring_into_step(Oid oid)
{
    HeapTuple row;
    Form_pg_opclass class;

    LockDatabaseObject(OperatorClassRelationId, oid, 0, ShareUpdateExclusiveLock);
    row = SearchSysCacheCopy1(CLAOID, ObjectIdGetDatum(oid));
    class = HeapTupleIsValid(row) ? (Form_pg_opclass)GETSTRUCT(row) : NULL;
    if (class == NULL || !is_out_of_step(class))
    {
        /* Keeping it could deadlock with that session's next change. */
        UnlockDatabaseObject(OperatorClassRelationId, oid, 0, ShareUpdateExclusiveLock);
        return;
    }
    class->opcdefault = !class->opcdefault;
    update_row(OperatorClassRelationId, row);
    set_join_method(class, class->opcdefault);
}

List *
classes_to_follow(void)
{
    Relation classes = table_open(OperatorClassRelationId, AccessShareLock);
    SysScanDesc scan = systable_beginscan(classes, InvalidOid, false, NULL, 0, NULL);
    List *found = NIL;
    HeapTuple row;

    while (HeapTupleIsValid(row = systable_getnext(scan)))
        if (has_alterable_element(((Form_pg_opclass)GETSTRUCT(row))->opcintype))
            found = lappend(found, GETSTRUCT(heap_copytuple(row)));
    systable_endscan(scan);
    table_close(classes, AccessShareLock);
    return found;
}

void
follow_element(const FormData_pg_opclass *class)
{
    if (!is_our_class(class))
        return;
    deleteDependencyRecordsForClass(OperatorClassRelationId, class->oid, TypeRelationId,
                                    DEPENDENCY_NORMAL);
    CommandCounterIncrement();
    if (is_out_of_step(class))
        bring_into_step(class->oid);
}
