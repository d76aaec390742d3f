#include "postgres.h"

#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "elements/cast.h"
#include "planner/rewrite.h"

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

/* The rewritten call, with a parameter for each argument. */
typedef struct Evaluation
{
    ExprState *expression;
    ExprContext *context;
} Evaluation;

static Oid
collation_for(FunctionCallInfo fcinfo, Oid type)
{
    return type_is_collatable(type) ? PG_GET_COLLATION() : InvalidOid;
}

/* The server calls a cast to JSON with no expression. Give -1 for the result. */
static Oid
type_in_call(FunctionCallInfo fcinfo, int argno)
{
    Oid *arguments;
    int count;
    Oid result;

    if (fcinfo->flinfo->fn_expr != NULL)
        return argno < 0 ? get_fn_expr_rettype(fcinfo->flinfo)
                         : get_fn_expr_argtype(fcinfo->flinfo, argno);
    result = get_func_signature(fcinfo->flinfo->fn_oid, &arguments, &count);
    result = argno < 0 ? result : arguments[argno];
    return get_typtype(result) == TYPTYPE_PSEUDO ? InvalidOid : result;
}

static Param *
parameter_for(FunctionCallInfo fcinfo, int argno)
{
    Param *parameter = makeNode(Param);

    parameter->paramkind = PARAM_EXEC;
    parameter->paramid = argno;
    parameter->paramtype = type_in_call(fcinfo, argno);
    parameter->paramtypmod = -1;
    if (!OidIsValid(parameter->paramtype))
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("%s can only be called in an expression",
                               get_func_name(fcinfo->flinfo->fn_oid))));
    parameter->paramcollid = collation_for(fcinfo, parameter->paramtype);
    return parameter;
}

static Evaluation *
evaluation_create(FunctionCallInfo fcinfo, Rewrite rewrite)
{
    MemoryContext previous = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
    Evaluation *evaluation = palloc(sizeof(Evaluation));
    Oid type = type_in_call(fcinfo, -1);
    List *arguments = NIL;
    Node *rewritten;

    for (int argno = 0; argno < PG_NARGS(); argno++)
        arguments = lappend(arguments, parameter_for(fcinfo, argno));
    rewritten =
        rewrite(makeFuncExpr(fcinfo->flinfo->fn_oid, type, arguments, collation_for(fcinfo, type),
                             PG_GET_COLLATION(), COERCE_EXPLICIT_CALL));
    evaluation->expression = ExecInitExpr(expression_planner((Expr *)rewritten), NULL);
    evaluation->context = CreateStandaloneExprContext();
    evaluation->context->ecxt_param_exec_vals = palloc0(PG_NARGS() * sizeof(ParamExecData));
    MemoryContextSwitchTo(previous);
    return evaluation;
}

Datum
evaluate_rewritten(FunctionCallInfo fcinfo, Rewrite rewrite)
{
    const Evaluation *evaluation;

    if (fcinfo->flinfo->fn_extra == NULL)
        fcinfo->flinfo->fn_extra = evaluation_create(fcinfo, rewrite);
    evaluation = fcinfo->flinfo->fn_extra;
    for (int argno = 0; argno < PG_NARGS(); argno++)
        evaluation->context->ecxt_param_exec_vals[argno] =
            (ParamExecData){.value = PG_GETARG_DATUM(argno), .isnull = PG_ARGISNULL(argno)};
    return ExecEvalExpr(evaluation->expression, evaluation->context, &fcinfo->isnull);
}

static Node *
cast(Node *value, Oid target)
{
    Node *result = cast_expression(value, target, COERCION_ASSIGNMENT);

    /* A domain's check stays, since its constraints may change while the plan is kept. */
    if (result == NULL || !IsA(value, Const) || IsA(result, CoerceToDomain))
        return result;
    return eval_const_expressions(NULL, result);
}

/*
 * The casts of its fields may be only stable, and cannot be seen. So that no index takes it, the
 * record stands beside a NULL that comes from a stable function.
 */
static Node *
as_stable_record(Node *record)
{
    CoalesceExpr *either = makeNode(CoalesceExpr);
    CoerceViaIO *null = makeNode(CoerceViaIO);

    null->arg = (Expr *)makeNullConst(TEXTOID, -1, DEFAULT_COLLATION_OID);
    null->resulttype = either->coalescetype = RECORDOID;
    null->location = either->location = -1;
    either->args = list_make2(record, null);
    return (Node *)either;
}

Node *
as_element(Node *value, Oid element)
{
    if (is_cast_at_run_time(value, element))
        return as_stable_record(value);
    return casts_without_loss(exprType(value), element) ? cast(value, element) : NULL;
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
    if (!OidIsValid(source) || !casts_without_loss(source, target))
        return NULL;
    direct = cast(array, type);
    if (direct != NULL)
        return direct;

    /* Not every element type has a cast of its own. */
    array = cast(array, get_array_type(source));
    array = array != NULL ? cast(array, get_array_type(target)) : NULL;
    return array != NULL ? cast(array, type) : NULL;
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
    {
        Oid given = exprType(lfirst(cell));

        types = lappend_oid(types, given == RECORDOID ? exparray_element_of(type) : given);
    }
    function = function_of_type(type, name, types, type);
    return (Node *)makeFuncExpr(function, type, arguments, call->funccollid, call->inputcollid,
                                COERCE_EXPLICIT_CALL);
}
