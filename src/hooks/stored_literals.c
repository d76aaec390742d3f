/*
 * The parser makes text of an untyped literal in a call of exparray_compat, so each session reads
 * it anew, by its own settings. This event trigger keeps such a reading out of indexes, generated
 * columns and partition keys. The planner cannot: it is not told when it checks one of those, nor
 * whether the call comes from the body of a function that the user vouches for.
 */
#include "postgres.h"

#include "catalog/pg_inherits.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "call/element_cast.h"
#include "catalog/event_trigger.h"
#include "catalog/types.h"
#include "core/server_version.h"

static const char *const relations_query =
    "SELECT objid FROM pg_event_trigger_ddl_commands() WHERE classid = 'pg_class'::regclass";

static const char *const expressions_query =
    "SELECT tree FROM pg_index, LATERAL (VALUES (indexprs), (indpred)) AS trees (tree) "
    "WHERE (indexrelid = ANY ($1) OR indrelid = ANY ($1)) AND tree IS NOT NULL "
    "UNION ALL "
    "SELECT adbin FROM pg_attrdef JOIN pg_attribute ON (attrelid, attnum) = (adrelid, adnum) "
    "WHERE adrelid = ANY ($1) AND attgenerated <> '' "
    "UNION ALL "
    "SELECT partexprs FROM pg_partitioned_table "
    "WHERE partrelid = ANY ($1) AND partexprs IS NOT NULL";

static bool
has_prefix(const char *name, const char *prefix)
{
    return name != NULL && strncmp(name, prefix, strlen(prefix)) == 0;
}

/* The C name of a function of exparray_compat, or NULL for any other function. */
static const char *
compat_symbol(Oid function)
{
    char *library;
    char *symbol;

    if (!has_prefix(get_func_name(function), "array_"))
        return NULL;
    fmgr_symbol(function, &library, &symbol);
    return library != NULL && has_prefix(symbol, "exparray_") ? symbol : NULL;
}

static bool
is_text_to_read(const Node *value)
{
    return exprType(value) == TEXTOID &&
           !(IsA(value, Const) && ((const Const *)value)->constisnull);
}

/* The type whose input function, with those of its parts, reads an argument; or InvalidOid. */
static Oid
type_read_by(const FuncExpr *call, bool reads_array)
{
    Oid *declared;
    int count;
    Oid type = InvalidOid;
    bool has_text = false;

    get_func_signature(call->funcid, &declared, &count);
    for (int i = 0; i < count; i++)
    {
        const Node *argument = list_nth(call->args, i);

        if (declared[i] == (reads_array ? TEXTOID : ANYCOMPATIBLEOID))
            has_text |= is_text_to_read(argument);
        else if (!OidIsValid(type))
            type = reads_array ? exprType(argument) : exparray_element_of(declared[i]);
    }
    if (!has_text || !OidIsValid(type) || (!reads_array && casts_without_loss(TEXTOID, type)))
        return InvalidOid;
    return type;
}

static void
check_call(const FuncExpr *call)
{
    const char *symbol = compat_symbol(call->funcid);
    Oid type;

    if (symbol == NULL)
        return;
    type = type_read_by(call, strcmp(symbol, "exparray_literal_call") == 0);
    if (OidIsValid(type) && type_reading_can_change(type))
        ereport(ERROR, (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                        errmsg("an index, generated column or partition key cannot give %s an "
                               "untyped literal for type %s",
                               get_func_name(call->funcid), format_type_be(type)),
                        errdetail("It is kept as text, whose meaning can change."),
                        errhint("Cast the literal.")));
}

static bool
check_calls(Node *node, void *unused)
{
    if (node == NULL)
        return false;
    if (IsA(node, FuncExpr))
        check_call((const FuncExpr *)node);
    return expression_tree_walker(node, check_calls, unused);
}

static void
require_rows(int result)
{
    if (result != SPI_OK_SELECT)
        elog(ERROR, "could not read the catalogs: %s", SPI_result_code_string(result));
}

static Datum
value_in_row(uint64 row)
{
    bool isnull;

    return SPI_getbinval(SPI_tuptable->vals[row], SPI_tuptable->tupdesc, 1, &isnull);
}

/* The tables and indexes that the command made or altered, as an oid[]. */
static Datum
changed_relations(bool with_children)
{
    ArrayBuildState *relations = initArrayResult(OIDOID, CurrentMemoryContext, false);

    require_rows(SPI_execute(relations_query, false, 0));
    for (uint64 row = 0; row < SPI_processed; row++)
    {
        Oid named = DatumGetObjectId(value_in_row(row));
        const List *family =
            with_children ? find_all_inheritors(named, NoLock, NULL) : list_make1_oid(named);

        for (int i = 0; i < list_length(family); i++)
            accumArrayResult(relations, ObjectIdGetDatum(list_nth_oid(family, i)), false, OIDOID,
                             CurrentMemoryContext);
    }
    return makeArrayResult(relations, CurrentMemoryContext);
}

SQL_FUNCTION(exparray_check_literals)
{
    /* A column's new type also reaches the indexes that the table's children have of their own. */
    bool with_children = may_add_fields(triggering_statement(fcinfo));
    Oid type = OIDARRAYOID;
    Datum relations;

    SPI_connect();
    relations = changed_relations(with_children);
    require_rows(SPI_execute_with_args(expressions_query, 1, &type, &relations, NULL, false, 0));
    for (uint64 row = 0; row < SPI_processed; row++)
    {
        CHECK_FOR_INTERRUPTS();
        check_calls(stringToNode(TextDatumGetCString(value_in_row(row))), NULL);
    }
    SPI_finish();
    PG_RETURN_VOID();
}
