/* Relies on the server: a new constraint of a domain invalidates the domain's row of pg_type. */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/transam.h"
#include "catalog/pg_attribute.h"
#include "catalog/pg_constraint.h"
#include "catalog/pg_type.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "catalog/column.h"
#include "catalog/map_types.h"
#include "catalog/order_stamp.h"
#include "catalog/types.h"
#include "references/shape.h"

static List *
add_fields(List *facts, Oid composite)
{
    ListCell *cell;

    foreach (cell, field_rows_of(composite))
    {
        const FormData_pg_attribute *field = (Form_pg_attribute)GETSTRUCT((HeapTuple)lfirst(cell));

        facts = list_concat(
            facts, list_make3_oid(field->atttypid, (Oid)field->atttypmod, field->attcollation));
    }
    return facts;
}

static List *
add_constraints(List *facts, Oid domain)
{
    Relation catalog = table_open(ConstraintRelationId, AccessShareLock);
    List *constraints = NIL;
    ScanKeyData key;
    SysScanDesc scan;
    HeapTuple row;

    ScanKeyInit(&key, Anum_pg_constraint_contypid, BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(domain));
    scan = systable_beginscan(catalog, ConstraintTypidIndexId, true, NULL, 1, &key);
    while (HeapTupleIsValid(row = systable_getnext(scan)))
        constraints = lappend_oid(constraints, ((Form_pg_constraint)GETSTRUCT(row))->oid);
    systable_endscan(scan);
    table_close(catalog, AccessShareLock);
    list_sort(constraints, list_oid_cmp);
    return lappend_oid(list_concat(facts, constraints),
                       DatumGetBool(oid_column(TYPEOID, domain, Anum_pg_type_typnotnull)));
}

/* The parts of a type leave out the domains between a domain and its base type. */
static List *
add_constraints_with_bases(List *facts, Oid domain)
{
    for (; get_typtype(domain) == TYPTYPE_DOMAIN;
         domain = oid_column(TYPEOID, domain, Anum_pg_type_typbasetype))
        facts = add_constraints(facts, domain);
    return facts;
}

static List *
facts_about(Oid type)
{
    List *facts = NIL;
    ListCell *cell;

    foreach (cell, type_and_parts(type))
    {
        Oid part = lfirst_oid(cell);
        List *own = list_make1_oid(part);

        if (get_typtype(part) == TYPTYPE_COMPOSITE)
            own = add_fields(own, part);
        else if (get_typtype(part) == TYPTYPE_DOMAIN)
            own = add_constraints_with_bases(own, part);
        else if (is_map_type(part))
            own = lappend_oid(own, key_order_stamp(map_parts_of(part).key));
        facts = list_concat(lappend_oid(facts, list_length(own)), own);
    }
    return facts;
}

static const Shape *
kept(const List *facts)
{
    static List *shapes;
    MemoryContext previous;
    ListCell *cell;

    foreach (cell, shapes)
        if (equal(lfirst(cell), facts))
            return lfirst(cell);
    previous = MemoryContextSwitchTo(TopMemoryContext);
    shapes = lappend(shapes, list_copy(facts));
    MemoryContextSwitchTo(previous);
    return llast(shapes);
}

const Shape *
shape_of(Oid type)
{
    static struct
    {
        Oid type;
        uint64 as_of;
        const Shape *shape;
    } known[31];
    Size place = type % lengthof(known);
    uint64 now;

    watch_pg_type();
    now = shape_clock();
    if (known[place].type != type || known[place].as_of != now)
    {
        watch_composites_in(type);
        known[place].shape = kept(facts_about(type));
        known[place].type = type;
        known[place].as_of = now;
    }
    return known[place].shape;
}
