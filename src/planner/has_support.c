/*
 * Plans exparray_has as the server's own tests: exparray_has(a, column) as "column = ANY (a)", and
 * exparray_has(column, x) as "column && {x}". Those stand in for it in an index scan and an
 * estimate. expmap_has has an operator of its own for that.
 *
 * Relies on the server: a support function may give a btree an = ANY as its index condition.
 */
#include "postgres.h"

#include "access/stratnum.h"
#include "catalog/pg_am.h"
#include "catalog/pg_opfamily.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "optimizer/plancat.h"
#include "parser/parsetree.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"
#include "utils/typcache.h"

#include "call/loose_argument.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "elements/cast.h"
#include "maps/tokens.h"
#include "planner/long_parameters.h"
#include "planner/nodes.h"
#include "values/fetch.h"

/* The server's estimate goes over every element. Beyond this many, each counts as the average. */
#define MOST_ESTIMATED_ONE_BY_ONE 500

typedef struct Call
{
    PlannerInfo *root;
    Node *array;
    Node *sought;
    Oid collation;
    Oid type;
    Oid element; /* or the key of a map */
    bool is_of_map;
    bool is_loose; /* it is the overload that takes any type, and was given another */
} Call;

static Call
call_of(PlannerInfo *root, Oid function, const List *arguments, Oid collation)
{
    Call call = {root, linitial(arguments), lsecond(arguments), .collation = collation};
    Oid *declared;
    int count;

    get_func_signature(function, &declared, &count);
    call.type = getBaseType(declared[0]);
    call.is_of_map = is_map_type(call.type);
    call.element = call.is_of_map ? declared[1] : exparray_element_of(call.type);
    call.is_loose =
        declared[1] == ANYCOMPATIBLEOID && getBaseType(exprType(call.sought)) != call.element;
    return call;
}

static bool
compares_integers(const Call *call)
{
    return is_integer_type(call->element) && is_integer_type(exprType(call->sought));
}

/* InvalidOid if the call casts its operands in some other way. */
static Oid
equality_of(const Call *call)
{
    if (compares_integers(call))
        return get_opfamily_member(INTEGER_BTREE_FAM_OID, getBaseType(exprType(call->sought)),
                                   getBaseType(call->element), BTEqualStrategyNumber);
    if (call->is_loose)
        return InvalidOid;
    return lookup_type_cache(call->element, TYPECACHE_EQ_OPR)->eq_opr;
}

static Node *
call_own(const Call *call, const char *name, List *types, List *arguments, Oid result)
{
    Oid function = find_own_function(schema_of_functions(call->type), name, types, result);

    if (!anyone_may_call(function))
        return NULL;
    return (Node *)makeFuncExpr(function, result, arguments,
                                type_is_collatable(result) ? call->collation : InvalidOid,
                                call->collation, COERCE_EXPLICIT_CALL);
}

static Node *
folded_if_constant(Node *function, bool is_constant)
{
    if (function == NULL || !is_constant)
        return function;
    return (Node *)evaluate_expr((Expr *)function, exprType(function), -1, exprCollation(function));
}

/* The array's value, if the planner has it or we have hidden it. */
static Const *
known_array(const Call *call)
{
    Node *array = without_relabels(call->array);

    return IsA(array, Const) ? (Const *)array : peek_at_hidden(call->root, array);
}

/* -1 if it is not known. */
static double
known_length(const Call *call)
{
    const Const *array = known_array(call);
    ElementType type = element_type_lookup(call->element);

    if (array == NULL)
        return -1;
    return array->constisnull ? 0 : fetch_bounds(array->constvalue, &type).count;
}

static Node *
as_any(const Call *call)
{
    Const *known = known_array(call);
    ScalarArrayOpExpr *any = makeNode(ScalarArrayOpExpr);
    Node *cast = call_own(call, "exparray_to_array", list_make1_oid(call->type),
                          list_make1(known != NULL ? (Node *)known : call->array),
                          get_array_type(call->element));

    any->opno = equality_of(call);
    if (cast == NULL || !OidIsValid(any->opno))
        return NULL;
    any->opfuncid = get_opcode(any->opno);
    any->useOr = true;
    any->inputcollid = call->collation;
    any->args = list_make2(call->sought, folded_if_constant(cast, known != NULL));
    any->location = -1;
    return (Node *)any;
}

/* What is sought, as the element's type; NULL unless that keeps its value. */
static Node *
sought_element(const Call *call)
{
    Oid base = getBaseType(call->element);
    const Const *constant = (const Const *)call->sought;
    Datum value = IsA(constant, Const) ? constant->constvalue : (Datum)0;

    if (!compares_integers(call))
        return OidIsValid(equality_of(call)) ? call->sought : NULL;
    if (get_typlen(exprType(call->sought)) > get_typlen(base) &&
        !(IsA(constant, Const) &&
          loose_narrow_integer(
              &(LooseArgument){.type = getBaseType(constant->consttype), .element = base}, &value)))
        return NULL;
    return eval_const_expressions(NULL, cast_expression(call->sought, base, COERCION_ASSIGNMENT));
}

/* An array of what is sought. It is empty for NULL, which a domain might refuse as an element. */
static Node *
needle_of(const Call *call)
{
    Node *element = sought_element(call);
    NullTest *is_there = makeNode(NullTest);
    Node *count;

    if (element == NULL)
        return NULL;
    is_there->arg = (Expr *)element;
    is_there->nulltesttype = IS_NOT_NULL;
    is_there->location = -1;
    count = (Node *)makeFuncExpr(F_INT4_BOOL, INT4OID, list_make1(is_there), InvalidOid, InvalidOid,
                                 COERCE_EXPLICIT_CAST);
    return folded_if_constant(call_own(call, "exparray_fill",
                                       list_make2_oid(call->element, INT4OID),
                                       list_make2(element, count), call->type),
                              IsA(element, Const));
}

/* The operator that takes the collection and its needle, or InvalidOid. */
static Oid
overlap_of(const Call *call)
{
    if (call->is_of_map)
        return find_operator_between(call->type, call->element, HAS_KEY_OPERATOR, "expmap_has");
    return find_operator_of_type(call->type, "&&", "exparray_overlap");
}

static Node *
as_overlap(const Call *call, Oid overlap)
{
    Node *needle = !OidIsValid(overlap) ? NULL : call->is_of_map ? call->sought : needle_of(call);
    OpExpr *test;

    if (needle == NULL)
        return NULL;
    test = (OpExpr *)make_opclause(overlap, BOOLOID, false, (Expr *)call->array, (Expr *)needle,
                                   InvalidOid, call->collation);
    set_opfuncid(test);
    return (Node *)test;
}

/* Whether the table's other conditions leave fewer rows than an index scan would have keys. */
static bool
is_cheaper_as_filter(const Call *call, const SupportRequestIndexCondition *request)
{
    const RelOptInfo *table = request->index->rel;
    double keys = known_length(call);
    List *others = NIL;
    const ListCell *cell;

    if (keys <= MOST_ESTIMATED_ONE_BY_ONE)
        return false;
    foreach (cell, table->baserestrictinfo)
        if ((const Node *)lfirst_node(RestrictInfo, cell)->clause != request->node)
            others = lappend(others, lfirst(cell));
    return table->tuples *
               clauselist_selectivity(call->root, others, (int)table->relid, JOIN_INNER, NULL) <
           keys;
}

/*
 * The planner does not know that the condition is an ANY. So it would give one to an index that
 * cannot search for several keys, and before 17 it would count on an order that a later column then
 * lacks.
 */
static Node *
condition_on_sought(const Call *call, const SupportRequestIndexCondition *request)
{
    if (call->is_of_map || request->index->relam != BTREE_AM_OID ||
        (request->indexcol > 0 && !HAVE_ORDERED_ANY_ON_LATER_COLUMNS) ||
        get_op_opfamily_strategy(equality_of(call), request->opfamily) != BTEqualStrategyNumber ||
        is_cheaper_as_filter(call, request))
        return NULL;
    return as_any(call);
}

static Node *
condition_on_array(const Call *call, const SupportRequestIndexCondition *request)
{
    Oid overlap = overlap_of(call);

    return op_in_opfamily(overlap, request->opfamily) ? as_overlap(call, overlap) : NULL;
}

static List *
index_conditions(SupportRequestIndexCondition *request)
{
    const FuncExpr *function = (const FuncExpr *)request->node;
    Call call;
    Node *condition;

    if (!IsA(function, FuncExpr) || !anyone_may_call(function->funcid))
        return NIL;
    call = call_of(request->root, function->funcid, function->args, function->inputcollid);
    if ((OidIsValid(request->indexcollation) && request->indexcollation != call.collation) ||
        !is_pseudo_constant_for_index(call.root, request->indexarg == 0 ? call.sought : call.array,
                                      request->index))
        return NIL;
    condition = request->indexarg == 0 ? condition_on_array(&call, request)
                                       : condition_on_sought(&call, request);
    request->lossy = false;
    return condition != NULL ? list_make1(condition) : NIL;
}

static Selectivity
share_of_long_list(const Call *call, const SupportRequestSelectivity *request)
{
    VariableStatData column;
    bool is_default;
    double distinct;

    examine_variable(call->root, call->sought, request->varRelid, &column);
    distinct = get_variable_numdistinct(&column, &is_default);
    ReleaseVariableStats(column);
    return Min(known_length(call) / distinct, 1.0);
}

static bool
estimate(SupportRequestSelectivity *request)
{
    Call call = call_of(request->root, request->funcid, request->args, request->inputcollid);
    Node *test;

    if (!call.is_of_map && known_length(&call) > MOST_ESTIMATED_ONE_BY_ONE)
    {
        request->selectivity = share_of_long_list(&call, request);
        return true;
    }
    if (!call.is_of_map && (contain_var_clause(call.sought) || !contain_var_clause(call.array)))
        test = as_any(&call);
    else
        test = as_overlap(&call, overlap_of(&call));
    if (test == NULL)
        return false;
    request->selectivity =
        clause_selectivity(call.root, test, request->varRelid, request->jointype, request->sjinfo);
    return true;
}

typedef struct Widening
{
    const Query *query;
    const Var *column;
} Widening;

static bool
is_column_of_join(const Var *column, const Query *query)
{
    return column->varlevelsup == 0 && rt_fetch(column->varno, query->rtable)->rtekind == RTE_JOIN;
}

/* A join's column may stand for a cast of any column. */
static bool
may_use_column(Node *node, void *context)
{
    const Widening *widening = context;

    if (node == NULL)
        return false;
    if (!IsA(node, Var))
        return expression_tree_walker(node, may_use_column, context);
    return equal(node, widening->column) || is_column_of_join((const Var *)node, widening->query);
}

/*
 * The column under a cast that is grouped by is not to be had above the grouping. The planner may
 * not have inlined the functions in GROUP BY yet, so any expression of the cast's type that uses
 * the column may turn out to be the cast.
 */
static bool
may_be_grouped_by(const PlannerInfo *root, const FuncExpr *cast)
{
    Widening widening = {root != NULL ? root->parse : NULL, linitial(cast->args)};
    const ListCell *cell;

    if (widening.query == NULL)
        return false;
    foreach (cell, get_sortgrouplist_exprs(widening.query->groupClause, widening.query->targetList))
        if (getBaseType(exprType(lfirst(cell))) == cast->funcresulttype &&
            may_use_column(lfirst(cell), &widening))
            return true;
    return false;
}

/* The parser widens an integer column to the element's type, which would hide it from its index. */
static Node *
without_widening(const PlannerInfo *root, const FuncExpr *function)
{
    const FuncExpr *cast = lsecond(function->args);
    FuncExpr *direct;

    if (has_symbol(function->funcid, "expmap_has") || !IsA(cast, FuncExpr) ||
        cast->funcformat != COERCE_IMPLICIT_CAST ||
        (cast->funcid != F_INT8_INT4 && cast->funcid != F_INT8_INT2 &&
         cast->funcid != F_INT4_INT2) ||
        !IsA(linitial(cast->args), Var) || may_be_grouped_by(root, cast))
        return NULL;
    direct = makeNode(FuncExpr);
    *direct = *function;
    direct->args = list_make2(linitial(function->args), linitial(cast->args));
    return (Node *)direct;
}

SQL_FUNCTION(exparray_has_support)
{
    Node *request = (Node *)PG_GETARG_POINTER(0);

    if (IsA(request, SupportRequestSimplify))
        PG_RETURN_POINTER(without_widening(((SupportRequestSimplify *)request)->root,
                                           ((SupportRequestSimplify *)request)->fcall));
    if (IsA(request, SupportRequestIndexCondition))
        PG_RETURN_POINTER(index_conditions((SupportRequestIndexCondition *)request));
    if (IsA(request, SupportRequestSelectivity) && estimate((SupportRequestSelectivity *)request))
        PG_RETURN_POINTER(request);
    PG_RETURN_POINTER(NULL);
}
