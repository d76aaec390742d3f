#include "postgres.h"

#include "catalog/pg_type.h"
#include "fmgr.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/prefix.h"
#include "catalog/types.h"
#include "compat/literal_rewrite.h"
#include "compat/readings.h"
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

/* The element of the first exparray that a function is declared to take, or InvalidOid. */
static Oid
element_taken(const Oid *declared, int count)
{
    Oid element = InvalidOid;

    for (int i = 0; i < count && !OidIsValid(element); i++)
        element = exparray_element_of(declared[i]);
    return element;
}

/* The casts of a record's fields are hidden in a function that is immutable. */
static void
check_records(Oid function, const List *arguments)
{
    Oid *declared;
    int count;
    Oid element;

    get_func_signature(function, &declared, &count);
    element = element_taken(declared, count);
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
check_changeable(Oid function, const List *arguments, bool reads_array)
{
    Oid type = type_read_by(function, arguments, reads_array);

    check_records(function, arguments);
    if (OidIsValid(type) && type_reading_can_change(type))
        ereport(ERROR, (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                        errmsg("an index, generated column or partition key cannot give %s an "
                               "untyped literal for type %s",
                               get_func_name(function), format_type_be(type)),
                        errdetail("It is kept as text, whose meaning can change."),
                        errhint("Cast the literal.")));
}

/* The value may be a ROW(...), whose literals are kept untyped. */
static void
check_reading(Oid function, const Node *value, Oid type)
{
    const Const *constant = (const Const *)value;
    const char *literal;

    check_stack_depth();
    if (IsA(value, RowExpr) && exprType(value) == RECORDOID && type_is_rowtype(type))
    {
        const ListCell *field;
        const ListCell *field_type;

        forboth(field, ((const RowExpr *)value)->args, field_type,
                fields_of_composite(getBaseType(type)))
            check_reading(function, lfirst(field), lfirst_oid(field_type));
    }
    if (!IsA(value, Const) || constant->constisnull ||
        (constant->consttype != TEXTOID && constant->consttype != UNKNOWNOID))
        return;
    literal = constant->consttype == TEXTOID ? TextDatumGetCString(constant->constvalue)
                                             : DatumGetCString(constant->constvalue);
    if (reading_depends_on_settings(literal, getBaseType(type)))
        ereport(ERROR, (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                        errmsg("a stored definition cannot give %s the untyped literal %s",
                               get_func_name(function), quote_literal_cstr(literal)),
                        errdetail("It is kept as text, which sessions with other settings would "
                                  "read differently."),
                        errhint("Cast the literal to %s.", format_type_be(type))));
}

static void
check_readings(Oid function, const List *arguments, bool reads_array)
{
    Oid *declared;
    int count;
    Oid type;

    get_func_signature(function, &declared, &count);
    type =
        reads_array ? array_type_of_literal(declared, arguments) : element_taken(declared, count);
    for (int i = 0; i < count && OidIsValid(type); i++)
        if (declared[i] == (reads_array ? TEXTOID : ANYCOMPATIBLEOID))
            check_reading(function, list_nth(arguments, i), type);
}

typedef struct Walk
{
    void (*check)(Oid function, const List *arguments, bool reads_array);
} Walk;

static void
check_call(const Walk *walk, Oid function, const List *arguments)
{
    const char *symbol = compat_symbol(function);

    if (symbol != NULL)
        walk->check(function, arguments, strcmp(symbol, "exparray_literal_call") == 0);
}

static bool
check_calls(Node *node, void *walk)
{
    if (node == NULL)
        return false;
    if (IsA(node, Query))
        return query_tree_walker((Query *)node, check_calls, walk, 0);
    if (IsA(node, FuncExpr))
        check_call(walk, ((const FuncExpr *)node)->funcid, ((const FuncExpr *)node)->args);
    else if (IsA(node, OpExpr))
        check_call(walk, get_opcode(((const OpExpr *)node)->opno), ((const OpExpr *)node)->args);
    return expression_tree_walker(node, check_calls, walk);
}

void
refuse_changeable_literals(Node *expression)
{
    check_calls(expression, &(Walk){check_changeable});
}

void
refuse_literals_read_by_settings(Node *tree)
{
    check_calls(tree, &(Walk){check_readings});
}
