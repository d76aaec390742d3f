/*
 * What we tell the planner and PL/pgSQL about our functions.
 *
 * Relies on the server: the last number of a DECHIST slot is the mean count of distinct elements.
 */
#include "postgres.h"

#include "catalog/pg_statistic.h"
#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"

#include "call/call_site.h"
#include "maps/reader.h"
#include "maps/tokens.h"

/* What the server guesses for a built-in array. */
#define DEFAULT_ROWS 10

#if HAVE_MODIFY_IN_PLACE
/*
 * Each edit changes its array only after all that can fail, and copes with other arguments that
 * refer to the same array; so the variable may be passed read-write.
 */
static Param *
variable_to_edit(const SupportRequestModifyInPlace *request)
{
    ListCell *cell;

    foreach (cell, request->args)
    {
        Param *argument = lfirst(cell);

        if (argument != NULL && is_parameter((Node *)argument) &&
            argument->paramid == request->paramid)
            return argument;
    }
    return NULL;
}
#endif

/* For edits and subscripting. */
SQL_FUNCTION(exparray_edit_support)
{
#if HAVE_MODIFY_IN_PLACE
    const Node *request = (Node *)PG_GETARG_POINTER(0);

    if (IsA(request, SupportRequestModifyInPlace))
        PG_RETURN_POINTER(variable_to_edit((const SupportRequestModifyInPlace *)request));
#endif
    PG_RETURN_POINTER(NULL);
}

static double
rows_of_constant(const Const *constant)
{
    Oid base = getBaseType(constant->consttype);
    ElementType type;
    MapTraits traits;

    if (constant->constisnull)
        return 0;
    if (is_map_type(base))
    {
        traits = map_traits(map_parts_of(base));
        return map_count(constant->constvalue, &traits);
    }
    type = element_type_lookup(exparray_element_of(base));
    return fetch_bounds(constant->constvalue, &type).count;
}

/* examine_variable fails on a column whose table the planner has not set up. */
static bool
has_unplanned_column(Node *node, void *planner)
{
    const PlannerInfo *root = planner;
    const Var *column = (const Var *)node;

    if (node == NULL)
        return false;
    if (!IsA(node, Var))
        return IsA(node, Query) || expression_tree_walker(node, has_unplanned_column, planner);
    return column->varlevelsup != 0 || column->varno <= 0 ||
           column->varno >= root->simple_rel_array_size ||
           root->simple_rel_array[column->varno] == NULL;
}

/* ANALYZE records the mean number of distinct elements, which is the nearest thing to a length. */
static double
rows_from_statistics(PlannerInfo *root, Node *array)
{
    VariableStatData variable;
    AttStatsSlot slot;
    double rows = DEFAULT_ROWS;

    examine_variable(root, array, 0, &variable);
    if (HeapTupleIsValid(variable.statsTuple) &&
        get_attstatsslot(&slot, variable.statsTuple, STATISTIC_KIND_DECHIST, InvalidOid,
                         ATTSTATSSLOT_NUMBERS))
    {
        if (slot.nnumbers > 0)
            rows = (double)slot.numbers[slot.nnumbers - 1] /
                   (is_map_type(getBaseType(exprType(array))) ? TOKENS_PER_ENTRY : 1);
        free_attstatsslot(&slot);
    }
    ReleaseVariableStats(variable);
    return rows;
}

SQL_FUNCTION(exparray_rows_support)
{
    SupportRequestRows *request = (SupportRequestRows *)PG_GETARG_POINTER(0);
    Node *array;

    if (!IsA(request, SupportRequestRows) || request->root == NULL || request->node == NULL ||
        !IsA(request->node, FuncExpr))
        PG_RETURN_POINTER(NULL);
    array = estimate_expression_value(request->root, linitial(((FuncExpr *)request->node)->args));
    if (IsA(array, Const))
        request->rows = rows_of_constant((Const *)array);
    else if (!has_unplanned_column(array, request->root))
        request->rows = rows_from_statistics(request->root, array);
    else
        request->rows = DEFAULT_ROWS;
    PG_RETURN_POINTER(request);
}
