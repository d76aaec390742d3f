/*
 * The event triggers that find the expressions for stored_literals.h. The planner cannot do that:
 * it is not told when it checks an index, nor whether a call comes from the body of a function
 * that the user vouches for.
 *
 * Relies on the server:
 * - The catalogs hold the expression of an index, a generated column or a partition key as it was
 *   parsed, before it is simplified.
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
#include "catalog/pg_index.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_partitioned_table.h"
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

#include "base/server_version.h"
#include "compat/stored_literals.h"
#include "declare/event_trigger.h"
#include "declare/touched_types.h"

/* A catalog's columns of expressions, and how to find a relation's rows there. */
typedef struct Place
{
    Oid catalog;
    Oid index;
    AttrNumber key;
    AttrNumber expression;
    AttrNumber predicate; /* or InvalidAttrNumber */
} Place;

static const Place places[] = {
    {IndexRelationId, IndexRelidIndexId, Anum_pg_index_indexrelid, Anum_pg_index_indexprs,
     Anum_pg_index_indpred},
    {IndexRelationId, IndexIndrelidIndexId, Anum_pg_index_indrelid, Anum_pg_index_indexprs,
     Anum_pg_index_indpred},
    {AttrDefaultRelationId, AttrDefaultIndexId, Anum_pg_attrdef_adrelid, Anum_pg_attrdef_adbin,
     InvalidAttrNumber},
    {PartitionedRelationId, PartitionedRelidIndexId, Anum_pg_partitioned_table_partrelid,
     Anum_pg_partitioned_table_partexprs, InvalidAttrNumber},
};

/* SQL would need the user's privileges, and might see the catalogs as they were. */
static SysScanDesc
scan_for(Relation catalog, Oid index, AttrNumber column, Oid value)
{
    ScanKey key = palloc(sizeof(ScanKeyData));

    ScanKeyInit(key, column, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(value));
    return systable_beginscan(catalog, index, OidIsValid(index), NULL, 1, key);
}

static bool
is_plain_default(const Place *place, HeapTuple row)
{
    const FormData_pg_attrdef *column = (Form_pg_attrdef)GETSTRUCT(row);

    return place->catalog == AttrDefaultRelationId &&
           get_attgenerated(column->adrelid, column->adnum) == '\0';
}

static void
check_column(Relation catalog, HeapTuple row, AttrNumber column)
{
    bool isnull;
    Datum tree = heap_getattr(row, column, RelationGetDescr(catalog), &isnull);

    if (!isnull)
        refuse_changeable_literals(stringToNode(TextDatumGetCString(tree)));
}

static void
check_place(const Place *place, Oid relation)
{
    Relation catalog = table_open(place->catalog, AccessShareLock);
    SysScanDesc scan = scan_for(catalog, place->index, place->key, relation);
    HeapTuple row;

    while (HeapTupleIsValid(row = systable_getnext(scan)))
    {
        if (!is_plain_default(place, row))
            check_column(catalog, row, place->expression);
        if (AttributeNumberIsValid(place->predicate))
            check_column(catalog, row, place->predicate);
    }
    systable_endscan(scan);
    table_close(catalog, AccessShareLock);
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

/* Those that the command made or altered. */
static List *
changed_relations(bool with_families)
{
    ReturnSetInfo commands = list_commands();
    TupleTableSlot *row = MakeSingleTupleTableSlot(commands.setDesc, &TTSOpsMinimalTuple);
    List *relations = NIL;

    while (tuplestore_gettupleslot(commands.setResult, true, false, row))
        if (oid_in(row, 1) == RelationRelationId)
            relations = with_families ? list_concat(relations, family_of(oid_in(row, 2)))
                                      : lappend_oid(relations, oid_in(row, 2));
    ExecDropSingleTupleTableSlot(row);
    tuplestore_end(commands.setResult);
    return relations;
}

static bool
is_constraint(const Node *node, ConstrType kind)
{
    return IsA(node, Constraint) && ((const Constraint *)node)->contype == kind;
}

static bool
action_stores_expression(const AlterTableCmd *action)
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
may_store_expression(const Node *statement)
{
    const ListCell *cell;

    if (!IsA(statement, AlterTableStmt))
        return true;
    foreach (cell, ((const AlterTableStmt *)statement)->cmds)
        if (action_stores_expression(lfirst(cell)))
            return true;
    return false;
}

SQL_FUNCTION(exparray_check_literals)
{
    const Node *statement = triggering_statement(fcinfo);

    /* Only this has the children parse their own expressions again, and it has locked them all. */
    bool with_families = alters_table_by(statement, AT_AlterColumnType);
    ListCell *cell;

    if (!may_store_expression(statement))
        PG_RETURN_VOID();
    foreach (cell, changed_relations(with_families))
    {
        CHECK_FOR_INTERRUPTS();
        for (size_t i = 0; i < lengthof(places); i++)
            check_place(&places[i], lfirst_oid(cell));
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
