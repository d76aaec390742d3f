/*
 * The event triggers that find the expressions for stored_literals.h. The planner cannot do that:
 * it is not told when it checks an index, nor whether a call comes from the body of a function
 * that the user vouches for.
 *
 * Relies on the server:
 * - The catalogs hold an expression as it was parsed, before it is simplified.
 * - A change of a column's type locks every table that inherits the column.
 * - CREATE INDEX CONCURRENTLY starts by locking its table and calling transformIndexStmt.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/namespace.h"
#include "catalog/pg_attrdef.h"
#include "catalog/pg_constraint.h"
#include "catalog/pg_index.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_partitioned_table.h"
#include "catalog/pg_policy.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_rewrite.h"
#include "catalog/pg_statistic_ext.h"
#include "catalog/pg_trigger.h"
#include "catalog/pg_type.h"
#include "commands/tablecmds.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "parser/parse_utilcmd.h"
#include "tcop/tcopprot.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/tuplestore.h"

#include "base/restoring.h"
#include "base/server_version.h"
#include "compat/stored_literals.h"
#include "declare/event_trigger.h"
#include "declare/statements.h"
#include "declare/touched_types.h"

/* A catalog's columns of expressions, and how to find an object's rows there. */
typedef struct Place
{
    Oid object_class;
    Oid catalog;
    Oid index;
    AttrNumber key;
    AttrNumber trees[2]; /* the second may be InvalidAttrNumber */
} Place;

/* clang-format off */
static const Place immutable_places[] = {
    {RelationRelationId, IndexRelationId, IndexRelidIndexId, Anum_pg_index_indexrelid,
     {Anum_pg_index_indexprs, Anum_pg_index_indpred}},
    {RelationRelationId, IndexRelationId, IndexIndrelidIndexId, Anum_pg_index_indrelid,
     {Anum_pg_index_indexprs, Anum_pg_index_indpred}},
    {RelationRelationId, AttrDefaultRelationId, AttrDefaultIndexId, Anum_pg_attrdef_adrelid,
     {Anum_pg_attrdef_adbin}},
    {RelationRelationId, PartitionedRelationId, PartitionedRelidIndexId,
     Anum_pg_partitioned_table_partrelid, {Anum_pg_partitioned_table_partexprs}},
};

static const Place other_places[] = {
    {RelationRelationId, ConstraintRelationId, ConstraintRelidTypidNameIndexId,
     Anum_pg_constraint_conrelid, {Anum_pg_constraint_conbin}},
    {RelationRelationId, AttrDefaultRelationId, AttrDefaultIndexId, Anum_pg_attrdef_adrelid,
     {Anum_pg_attrdef_adbin}},
    {RelationRelationId, RewriteRelationId, RewriteRelRulenameIndexId, Anum_pg_rewrite_ev_class,
     {Anum_pg_rewrite_ev_action}},
    {RewriteRelationId, RewriteRelationId, RewriteOidIndexId, Anum_pg_rewrite_oid,
     {Anum_pg_rewrite_ev_action, Anum_pg_rewrite_ev_qual}},
    {TypeRelationId, ConstraintRelationId, ConstraintTypidIndexId, Anum_pg_constraint_contypid,
     {Anum_pg_constraint_conbin}},
    {TypeRelationId, TypeRelationId, TypeOidIndexId, Anum_pg_type_oid,
     {Anum_pg_type_typdefaultbin}},
    {PolicyRelationId, PolicyRelationId, PolicyOidIndexId, Anum_pg_policy_oid,
     {Anum_pg_policy_polqual, Anum_pg_policy_polwithcheck}},
    {TriggerRelationId, TriggerRelationId, TriggerOidIndexId, Anum_pg_trigger_oid,
     {Anum_pg_trigger_tgqual}},
    {ProcedureRelationId, ProcedureRelationId, ProcedureOidIndexId, Anum_pg_proc_oid,
     {Anum_pg_proc_prosqlbody, Anum_pg_proc_proargdefaults}},
    {StatisticExtRelationId, StatisticExtRelationId, StatisticExtOidIndexId,
     Anum_pg_statistic_ext_oid, {Anum_pg_statistic_ext_stxexprs}},
};
/* clang-format on */

/* SQL would need the user's privileges, and might see the catalogs as they were. */
static SysScanDesc
scan_for(Relation catalog, Oid index, AttrNumber column, Oid value)
{
    ScanKey key = palloc(sizeof(ScanKeyData));

    ScanKeyInit(key, column, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(value));
    return systable_beginscan(catalog, index, OidIsValid(index), NULL, 1, key);
}

typedef bool (*RowFilter)(const Place *place, HeapTuple row);

static bool
is_immutable(const Place *place, HeapTuple row)
{
    const FormData_pg_attrdef *column = (Form_pg_attrdef)GETSTRUCT(row);

    return place->catalog != AttrDefaultRelationId ||
           get_attgenerated(column->adrelid, column->adnum) != '\0';
}

/* What an earlier release accepted must not stop other changes to its table. */
static bool
is_new(const Place *place, HeapTuple row)
{
    return TransactionIdIsCurrentTransactionId(HeapTupleHeaderGetXmin(row->t_data));
}

static List *
trees_in(const Place *place, const ObjectAddress *object, RowFilter is_wanted)
{
    Relation catalog;
    SysScanDesc scan;
    HeapTuple row;
    List *trees = NIL;

    if (object->classId != place->object_class)
        return NIL;
    catalog = table_open(place->catalog, AccessShareLock);
    scan = scan_for(catalog, place->index, place->key, object->objectId);
    while (HeapTupleIsValid(row = systable_getnext(scan)))
        for (Size i = 0; i < lengthof(place->trees) && AttributeNumberIsValid(place->trees[i]); i++)
        {
            bool isnull;
            Datum tree = heap_getattr(row, place->trees[i], RelationGetDescr(catalog), &isnull);

            if (!isnull && is_wanted(place, row))
                trees = lappend(trees, stringToNode(TextDatumGetCString(tree)));
        }
    systable_endscan(scan);
    table_close(catalog, AccessShareLock);
    return trees;
}

static List *
typed_tables_of(Oid composite)
{
    Relation catalog = table_open(RelationRelationId, AccessShareLock);
    SysScanDesc scan =
        scan_for(catalog, InvalidOid, Anum_pg_class_reloftype, get_rel_type_id(composite));
    List *tables = NIL;
    HeapTuple row;

    while (HeapTupleIsValid(row = systable_getnext(scan)))
        tables = lappend_oid(tables, ((Form_pg_class)GETSTRUCT(row))->oid);
    systable_endscan(scan);
    table_close(catalog, AccessShareLock);
    return tables;
}

/* The relations whose columns change with this one's. */
static List *
family_of(Oid relation)
{
    const List *heads = get_rel_relkind(relation) == RELKIND_COMPOSITE_TYPE
                            ? typed_tables_of(relation)
                            : list_make1_oid(relation);
    List *family = NIL;

    for (int i = 0; i < list_length(heads); i++)
        family = list_concat(family, find_all_inheritors(list_nth_oid(heads, i), NoLock, NULL));
    return family;
}

/* The rows of pg_event_trigger_ddl_commands(). A query would need the user's privilege on it. */
static ReturnSetInfo
list_commands(void)
{
    ReturnSetInfo rows = {.type = T_ReturnSetInfo,
                          .econtext = CreateStandaloneExprContext(),
                          .allowedModes = SFRM_Materialize};
    FmgrInfo function;
    LOCAL_FCINFO(call, 0);

    fmgr_info(F_PG_EVENT_TRIGGER_DDL_COMMANDS, &function);
    InitFunctionCallInfoData(*call, &function, 0, InvalidOid, NULL, (Node *)&rows);
    FunctionCallInvoke(call);
    return rows;
}

static Oid
oid_in(TupleTableSlot *row, int column)
{
    bool isnull;

    return DatumGetObjectId(slot_getattr(row, column, &isnull));
}

/* The addresses of what the command made or altered. */
static List *
changed_objects(bool with_families)
{
    ReturnSetInfo commands = list_commands();
    TupleTableSlot *row = MakeSingleTupleTableSlot(commands.setDesc, &TTSOpsMinimalTuple);
    List *objects = NIL;

    while (tuplestore_gettupleslot(commands.setResult, true, false, row))
    {
        Oid class = oid_in(row, 1);
        const ListCell *cell;

        foreach (cell, with_families && class == RelationRelationId
                           ? family_of(oid_in(row, 2))
                           : list_make1_oid(oid_in(row, 2)))
        {
            ObjectAddress *object = palloc(sizeof(ObjectAddress));

            ObjectAddressSet(*object, class, lfirst_oid(cell));
            objects = lappend(objects, object);
        }
    }
    ExecDropSingleTupleTableSlot(row);
    tuplestore_end(commands.setResult);
    return objects;
}

static bool
is_constraint(const Node *node, ConstrType kind)
{
    return IsA(node, Constraint) && ((const Constraint *)node)->contype == kind;
}

static bool
action_stores_immutable(const AlterTableCmd *action)
{
    const ListCell *cell;

    if (action->subtype == AT_AddColumn)
        foreach (cell, castNode(ColumnDef, action->def)->constraints)
            if (is_constraint(lfirst(cell), CONSTR_GENERATED))
                return true;
    return action->subtype == AT_AlterColumnType || action->subtype == AT_SET_EXPRESSION ||
           (action->subtype == AT_AddConstraint && is_constraint(action->def, CONSTR_EXCLUSION));
}

static bool
may_store_immutable(const Node *statement)
{
    const ListCell *cell;

    if (!IsA(statement, AlterTableStmt))
        return true;
    foreach (cell, ((const AlterTableStmt *)statement)->cmds)
        if (action_stores_immutable(lfirst(cell)))
            return true;
    return false;
}

/* Such a statement writes a row anew, but leaves its expressions as they were. */
static bool
only_relabels(const Node *statement)
{
    return IsA(statement, RenameStmt) || IsA(statement, AlterOwnerStmt) ||
           IsA(statement, AlterObjectSchemaStmt);
}

SQL_FUNCTION(exparray_check_literals)
{
    const Node *statement = triggering_statement(fcinfo);

    /* Only this has the children parse their own expressions again, and it has locked them all. */
    bool with_families = alters_table_by(statement, AT_AlterColumnType);
    bool checks_immutable = may_store_immutable(statement);
    bool checks_others = !only_relabels(statement) && !is_restoring_dump();
    ListCell *cell;

    if (is_running_our_statement())
        PG_RETURN_VOID();
    foreach (cell, changed_objects(with_families))
    {
        CHECK_FOR_INTERRUPTS();
        for (Size i = 0; checks_immutable && i < lengthof(immutable_places); i++)
            refuse_changeable_literals(
                (Node *)trees_in(&immutable_places[i], lfirst(cell), is_immutable));
        for (Size i = 0; checks_others && i < lengthof(other_places); i++)
            refuse_literals_read_by_settings(
                (Node *)trees_in(&other_places[i], lfirst(cell), is_new));
    }
    PG_RETURN_VOID();
}

static bool
has_expressions(const IndexStmt *index)
{
    for (int i = 0; i < list_length(index->indexParams); i++)
        if (list_nth_node(IndexElem, index->indexParams, i)->expr != NULL)
            return true;
    return index->whereClause != NULL;
}

static bool
will_be_skipped(const IndexStmt *index, Oid table)
{
    return index->if_not_exists &&
           OidIsValid(get_relname_relid(index->idxname, get_rel_namespace(table)));
}

/* A concurrent build commits as it goes, so a refusal at its end would leave the index behind. */
SQL_FUNCTION(exparray_check_concurrent_index)
{
    const Node *statement = triggering_statement(fcinfo);
    const IndexStmt *index = (const IndexStmt *)statement;
    Oid table;
    ListCell *cell;

    /* In a transaction block the server refuses it at once, so it must not wait here. */
    if (!IsA(statement, IndexStmt) || !index->concurrent || !has_expressions(index) ||
        IsTransactionBlock())
        PG_RETURN_VOID();

    /* With the command's own lock, and its check of the owner. */
    table = RangeVarGetRelidExtended(index->relation, ShareUpdateExclusiveLock, 0,
                                     RangeVarCallbackOwnsRelation, NULL);
    if (will_be_skipped(index, table))
        PG_RETURN_VOID();
    index = transformIndexStmt(table, copyObjectImpl(index), debug_query_string);
    refuse_changeable_literals(index->whereClause);
    foreach (cell, index->indexParams)
        refuse_changeable_literals(lfirst_node(IndexElem, cell)->expr);
    PG_RETURN_VOID();
}
