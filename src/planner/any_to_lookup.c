#include "postgres.h"

#include "access/htup_details.h"
#include "access/stratnum.h"
#include "access/table.h"
#include "catalog/pg_index.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_opfamily.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parsetree.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "elements/cast.h"
#include "planner/any_to_lookup.h"
#include "planner/nodes.h"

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
    if (!has_symbol(cast->funcid, "exparray_to_array") &&
        !(has_symbol(cast->funcid, "exparray_cast_elements") && widens_integers(cast)))
        return NULL;
    if (IsA(linitial(cast->args), NamedArgExpr) || !anyone_may_call(cast->funcid))
        return NULL;
    return linitial(cast->args);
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

    /* One for any record would also take a record of another type. */
    op_input_types(equality, &left, &right);
    return getBaseType(sought) == getBaseType(element) ||
           (sought == left && get_typtype(left) != TYPTYPE_PSEUDO);
}

static bool
is_in_some_index(Oid table, AttrNumber column)
{
    Relation relation = table_open(table, NoLock);
    bool is_found = false;
    ListCell *cell;

    foreach (cell, RelationGetIndexList(relation))
    {
        HeapTuple row = SearchSysCacheCopy1(INDEXRELID, ObjectIdGetDatum(lfirst_oid(cell)));
        const FormData_pg_index *index;

        if (!HeapTupleIsValid(row))
            continue;
        index = (Form_pg_index)GETSTRUCT(row);
        for (int i = 0; i < index->indnkeyatts; i++)
            is_found |= index->indkey.values[i] == column;
    }
    table_close(relation, NoLock);
    return is_found;
}

static bool
has_outer_join(const Query *query)
{
    const ListCell *cell;

    foreach (cell, query->rtable)
        if (lfirst_node(RangeTblEntry, cell)->rtekind == RTE_JOIN &&
            lfirst_node(RangeTblEntry, cell)->jointype != JOIN_INNER)
            return true;
    return false;
}

/* If the cast is grouped by, what lies under it is not to be had above the grouping. */
static bool
may_be_grouped_by(Node *array, const Query *query)
{
    return query->groupingSets != NIL || (query->groupClause != NIL && contain_var_clause(array));
}

/*
 * The server can do more with ANY than with a function: scan any kind of index, prune partitions,
 * make an outer join an inner one, and send it to a foreign server. Of those, only the last serves
 * a test that excludes the values.
 */
static bool
is_better_as_any(Node *sought, const Query *query, bool excludes)
{
    const Var *column = (const Var *)without_relabels(sought);
    const RangeTblEntry *table;

    if (!contain_var_clause(sought))
        return false;
    if (!IsA(column, Var) || column->varattno < 0)
        return !excludes;
    if (!excludes && has_outer_join(query))
        return true;
    table = rt_fetch(column->varno, query->rtable);
    if (table->rtekind != RTE_RELATION)
        return !excludes && (table->rtekind == RTE_SUBQUERY || table->rtekind == RTE_JOIN ||
                             table->rtekind == RTE_CTE);
    if (table->relkind == RELKIND_FOREIGN_TABLE)
        return true;
    return !excludes &&
           (has_subclass(table->relid) || is_in_some_index(table->relid, column->varattno));
}

Node *
any_as_lookup(const ScalarArrayOpExpr *test, const Query *query, bool is_negated)
{
    Node *sought = linitial(test->args);
    Node *array = exparray_under_cast(lsecond(test->args));
    Oid type;
    Oid element;
    Oid function;
    Expr *lookup;

    /* A test that is grouped by must be rewritten alike wherever it stands. */
    is_negated &= query->groupClause == NIL;

    /* With a parameter it can match no index's expression, which a rewrite would spoil. */
    if (array == NULL || !has_collection_parameter(array) || may_be_grouped_by(array, query))
        return NULL;
    type = getBaseType(exprType(array));
    element = exparray_element_of(type);
    if (!compares_as_a_search(test->useOr ? test->opno : get_negator(test->opno), element,
                              exprType(sought)) ||
        is_better_as_any(sought, query, test->useOr == is_negated))
        return NULL;
    function = find_own_function(schema_of_functions(type), "exparray_has",
                                 list_make2_oid(type, getBaseType(element)), BOOLOID);
    if (!anyone_may_call(function) || !anyone_may_call(get_opcode(test->opno)))
        return NULL;
    lookup = (Expr *)makeFuncExpr(function, BOOLOID, list_make2(array, sought), InvalidOid,
                                  test->inputcollid, COERCE_EXPLICIT_CALL);
    return (Node *)(test->useOr ? lookup : make_notclause(lookup));
}
