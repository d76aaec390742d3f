/* Relies on the server: the statement that ddl_command_start is shown is the one that then runs. */
#include "postgres.h"

#include "access/relation.h"
#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
#include "commands/tablecmds.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_coerce.h"
#include "parser/parse_expr.h"
#include "parser/parse_relation.h"
#include "parser/parse_type.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/syscache.h"

#include "catalog/modifier.h"
#include "catalog/own_objects.h"
#include "declare/pack_columns.h"

/* Under any domain, the exparray or map that is named with no modifier; or InvalidOid. */
static Oid
unmodified_collection(const TypeName *name)
{
    Oid type = name->typmods == NIL ? LookupTypeNameOid(NULL, name, true) : InvalidOid;
    int32 modifier = name->typemod;

    if (!OidIsValid(type))
        return InvalidOid;
    type = getBaseTypeAndTypmod(type, &modifier);
    return modifier == MODIFIER_NONE && is_collection_if_exists(type) ? type : InvalidOid;
}

static Node *
column_reference(char *name)
{
    ColumnRef *reference = makeNode(ColumnRef);

    reference->fields = list_make1(makeString(name));
    reference->location = -1;
    return (Node *)reference;
}

/* As the server is about to. The table is locked. */
static Node *
analysed(const Node *expression, Oid table)
{
    Relation relation = relation_open(table, NoLock);
    ParseState *parser = make_parsestate(NULL);
    Node *result;

    addNSItemToQuery(
        parser, addRangeTableEntryForRelation(parser, relation, AccessShareLock, NULL, false, true),
        false, true, true);
    result = transformExpr(parser, copyObjectImpl(expression), EXPR_KIND_ALTER_COL_TRANSFORM);
    free_parsestate(parser);
    relation_close(relation, NoLock);
    return result;
}

/* A generated column can have no USING, and nor can a foreign table. */
static bool
can_have_using(Oid table, const char *name)
{
    char kind = get_rel_relkind(table);
    AttrNumber number = get_attnum(table, name);

    return (kind == RELKIND_RELATION || kind == RELKIND_PARTITIONED_TABLE) && number > 0 &&
           get_attgenerated(table, number) == '\0';
}

/* The server hands the USING down to every child, which it locks in the same way. */
static bool
all_can_have_using(Oid table, const char *name, LOCKMODE lock)
{
    ListCell *cell;

    foreach (cell, find_all_inheritors(table, lock, NULL))
        if (!can_have_using(lfirst_oid(cell), name))
            return false;
    return true;
}

/* An explicit cast allows more than the statement does, so the server is left to refuse that. */
static bool
is_to_be_cast(const Node *source, bool has_using, Oid target)
{
    Oid type = exprType(source);
    int32 modifier = exprTypmod(source);

    if (getBaseTypeAndTypmod(type, &modifier) == target)
        return has_using || modifier == MODIFIER_PLAIN;
    return can_coerce_type(1, &type, &target, COERCION_ASSIGNMENT);
}

static void
pack_column(AlterTableStmt *statement, const AlterTableCmd *command)
{
    ColumnDef *column = (ColumnDef *)command->def;
    Oid target = unmodified_collection(column->typeName);
    MemoryContext caller;
    TypeCast *cast;
    LOCKMODE lock;
    Oid table;

    if (!OidIsValid(target))
        return;

    /* This checks that the user owns the table, and takes the lock that the server would. */
    lock = AlterTableGetLockLevel(statement->cmds);
    table = AlterTableLookupRelation(statement, lock);
    if (!OidIsValid(table) || !all_can_have_using(table, command->name, lock))
        return;

    /* The trigger's memory is freed before the statement runs. */
    caller = MemoryContextSwitchTo(GetMemoryChunkContext(column));
    cast = makeNode(TypeCast);
    cast->arg = column->raw_default != NULL ? column->raw_default : column_reference(command->name);
    cast->typeName = makeTypeNameFromOid(target, MODIFIER_AS_IF_NONE);
    cast->location = -1;
    MemoryContextSwitchTo(caller);
    if (is_to_be_cast(analysed(cast->arg, table), column->raw_default != NULL, target))
        column->raw_default = (Node *)cast;
}

void
pack_altered_columns(AlterTableStmt *statement)
{
    ListCell *cell;

    foreach (cell, statement->cmds)
        if (lfirst_node(AlterTableCmd, cell)->subtype == AT_AlterColumnType)
            pack_column(statement, lfirst(cell));
}
