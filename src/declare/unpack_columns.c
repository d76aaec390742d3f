/* Relies on the server: the statement that ddl_command_start is shown is the one that then runs. */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "nodes/makefuncs.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/syscache.h"

#include "catalog/modifier.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "declare/unpack_columns.h"

/* InvalidOid for any other column. A generated one can have no USING. */
static Oid
type_of_packed_column(Oid table, const char *name)
{
    HeapTuple row = SearchSysCacheCopyAttName(table, name);
    const FormData_pg_attribute *column =
        HeapTupleIsValid(row) ? (Form_pg_attribute)GETSTRUCT(row) : NULL;

    if (column == NULL || column->atttypmod != MODIFIER_PACKED || column->attgenerated != '\0' ||
        !is_collection_if_exists(column->atttypid))
        return InvalidOid;
    return column->atttypid;
}

/*
 * The table is not locked yet, so this is left for the server to analyse. It names only the column.
 * It goes in the statement's memory, since the trigger's is freed before the statement runs.
 */
static Node *
cast_to_plain(char *column, Oid type, MemoryContext context)
{
    MemoryContext outer = MemoryContextSwitchTo(context);
    ColumnRef *reference = makeNode(ColumnRef);
    TypeCast *cast = makeNode(TypeCast);

    reference->fields = list_make1(makeString(column));
    reference->location = cast->location = -1;
    cast->arg = (Node *)reference;
    cast->typeName = makeTypeNameFromOid(type, MODIFIER_PLAIN);
    MemoryContextSwitchTo(outer);
    return (Node *)cast;
}

void
unpack_altered_columns(AlterTableStmt *statement)
{
    ListCell *cell;

    foreach (cell, statement->cmds)
    {
        const AlterTableCmd *command = lfirst(cell);
        ColumnDef *column = (ColumnDef *)command->def;
        Oid table;
        Oid type;

        if (command->subtype != AT_AlterColumnType || column->raw_default != NULL ||
            column->typeName->typmods != NIL)
            continue;
        table = RangeVarGetRelid(statement->relation, NoLock, true);
        type = type_of_packed_column(table, command->name);
        if (OidIsValid(type) && type_named(column->typeName) == type &&
            (get_rel_relkind(table) == RELKIND_RELATION ||
             get_rel_relkind(table) == RELKIND_PARTITIONED_TABLE))
            column->raw_default = cast_to_plain(command->name, type, GetMemoryChunkContext(column));
    }
}
