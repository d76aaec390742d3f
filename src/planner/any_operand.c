/*
 * Relies on the server: PL/pgSQL takes a simple expression from the target list of a Result, and
 * counts the references to the variable in that expression.
 */
#include "postgres.h"

#include "nodes/nodeFuncs.h"

#include "planner/any_operand.h"
#include "planner/nodes.h"

static Node *
with_variables_named_twice(Node *node, void *unused)
{
    CoalesceExpr *twice;

    if (node == NULL || !is_collection_parameter(node))
        return expression_tree_mutator(node, with_variables_named_twice, NULL);
    twice = makeNode(CoalesceExpr);
    twice->coalescetype = exprType(node);
    twice->coalescecollid = exprCollation(node);
    twice->args = list_make2(node, copyObjectImpl(node));
    twice->location = -1;
    return (Node *)twice;
}

/* A CASE, a cast or a function in the operand may hand the variable's pointer on. */
static bool
protect_operands(Node *node, void *unused)
{
    if (node == NULL)
        return false;
    expression_tree_walker(node, protect_operands, NULL);
    if (IsA(node, ScalarArrayOpExpr))
    {
        ListCell *left = list_head(((ScalarArrayOpExpr *)node)->args);

        if (is_collection_type(exprType(lfirst(left))))
            lfirst(left) = with_variables_named_twice(lfirst(left), NULL);
    }
    return false;
}

void
protect_operands_of_any(PlannedStmt *plan)
{
    for (const Plan *node = plan->planTree; node != NULL; node = node->lefttree)
        if (IsA(node, Result))
            protect_operands((Node *)node->targetlist, NULL);
}
