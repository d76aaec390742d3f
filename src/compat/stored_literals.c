#include "postgres.h"

#include "catalog/pg_type.h"
#include "fmgr.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/prefix.h"
#include "catalog/types.h"
#include "compat/stored_literals.h"
#include "elements/cast.h"

/* The C name of a function of exparray_compat, or NULL for any other function. */
static const char *
compat_symbol(Oid function)
{
    char *library;
    char *symbol;

    if (after_prefix(get_func_name(function), "array_") == NULL)
        return NULL;
    fmgr_symbol(function, &library, &symbol);
    return library != NULL && after_prefix(symbol, "exparray_") != NULL ? symbol : NULL;
}

static bool
is_text_to_read(const Node *value)
{
    return exprType(value) == TEXTOID &&
           !(IsA(value, Const) && ((const Const *)value)->constisnull);
}

/* The type whose input function, with those of its parts, reads an argument; or InvalidOid. */
static Oid
type_read_by(Oid function, const List *arguments, bool reads_array)
{
    Oid *declared;
    int count;
    Oid type = InvalidOid;
    bool has_text = false;

    get_func_signature(function, &declared, &count);
    for (int i = 0; i < count; i++)
    {
        const Node *argument = list_nth(arguments, i);

        if (declared[i] == (reads_array ? TEXTOID : ANYCOMPATIBLEOID))
            has_text |= is_text_to_read(argument);
        else if (!OidIsValid(type))
            type = reads_array ? exprType(argument) : exparray_element_of(declared[i]);
    }
    /* A user's cast from text is no excuse: it may be stable, or be restored too late. */
    return has_text ? type : InvalidOid;
}

/* The casts of a record's fields are hidden in a function that is immutable. */
static void
check_records(Oid function, const List *arguments)
{
    Oid *declared;
    int count;
    Oid element = InvalidOid;

    get_func_signature(function, &declared, &count);
    for (int i = 0; i < count && !OidIsValid(element); i++)
        element = exparray_element_of(declared[i]);
    for (int i = 0; i < count; i++)
    {
        Node *record = list_nth(arguments, i);
        Node *cast;

        if (exprType(record) != RECORDOID || !type_is_rowtype(element))
            continue;
        cast = cast_expression(record, element, COERCION_ASSIGNMENT);
        if (cast == NULL || contain_mutable_functions(cast))
            ereport(ERROR, (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                            errmsg("an index, generated column or partition key cannot give %s "
                                   "this record for type %s",
                                   get_func_name(function), format_type_be(element)),
                            errdetail("The casts of its fields may not be immutable."),
                            errhint("Cast the record.")));
    }
}

static void
check_call(Oid function, const List *arguments)
{
    const char *symbol = compat_symbol(function);
    Oid type;

    if (symbol == NULL)
        return;
    check_records(function, arguments);
    type = type_read_by(function, arguments, strcmp(symbol, "exparray_literal_call") == 0);
    if (OidIsValid(type) && type_reading_can_change(type))
        ereport(ERROR, (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                        errmsg("an index, generated column or partition key cannot give %s an "
                               "untyped literal for type %s",
                               get_func_name(function), format_type_be(type)),
                        errdetail("It is kept as text, whose meaning can change."),
                        errhint("Cast the literal.")));
}

static bool
check_calls(Node *node, void *unused)
{
    if (node == NULL)
        return false;
    if (IsA(node, FuncExpr))
        check_call(((const FuncExpr *)node)->funcid, ((const FuncExpr *)node)->args);
    else if (IsA(node, OpExpr))
        check_call(get_opcode(((const OpExpr *)node)->opno), ((const OpExpr *)node)->args);
    return expression_tree_walker(node, check_calls, unused);
}

void
refuse_changeable_literals(Node *expression)
{
    check_calls(expression, NULL);
}
