#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/relation.h"
#include "access/table.h"
#include "catalog/objectaddress.h"
#include "catalog/pg_am.h"
#include "catalog/pg_class.h"
#include "catalog/pg_index.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_partitioned_table.h"
#include "nodes/nodeFuncs.h"
#include "storage/bufmgr.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "catalog/column.h"
#include "catalog/dependents.h"
#include "declare/protect_indexes.h"

/* Another session's temporary table cannot be measured. */
bool
may_have_rows(Oid table)
{
    Relation relation = try_relation_open(table, AccessShareLock);
    bool has_rows;
    ListCell *cell;

    if (relation == NULL)
        return false;
    has_rows = RELKIND_HAS_STORAGE(relation->rd_rel->relkind) &&
               (RELATION_IS_OTHER_TEMP(relation) || RelationGetNumberOfBlocks(relation) > 0);
    if (relation->rd_rel->relkind == RELKIND_PARTITIONED_TABLE)
        foreach (cell, find_inheritance_children(table, NoLock))
            has_rows = has_rows || may_have_rows(lfirst_oid(cell));
    relation_close(relation, AccessShareLock);
    return has_rows;
}

/* Where pg_index and pg_partitioned_table have the same facts. */
typedef struct KeyCatalog
{
    Oid catalog;
    AttrNumber relation;
    AttrNumber table;
    AttrNumber columns;
    AttrNumber classes;
    AttrNumber expressions;
} KeyCatalog;

typedef struct Change
{
    Oid map;
    Oid part;
    const List *holders;
    bool is_reordered;
} Change;

/* The access method of a key column that the change would spoil, or InvalidOid. */
static Oid
spoilt_method(const Change *change, const KeyCatalog *keys, HeapTuple row, TupleDesc fields)
{
    bool isnull;
    Oid table = DatumGetObjectId(heap_getattr(row, keys->table, fields, &isnull));
    const int2vector *columns =
        (const int2vector *)DatumGetPointer(heap_getattr(row, keys->columns, fields, &isnull));
    const oidvector *classes =
        (const oidvector *)DatumGetPointer(heap_getattr(row, keys->classes, fields, &isnull));
    Datum stored = heap_getattr(row, keys->expressions, fields, &isnull);
    const List *expressions = isnull ? NIL : stringToNode(TextDatumGetCString(stored));
    int next_expression = 0;

    for (int i = 0; i < classes->dim1; i++)
    {
        Oid type = columns->values[i] != 0 ? get_atttype(table, columns->values[i])
                                           : exprType(list_nth(expressions, next_expression++));
        Oid method;

        if (!list_member_oid(change->holders, type))
            continue;
        method = oid_column(CLAOID, classes->values[i], Anum_pg_opclass_opcmethod);
        if (method != BTREE_AM_OID || change->is_reordered)
            return method;
    }
    return InvalidOid;
}

static void
refuse_change(const Change *change, Oid relation, Oid method)
{
    const char *holder =
        getObjectDescription(&(ObjectAddress){RelationRelationId, relation, 0}, false);

    ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                    method == BTREE_AM_OID
                        ? errmsg("cannot change the order of type %s", format_type_be(change->part))
                        : errmsg("cannot change the hash of type %s", format_type_be(change->part)),
                    errdetail("It is a part of map %s, by which %s is arranged.",
                              format_type_be(change->map), holder),
                    get_rel_relkind(relation) == RELKIND_INDEX
                        ? errhint("Drop the index, and create it again afterwards.")
                        : 0));
}

/* A restore may make a partitioned table before a class of the part, so an empty one is no bar. */
static void
protect_keys_in(const KeyCatalog *keys, const Change *change)
{
    Relation catalog = table_open(keys->catalog, AccessShareLock);
    TupleDesc fields = RelationGetDescr(catalog);
    SysScanDesc scan = systable_beginscan(catalog, InvalidOid, false, NULL, 0, NULL);
    HeapTuple row;

    while (HeapTupleIsValid(row = systable_getnext(scan)))
    {
        bool isnull;
        Oid relation = DatumGetObjectId(heap_getattr(row, keys->relation, fields, &isnull));
        Oid method = spoilt_method(change, keys, row, fields);

        if (OidIsValid(method) &&
            (keys->catalog == IndexRelationId ? get_rel_relkind(relation) == RELKIND_INDEX
                                              : may_have_rows(relation)))
            refuse_change(change, relation, method);
    }
    systable_endscan(scan);
    table_close(catalog, AccessShareLock);
}

void
protect_indexes(Oid map, Oid changed, bool is_reordered)
{
    static const KeyCatalog indexes = {IndexRelationId,        Anum_pg_index_indexrelid,
                                       Anum_pg_index_indrelid, Anum_pg_index_indkey,
                                       Anum_pg_index_indclass, Anum_pg_index_indexprs};
    static const KeyCatalog partitions = {PartitionedRelationId,
                                          Anum_pg_partitioned_table_partrelid,
                                          Anum_pg_partitioned_table_partrelid,
                                          Anum_pg_partitioned_table_partattrs,
                                          Anum_pg_partitioned_table_partclass,
                                          Anum_pg_partitioned_table_partexprs};
    Change change = {map, changed, with_their_holders(list_make1_oid(map)), is_reordered};

    protect_keys_in(&indexes, &change);
    protect_keys_in(&partitions, &change);
}
