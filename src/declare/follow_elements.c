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
 * - typcollation can be updated there too, and a column then keeps the collation that it has.
 * - ALTER TYPE ... SET rewrites a type's dependencies.
 * - Invalidating pg_proc invalidates every plan that calls a function of ours.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/transam.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/pg_am.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
#include "commands/defrem.h"
#include "storage/lmgr.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "catalog/dependents.h"
#include "catalog/map_types.h"
#include "catalog/order_stamp.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "catalog/update_row.h"
#include "declare/follow_elements.h"
#include "declare/protect_indexes.h"

static void
set_join_method(const FormData_pg_opclass *class, bool is_able)
{
    bool is_hash = class->opcmethod == HASH_AM_OID;
    Oid equality = get_opfamily_member(class->opcfamily, class->opcintype, class->opcintype,
                                       is_hash ? HTEqualStrategyNumber : BTEqualStrategyNumber);
    HeapTuple row = SearchSysCacheCopy1(OPEROID, ObjectIdGetDatum(equality));
    Form_pg_operator operator_row;
    bool *flag;

    if (!HeapTupleIsValid(row))
        return;
    operator_row = (Form_pg_operator)GETSTRUCT(row);
    flag = is_hash ? &operator_row->oprcanhash : &operator_row->oprcanmerge;
    if (*flag == is_able)
        return;
    *flag = is_able;
    update_catalog_row(OperatorRelationId, row);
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
    update_catalog_row(OperatorClassRelationId, row);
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
        if (lfirst_oid(cell) >= FirstUnpinnedObjectId ||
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

        if (object < FirstUnpinnedObjectId ||
            list_member_oid(requirements_of(TypeRelationId, map, catalog), object))
            continue;
        LockDatabaseObject(TypeRelationId, map, 0, AccessShareLock);
        if (!is_map_type(map))
            return;
        depend_once(&(ObjectAddress){TypeRelationId, map, 0}, &(ObjectAddress){catalog, object, 0},
                    DEPENDENCY_NORMAL);
    }
}

static void
tie_map(Oid map)
{
    Oid key = map_parts_of(map).key;
    const List *classes;
    ListCell *cell;

    if (!OidIsValid(key))
        return;
    tie_to_each(map, TypeRelationId, types_held_by(map));
    classes = own_classes_of_key(key);
    tie_to_each(map, OperatorClassRelationId, classes);

    /* The key may have lost the field that had one. */
    foreach (cell, list_difference_oid(
                       requirements_of(TypeRelationId, map, OperatorClassRelationId), classes))
        deleteDependencyRecordsForSpecific(TypeRelationId, map, DEPENDENCY_NORMAL,
                                           OperatorClassRelationId, lfirst_oid(cell));
}

void
follow_element(Oid type)
{
    ListCell *cell;

    tie_map(type);
    foreach (cell, classes_of(type))
    {
        const FormData_pg_opclass *class = lfirst(cell);

        if (has_alterable_element(type))
            deleteDependencyRecordsForClass(OperatorClassRelationId, class->oid, TypeRelationId,
                                            DEPENDENCY_NORMAL);
        CommandCounterIncrement();
        if (is_out_of_step(class))
            bring_into_step(class->oid);
        else if (class->opcdefault && class->opcmethod != GIN_AM_OID)
            set_join_method(class, true);
    }
}

static void
set_collation(Oid type, Oid collation)
{
    HeapTuple row = SearchSysCacheCopy1(TYPEOID, ObjectIdGetDatum(type));

    ((Form_pg_type)GETSTRUCT(row))->typcollation = collation;
    update_catalog_row(TypeRelationId, row);
}

void
give_collation(Oid type, Oid collation)
{
    if (collation == get_typcollation(type))
        return;
    set_collation(type, collation);
    set_collation(get_array_type(type), collation);
}

void
follow_collation(Oid type)
{
    Oid collation = get_typcollation(element_if_exists(type));
    ListCell *cell;

    if (collation == get_typcollation(type) || !OidIsValid(collation))
        return;

    /* A map hashes its values under their type's collation. */
    foreach (cell, get_collation_isdeterministic(collation) ? NIL : all_map_types())
        if (map_parts_of(lfirst_oid(cell)).value == type)
            protect_indexes(lfirst_oid(cell), type, true);
    give_collation(type, collation);
}
