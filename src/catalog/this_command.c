/*
 * Relies on the server: at ddl_command_end, the active snapshot is still the one that was taken
 * before the command, with that moment's command id.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/pg_am.h"
#include "catalog/pg_attribute.h"
#include "catalog/pg_opclass.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

#include "catalog/this_command.h"
#include "catalog/types.h"

static bool
was_just_written(HeapTupleHeader row)
{
    return TransactionIdIsCurrentTransactionId(HeapTupleHeaderGetXmin(row)) &&
           HeapTupleHeaderGetCmin(row) >= GetActiveSnapshot()->curcid;
}

static bool
was_just_removed(HeapTupleHeader row)
{
    return !(row->t_infomask & HEAP_XMAX_INVALID) && !HEAP_XMAX_IS_LOCKED_ONLY(row->t_infomask) &&
           TransactionIdIsCurrentTransactionId(HeapTupleHeaderGetUpdateXid(row)) &&
           HeapTupleHeaderGetCmax(row) >= GetActiveSnapshot()->curcid;
}

static List *
types_of_changed_fields(Oid composite, bool are_dropped)
{
    List *types = NIL;
    ListCell *cell;

    foreach (cell, field_rows_of(composite))
    {
        HeapTuple row = lfirst(cell);
        const FormData_pg_attribute *field = (Form_pg_attribute)GETSTRUCT(row);

        if (field->attisdropped == are_dropped && was_just_written(row->t_data))
            types = lappend_oid(types, field->atttypid);
    }
    return types;
}

List *
fields_just_written(Oid composite)
{
    return types_of_changed_fields(composite, false);
}

bool
has_just_lost_a_field(Oid composite)
{
    return types_of_changed_fields(composite, true) != NIL;
}

bool
was_function_just_written(Oid function)
{
    HeapTuple row = SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(function));

    return HeapTupleIsValid(row) && was_just_written(row->t_data);
}

List *
classes_just_changed(void)
{
    Relation catalog = table_open(OperatorClassRelationId, AccessShareLock);
    SysScanDesc scan = systable_beginscan(catalog, InvalidOid, false, SnapshotAny, 0, NULL);
    HeapTuple row;
    List *classes = NIL;

    while (HeapTupleIsValid(row = systable_getnext(scan)))
    {
        const FormData_pg_opclass *class = (Form_pg_opclass)GETSTRUCT(row);

        if (class->opcdefault &&
            (class->opcmethod == BTREE_AM_OID || class->opcmethod == HASH_AM_OID) &&
            (was_just_written(row->t_data) || was_just_removed(row->t_data)))
            classes = lappend(classes, GETSTRUCT(heap_copytuple(row)));
    }
    systable_endscan(scan);
    table_close(catalog, AccessShareLock);
    return classes;
}
