/*
 * A comparison with a built-in array becomes the operator for two exparrays, and a cast of the
 * built-in side. The planner then has the indexes, statistics and join methods of that operator.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"

#include "catalog/map_types.h"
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

/* The = that a search path without the type's schema finds takes a domain on its right. */
static Node *
rewrite_equals(const FuncExpr *call)
{
    Oid type = getBaseType(exprType(linitial(call->args)));
    Node *right = lsecond(call->args);
    Oid usual = find_operator_of_type(type, "=", is_map_type(type) ? "expmap_eq" : "exparray_eq");
    OpExpr *comparison;

    if (!OidIsValid(usual))
        return NULL;
    right =
        applyRelabelType(right, type, -1, exprCollation(right), COERCE_IMPLICIT_CAST, -1, false);
    comparison = (OpExpr *)make_opclause(usual, BOOLOID, false, linitial(call->args), (Expr *)right,
                                         InvalidOid, call->inputcollid);
    set_opfuncid(comparison);
    return (Node *)comparison;
}

SQL_FUNCTION(exparray_equals_support)
{
    return answer_planner(fcinfo, rewrite_equals);
}
