/*
 * Keeps a declared type in step with its element. Built-in arrays share operator classes, which the
 * server hides from an array whose element cannot support them. Each of ours has its own, so:
 *
 * - A class is the default, and = can merge or hash, only while the element is able to.
 * - A class does not depend on its types directly, since the server would then refuse to alter the
 *   element. It still depends on them through its functions.
 * - A map depends on its key and its value directly, as an array does on its element. That is how
 *   the server finds the columns that stop an alteration, and a restore does not bring it back.
 * - A map also depends on its key's own btree classes, as a range type does on its subtype's. So
 * the order cannot be dropped from under it, and a dump has the class before any literal of the
 * map.
 *
 * Relies on the server:
 * - opcdefault, oprcanhash and oprcanmerge can be updated in the catalogs, and a class's
 *   dependencies on types deleted.
 * - A type that depends on another stops its alteration while a column has it.
 * - ALTER TYPE ... SET rewrites a type's dependencies.
 * - Invalidating pg_proc invalidates every plan that calls a function of ours.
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
#include "catalog/pg_depend.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
#include "commands/defrem.h"
#include "storage/lmgr.h"
#include "storage/proc.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "base/server_version.h"
#include "catalog/dependents.h"
#include "catalog/map_types.h"
#include "catalog/order_stamp.h"
#include "catalog/own_objects.h"
#include "catalog/changes.h"
#include "catalog/types.h"
#include "declare/follow_elements.h"

static LocalTransactionId released_in;
static LocalTransactionId tied_in;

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
    Oid type = class->opcintype;
    Oid element = is_map_type(type) ? type : exparray_element_of(type);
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

/* The pg_opclass rows, by their name: they no longer depend on the type. */
static List *
classes_of(Oid type)
{
    static const Oid methods[] = {BTREE_AM_OID, HASH_AM_OID, GIN_AM_OID};
    NameData name;
    List *classes = NIL;

    namestrcpy(&name, psprintf("%s_ops", declared_name(type)));
    for (Size i = 0; i < lengthof(methods); i++)
    {
        HeapTuple row =
            SearchSysCacheCopy(CLAAMNAMENSP, ObjectIdGetDatum(methods[i]), NameGetDatum(&name),
                               ObjectIdGetDatum(schema_of_functions(type)), (Datum)0);

        if (HeapTupleIsValid(row) && ((Form_pg_opclass)GETSTRUCT(row))->opcintype == type)
            classes = lappend(classes, GETSTRUCT(row));
    }
    return classes;
}

bool
has_alterable_element(Oid type)
{
    ListCell *cell;

    foreach (cell, types_held_by(type))
        if (lfirst_oid(cell) >= FirstNormalObjectId ||
            get_typtype(lfirst_oid(cell)) == TYPTYPE_COMPOSITE)
            return true;
    return false;
}

/* The lock keeps another session from dropping the map, and leaving the new row behind. */
static void
tie_to_each(Oid map, Oid catalog, const List *objects)
{
    const ListCell *cell;

    foreach (cell, objects)
    {
        Oid object = lfirst_oid(cell);

        if (object < FirstNormalObjectId ||
            list_member_oid(dependents_of(catalog, object, TypeRelationId), map))
            continue;
        LockDatabaseObject(TypeRelationId, map, 0, AccessShareLock);
        if (!is_map_type(map))
            return;
        recordDependencyOn(&(ObjectAddress){TypeRelationId, map, 0},
                           &(ObjectAddress){catalog, object, 0}, DEPENDENCY_NORMAL);
        CommandCounterIncrement();
        tied_in = MY_LOCAL_TRANSACTION;
    }
}

void
tie_map(Oid map)
{
    Oid key = map_parts_of(map).key;

    if (!OidIsValid(key))
        return;
    tie_to_each(map, TypeRelationId, types_held_by(map));
    tie_to_each(map, OperatorClassRelationId, own_classes_of_key(key));
}

/* A map never comes without functions. A tie by this transaction could still be rolled back. */
void
tie_all_maps(void)
{
    static uint32 true_as_of;
    uint32 now = function_changes;
    ListCell *cell;

    if (true_as_of == now)
        return;
    foreach (cell, all_map_types())
        tie_map(lfirst_oid(cell));
    if (tied_in != MY_LOCAL_TRANSACTION)
        true_as_of = now;
}

static bool
some_class_holds_a_type(void)
{
    Relation dependencies = table_open(DependRelationId, AccessShareLock);
    ScanKeyData key;
    SysScanDesc scan;
    HeapTuple tuple;
    bool is_found = false;

    ScanKeyInit(&key, Anum_pg_depend_classid, BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(OperatorClassRelationId));
    scan = systable_beginscan(dependencies, DependDependerIndexId, true, NULL, 1, &key);
    while (!is_found && HeapTupleIsValid(tuple = systable_getnext(scan)))
    {
        const FormData_pg_depend *row = (Form_pg_depend)GETSTRUCT(tuple);

        is_found = row->refclassid == TypeRelationId && is_collection_if_exists(row->refobjid) &&
                   has_alterable_element(row->refobjid);
    }
    systable_endscan(scan);
    table_close(dependencies, AccessShareLock);
    return is_found;
}

/* A release by this transaction could still be rolled back, so that is not remembered. */
bool
are_all_elements_released(void)
{
    static uint32 true_as_of;
    uint32 now = type_changes.of_classes;

    if (true_as_of == now)
        return true;
    if (some_class_holds_a_type())
        return false;
    if (released_in != MY_LOCAL_TRANSACTION)
        true_as_of = now;
    return true;
}

void
release_element(Oid type)
{
    ListCell *cell;

    foreach (cell, classes_of(type))
        if (deleteDependencyRecordsForClass(OperatorClassRelationId,
                                            ((Form_pg_opclass)lfirst(cell))->oid, TypeRelationId,
                                            DEPENDENCY_NORMAL) > 0)
            released_in = MY_LOCAL_TRANSACTION;
    CommandCounterIncrement();
}

void
follow_element(Oid type)
{
    ListCell *cell;

    release_element(type);
    foreach (cell, classes_of(type))
        if (is_out_of_step(lfirst(cell)))
            bring_into_step(((Form_pg_opclass)lfirst(cell))->oid);
}
