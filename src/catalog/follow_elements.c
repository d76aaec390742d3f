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
#include "catalog/namespace.h"
#include "catalog/pg_am.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/defrem.h"
#include "commands/event_trigger.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "catalog/types.h"
#include "core/server_version.h"

/* Made by exparray_create_type, which names it as it names the input function. */
static bool
is_declared_class(const FormData_pg_opclass *class)
{
    Oid input;
    Oid unused;
    const char *input_name;

    if (class->opcintype < FirstNormalObjectId ||
        exparray_element_of(class->opcintype) < FirstNormalObjectId)
        return false;
    getTypeInputInfo(class->opcintype, &input, &unused);
    input_name = get_func_name(input);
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

static void
follow_element(HeapTuple row)
{
    Form_pg_opclass class = (Form_pg_opclass)GETSTRUCT(row);
    Abilities can = type_abilities(exparray_element_of(class->opcintype));
    bool is_able = class->opcmethod == HASH_AM_OID ? can.hash : can.ordered;

    deleteDependencyRecordsForClass(OperatorClassRelationId, class->oid, TypeRelationId,
                                    DEPENDENCY_NORMAL);
    CommandCounterIncrement();
    if (!can.can_change || class->opcmethod == GIN_AM_OID || class->opcdefault == is_able ||
        (is_able && OidIsValid(GetDefaultOpClass(class->opcintype, class->opcmethod))))
        return;
    class->opcdefault = is_able;
    update_row(OperatorClassRelationId, row);
    set_join_method(class, is_able);
}

static void
follow_elements(void)
{
    Relation classes = table_open(OperatorClassRelationId, AccessShareLock);
    SysScanDesc scan = systable_beginscan(classes, InvalidOid, false, NULL, 0, NULL);
    List *declared = NIL;
    HeapTuple row;
    ListCell *cell;

    while (HeapTupleIsValid(row = systable_getnext(scan)))
        if (is_declared_class((Form_pg_opclass)GETSTRUCT(row)))
            declared = lappend(declared, heap_copytuple(row));
    systable_endscan(scan);
    table_close(classes, AccessShareLock);
    foreach (cell, declared)
        follow_element(lfirst(cell));
}

/* Anyone may call this: it only makes the catalogs true. */
SQL_FUNCTION(exparray_follow_elements)
{
    follow_elements();
    PG_RETURN_VOID();
}

/* The relation that the statement may have given a column of a new type, or NULL. */
static const RangeVar *
widened_relation(const Node *statement)
{
    ListCell *cell;

    if (IsA(statement, ViewStmt))
        return ((const ViewStmt *)statement)->replace ? ((const ViewStmt *)statement)->view : NULL;
    if (!IsA(statement, AlterTableStmt))
        return NULL;
    foreach (cell, ((const AlterTableStmt *)statement)->cmds)
    {
        AlterTableType command = lfirst_node(AlterTableCmd, cell)->subtype;

        if (command == AT_AddColumn || command == AT_AlterColumnType)
            return ((const AlterTableStmt *)statement)->relation;
    }
    return NULL;
}

/*
 * The server looks inside built-in arrays for this, but not inside ours. The composite may be a
 * child or a typed table, which got the same column.
 */
static void
refuse_self_containment(const RangeVar *name)
{
    Oid relation = name != NULL ? RangeVarGetRelid(name, NoLock, true) : InvalidOid;
    Oid row_type = OidIsValid(relation) ? get_rel_type_id(relation) : InvalidOid;
    Oid composite = OidIsValid(row_type) ? part_that_came_to_hold_itself(row_type) : InvalidOid;

    if (OidIsValid(composite))
        ereport(ERROR, (errcode(ERRCODE_INVALID_TABLE_DEFINITION),
                        errmsg("composite type %s cannot be made a member of itself",
                               format_type_be(composite))));
}

SQL_FUNCTION(exparray_after_ddl)
{
    const Node *statement;

    if (!CALLED_AS_EVENT_TRIGGER(fcinfo))
        ereport(ERROR, (errcode(ERRCODE_E_R_I_E_EVENT_TRIGGER_PROTOCOL_VIOLATED),
                        errmsg("exparray_after_ddl must be called as an event trigger")));
    statement = ((const EventTriggerData *)fcinfo->context)->parsetree;
    refuse_self_containment(widened_relation(statement));
    follow_elements();

    /* A plan may have run a function of ours ahead, and the check of a domain with it. */
    if (IsA(statement, AlterDomainStmt))
        CacheInvalidateCatalog(ProcedureRelationId);
    PG_RETURN_VOID();
}
