#include "postgres.h"

#include "access/stratnum.h"
#include "catalog/pg_opfamily.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "elements/cast.h"
#include "planner/any_to_lookup.h"
#include "planner/nodes.h"
#include "planner/plain_columns.h"
#include "references/subscript.h"

static bool
is_integer_equality(Oid operator_oid)
{
    return get_op_opfamily_strategy(operator_oid, INTEGER_BTREE_FAM_OID) == BTEqualStrategyNumber;
}

static bool
widens_integers(const FuncExpr *cast)
{
    Oid source = exparray_element_of(getBaseType(exprType(linitial(cast->args))));
    Oid target = get_element_type(cast->funcresulttype);

    return OidIsValid(source) && OidIsValid(target) && is_integer_type(source) &&
           target == getBaseType(target) && is_integer_type(target) &&
           get_typlen(target) >= get_typlen(source);
}

static bool
casts_reference(const FuncExpr *cast)
{
    return has_symbol(cast->funcid, "exparray_ref_namesake") &&
           OidIsValid(get_element_type(cast->funcresulttype));
}

/* The exparray under a cast to a built-in array that keeps every value; or NULL. */
static Node *
exparray_under_cast(Node *array)
{
    const FuncExpr *cast;

    array = without_relabels(array);
    if (IsA(array, ArrayCoerceExpr) &&
        IsA(without_relabels((Node *)((ArrayCoerceExpr *)array)->elemexpr), CaseTestExpr))
        array = without_relabels((Node *)((ArrayCoerceExpr *)array)->arg);
    if (!IsA(array, FuncExpr))
        return NULL;
    cast = (const FuncExpr *)array;
    if (!has_symbol(cast->funcid, "exparray_to_array") && !casts_reference(cast) &&
        !(has_symbol(cast->funcid, "exparray_cast_elements") && widens_integers(cast)))
        return NULL;
    if (IsA(linitial(cast->args), NamedArgExpr) || !anyone_may_call(cast->funcid))
        return NULL;
    return casts_reference(cast) ? value_of_reference(linitial(cast->args)) : linitial(cast->args);
}

static bool
compares_as_a_search(Oid equality, Oid element, Oid sought)
{
    Oid left;
    Oid right;

    if (is_integer_equality(equality))
        return is_integer_type(element) && is_integer_type(sought);
    if (!OidIsValid(equality) || equality != lookup_type_cache(element, TYPECACHE_EQ_OPR)->eq_opr)
        return false;

    /* The equality of records would also take a record of another type. */
    op_input_types(equality, &left, &right);
    return getBaseType(sought) == getBaseType(element) ||
           (sought == left && get_typtype(left) != TYPTYPE_PSEUDO);
}

/* If the cast is grouped by, the exparray under it is not to be had above the grouping. */
static bool
may_be_grouped_by(Node *array, const Query *query)
{
    return query->groupingSets != NIL || (query->groupClause != NIL && contain_var_clause(array));
}

/*
 * The planner makes a constant of a short array at little cost, and then hashes it, estimates by it
 * and proves with it. So a test of columns is left alone if the planner will have that constant.
 */
static bool
server_has_nothing_better(Node *sought, Node *array, List *queries, bool excludes,
                          LongParameters *parameters)
{
    if (!has_column(sought) && !has_column(array))
        return true;
    return (has_column(array) || contain_mutable_functions(array) ||
            !has_only_short_values(parameters, array)) &&
           has_only_plain_columns(sought, queries, !excludes) &&
           has_only_plain_columns(array, queries, false);
}

/* The look-up evaluates the array first, and is taken for immutable and parallel safe. */
static bool
has_same_effects(Oid comparison, Node *sought, Node *array)
{
    return anyone_may_call(comparison) && func_volatile(comparison) == PROVOLATILE_IMMUTABLE &&
           func_parallel(comparison) == PROPARALLEL_SAFE &&
           !(contain_volatile_functions(sought) && contain_volatile_functions(array));
}

Node *
any_as_lookup(const ScalarArrayOpExpr *test, List *queries, bool excludes,
              LongParameters *parameters)
{
    Node *sought = linitial(test->args);
    Node *array = exparray_under_cast(lsecond(test->args));
    Oid type;
    Oid element;
    Oid function;
    Expr *lookup;

    if (array == NULL || !has_collection_parameter(array) ||
        may_be_grouped_by(array, linitial(queries)))
        return NULL;
    type = getBaseType(exprType(array));
    element = exparray_element_of(type);
    if (!compares_as_a_search(test->useOr ? test->opno : get_negator(test->opno), element,
                              exprType(sought)) ||
        !has_same_effects(get_opcode(test->opno), sought, array) ||
        !server_has_nothing_better(sought, array, queries, excludes, parameters))
        return NULL;
    function = find_own_function(schema_of_functions(type), "exparray_has",
                                 list_make2_oid(type, getBaseType(element)), BOOLOID);
    if (!anyone_may_call(function))
        return NULL;
    lookup = (Expr *)makeFuncExpr(function, BOOLOID, list_make2(array, sought), InvalidOid,
                                  test->inputcollid, COERCE_EXPLICIT_CALL);
    return (Node *)(test->useOr ? lookup : make_notclause(lookup));
}
