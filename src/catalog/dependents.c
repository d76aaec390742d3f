#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/pg_class.h"
#include "catalog/pg_depend.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"

#include "catalog/dependents.h"

typedef struct Dependencies
{
    Relation catalog;
    ScanKeyData keys[2];
    SysScanDesc scan;
} Dependencies;

static void
open_by_index(Dependencies *rows, Oid index, AttrNumber catalog_column, Oid catalog,
              AttrNumber object_column, Oid object)
{
    rows->catalog = table_open(DependRelationId, AccessShareLock);
    ScanKeyInit(&rows->keys[0], catalog_column, BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(catalog));
    ScanKeyInit(&rows->keys[1], object_column, BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(object));
    rows->scan = systable_beginscan(rows->catalog, index, true, NULL, 2, rows->keys);
}

static void
open_dependencies(Dependencies *on, Oid catalog, Oid object)
{
    open_by_index(on, DependReferenceIndexId, Anum_pg_depend_refclassid, catalog,
                  Anum_pg_depend_refobjid, object);
}

/* NULL after the last. */
static const FormData_pg_depend *
next_dependency(const Dependencies *on)
{
    HeapTuple row = systable_getnext(on->scan);

    return HeapTupleIsValid(row) ? (Form_pg_depend)GETSTRUCT(row) : NULL;
}

static void
close_dependencies(const Dependencies *on)
{
    systable_endscan(on->scan);
    table_close(on->catalog, AccessShareLock);
}

List *
all_dependents_of(Oid catalog, Oid object)
{
    List *dependents = NIL;
    Dependencies on;
    const FormData_pg_depend *row;

    open_dependencies(&on, catalog, object);
    while ((row = next_dependency(&on)) != NULL)
    {
        ObjectAddress *dependent = palloc(sizeof(ObjectAddress));

        *dependent = (ObjectAddress){row->classid, row->objid, row->objsubid};
        dependents = lappend(dependents, dependent);
    }
    close_dependencies(&on);
    return dependents;
}

List *
dependents_of(Oid catalog, Oid object, Oid dependents_catalog)
{
    List *dependents = NIL;
    ListCell *cell;

    foreach (cell, all_dependents_of(catalog, object))
        if (((ObjectAddress *)lfirst(cell))->classId == dependents_catalog)
            dependents = lappend_oid(dependents, ((ObjectAddress *)lfirst(cell))->objectId);
    return dependents;
}

List *
requirements_of(Oid catalog, Oid object, Oid required_catalog)
{
    List *required = NIL;
    Dependencies of;
    const FormData_pg_depend *row;

    open_by_index(&of, DependDependerIndexId, Anum_pg_depend_classid, catalog, Anum_pg_depend_objid,
                  object);
    while ((row = next_dependency(&of)) != NULL)
        if (row->refclassid == required_catalog)
            required = lappend_oid(required, row->refobjid);
    close_dependencies(&of);
    return required;
}

void
depend_once(const ObjectAddress *dependent, const ObjectAddress *required, DependencyType kind)
{
    CommandCounterIncrement();
    if (list_member_oid(requirements_of(dependent->classId, dependent->objectId, required->classId),
                        required->objectId))
        return;
    recordDependencyOn(dependent, required, kind);
    CommandCounterIncrement();
}

static List *
add_holders(List *types, Oid catalog, Oid object)
{
    Dependencies on;
    const FormData_pg_depend *row;

    open_dependencies(&on, catalog, object);
    while ((row = next_dependency(&on)) != NULL)
    {
        Oid type;

        /* Indexes and TOAST tables have no row type, and finding that out takes time. */
        if (catalog == RelationRelationId &&
            (row->refobjsubid != 0 || row->deptype == DEPENDENCY_INTERNAL))
            continue;
        type = row->classid == TypeRelationId       ? row->objid
               : row->classid == RelationRelationId ? get_rel_type_id(row->objid)
                                                    : InvalidOid;
        if (OidIsValid(type))
            types = list_append_unique_oid(types, type);
    }
    close_dependencies(&on);
    return types;
}

List *
with_their_holders(const List *types)
{
    List *all = list_concat_unique_oid(NIL, types);

    for (int i = 0; i < list_length(all); i++)
    {
        Oid type = list_nth_oid(all, i);
        Oid relation = get_typ_typrelid(type);

        CHECK_FOR_INTERRUPTS();
        all = add_holders(all, TypeRelationId, type);
        if (OidIsValid(relation))
            all = add_holders(all, RelationRelationId, relation);
    }
    return all;
}
