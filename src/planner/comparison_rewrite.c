/*
 * A comparison with a built-in array becomes the operator for two exparrays, and a cast of the
 * built-in side. The planner then has the indexes, statistics and join methods of that operator.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"

#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "planner/rewrite.h"

static Oid
operator_behind(Oid function, Oid type)
{
    static const char *const names[][2] = {
        {"exparray_eq", "="},        {"exparray_ne", "<>"},        {"exparray_lt", "<"},
        {"exparray_le", "<="},       {"exparray_gt", ">"},         {"exparray_ge", ">="},
        {"exparray_contains", "@>"}, {"exparray_contained", "<@"}, {"exparray_overlap", "&&"},
    };
    const char *name = get_func_name(function);

    for (Size i = 0; i < lengthof(names); i++)
        if (strcmp(name, names[i][0]) == 0)
            return operator_of_type(type, names[i][1], name);
    ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                    errmsg("function %s is no comparison of exparrays", name)));
    pg_unreachable();
}

static Expr *
operand(Node *array, Oid type)
{
    Node *converted = as_exparray(array, type);

    if (converted == NULL)
        refuse_operand("compare", array, type);
    return (Expr *)converted;
}

static Node *
rewrite_comparison(const FuncExpr *call)
{
    Oid left = getBaseType(exprType(linitial(call->args)));
    Oid type =
        OidIsValid(exparray_element_of(left)) ? left : getBaseType(exprType(lsecond(call->args)));
    OpExpr *comparison = (OpExpr *)make_opclause(
        operator_behind(call->funcid, type), BOOLOID, false, operand(linitial(call->args), type),
        operand(lsecond(call->args), type), InvalidOid, call->inputcollid);

    set_opfuncid(comparison);
    return (Node *)comparison;
}

REWRITTEN_FUNCTION(exparray_compare_mixed, rewrite_comparison);
