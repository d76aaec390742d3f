#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "call/element_cast.h"
#include "catalog/types.h"
#include "hooks/rewrite.h"

/*
 * The result is not simplified again: the planner would forget which SQL functions it is inlining,
 * and inline a recursive one without end.
 */
Datum
answer_planner(FunctionCallInfo fcinfo, Rewrite rewrite)
{
    const SupportRequestSimplify *request = (SupportRequestSimplify *)PG_GETARG_POINTER(0);

    PG_RETURN_POINTER(IsA(request, SupportRequestSimplify) ? rewrite(request->fcall) : NULL);
}

static Const *
argument_as_constant(FunctionCallInfo fcinfo, int argno)
{
    Oid type = get_fn_expr_argtype(fcinfo->flinfo, argno);
    Datum value = PG_GETARG_DATUM(argno);
    int16 length;
    bool by_value;

    if (!OidIsValid(type))
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("%s can only be called in an expression",
                               get_func_name(fcinfo->flinfo->fn_oid))));
    get_typlenbyval(type, &length, &by_value);
    return makeConst(type, -1, type_is_collatable(type) ? PG_GET_COLLATION() : InvalidOid, length,
                     value, PG_ARGISNULL(argno), by_value);
}

Datum
evaluate_rewritten(FunctionCallInfo fcinfo, Rewrite rewrite)
{
    List *arguments = NIL;
    Oid type = get_fn_expr_rettype(fcinfo->flinfo);
    Oid collation = PG_GET_COLLATION();
    const Const *result;

    for (int argno = 0; argno < PG_NARGS(); argno++)
        arguments = lappend(arguments, argument_as_constant(fcinfo, argno));
    result = (const Const *)evaluate_expr(
        (Expr *)rewrite(makeFuncExpr(fcinfo->flinfo->fn_oid, type, arguments,
                                     type_is_collatable(type) ? collation : InvalidOid, collation,
                                     COERCE_EXPLICIT_CALL)),
        type, -1, InvalidOid);
    fcinfo->isnull = result->constisnull;
    return result->constvalue;
}

static Node *
cast(Node *value, Oid target, CoercionContext context)
{
    Node *result = cast_expression(value, target, context);

    return result != NULL && IsA(value, Const) ? eval_const_expressions(NULL, result) : result;
}

static bool
is_integer(Oid type)
{
    Oid base = getBaseType(type);

    return base == INT2OID || base == INT4OID || base == INT8OID;
}

static CoercionContext
lossless_context(Oid source, Oid target)
{
    bool are_strings =
        TypeCategory(source) == TYPCATEGORY_STRING && TypeCategory(target) == TYPCATEGORY_STRING;

    return are_strings || (is_integer(source) && is_integer(target)) ? COERCION_ASSIGNMENT
                                                                     : COERCION_IMPLICIT;
}

Node *
as_element(Node *value, Oid element)
{
    return cast(value, element, lossless_context(exprType(value), element));
}

Node *
as_exparray(Node *array, Oid type)
{
    Oid base = getBaseType(exprType(array));
    Oid target = exparray_element_of(type);
    Oid source = get_element_type(base);
    Node *direct;

    if (!OidIsValid(source))
        source = exparray_element_of(base);
    if (!OidIsValid(source) ||
        !can_coerce_type(1, &source, &target, lossless_context(source, target)))
        return NULL;
    direct = cast(array, type, COERCION_ASSIGNMENT);
    if (direct != NULL)
        return direct;

    /* Not every element type has a cast of its own, least of all in version 1.0. */
    array = cast(array, get_array_type(source), COERCION_ASSIGNMENT);
    array = array != NULL ? cast(array, get_array_type(target), COERCION_ASSIGNMENT) : NULL;
    return array != NULL ? cast(array, type, COERCION_ASSIGNMENT) : NULL;
}

void
refuse_operand(const char *action, const Node *operand, Oid type)
{
    ereport(ERROR,
            (errcode(ERRCODE_UNDEFINED_FUNCTION),
             errmsg("cannot %s type %s with %s", action, format_type_be(exprType(operand)),
                    format_type_be(type)),
             errhint("Cast the elements to %s.", format_type_be(exparray_element_of(type)))));
    pg_unreachable();
}

Node *
call_of_type(const FuncExpr *call, Oid type, const char *name, List *arguments)
{
    List *types = NIL;
    ListCell *cell;
    Oid function;

    foreach (cell, arguments)
        types = lappend_oid(types, exprType(lfirst(cell)));
    function = function_of_type(type, name, types);
    return (Node *)makeFuncExpr(function, get_func_rettype(function), arguments, call->funccollid,
                                call->inputcollid, COERCE_EXPLICIT_CALL);
}
