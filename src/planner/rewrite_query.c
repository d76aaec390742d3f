#include "postgres.h"

#include "access/transam.h"
#include "catalog/pg_language.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "base/server_version.h"
#include "call/reading_functions.h"
#include "catalog/column.h"
#include "catalog/own_objects.h"
#include "catalog/reference_types.h"
#include "planner/any_to_lookup.h"
#include "planner/assignments.h"
#include "planner/plain_columns.h"
#include "planner/rewrite_query.h"

/* What the node above does with an exparray, or with a test. */
typedef enum Use
{
    USE_OTHER,
    USE_READ,     /* looks at a few elements, or looks one up */
    USE_PASS,     /* gives it to a function of the user's */
    USE_RESULT,   /* gives it to PL/pgSQL, as the value of an expression */
    USE_EDIT,     /* makes the value of it that an assignment with a subquery keeps */
    USE_IF_TRUE,  /* keeps the rows for which it is true, in a WHERE or an ON */
    USE_IF_FALSE, /* the same, under a NOT */
} Use;

typedef struct Rewriting
{
    Wrappers wrappers;
    LongParameters *parameters;
    List *queries;      /* those that the node lies in, innermost first */
    bool is_expression; /* the whole query is no more than an expression */
    bool reads_hidden;  /* the node being finished has a hidden parameter as an operand */
    bool edits;         /* a parameter has been met with USE_EDIT */
    Bitmapset *seen;
    Bitmapset *escaping;
} Rewriting;

static Node *rewrite(Node *node, Use use, Rewriting *state);

static Node *
rewrite_other(Node *node, void *state)
{
    return rewrite(node, USE_OTHER, state);
}

static void
rewrite_each(List *operands, Use use, Rewriting *state)
{
    ListCell *cell;

    foreach (cell, operands)
        lfirst(cell) = rewrite(lfirst(cell), use, state);
}

static Node *
rewrite_parameter(Param *parameter, Use use, Rewriting *state)
{
    bool is_hidden = hide_if_long(state->parameters, parameter);

    if (use == USE_EDIT)
    {
        state->edits = true;
        state->escaping = bms_add_member(state->escaping, parameter->paramid);
        return (Node *)parameter;
    }
    if (is_hidden && use != USE_READ && use != USE_PASS)
        return copy_of_parameter(state->parameters, parameter);
    state->seen = bms_add_member(state->seen, parameter->paramid);
    if (use == USE_OTHER || use == USE_RESULT)
        state->escaping = bms_add_member(state->escaping, parameter->paramid);
    state->reads_hidden |= is_hidden;
    if (use == USE_PASS || use == USE_RESULT)
        return wrapped(state->wrappers.share, (Node *)parameter);
    return (Node *)parameter;
}

/* A function in SQL may be inlined, and its body may then do anything with the argument. */
static Use
use_by_function(Oid function, int argno, Use of_result, const Rewriting *state)
{
    const char *symbol;

    if (function < FirstUnpinnedObjectId)
        return USE_OTHER;
    symbol = library_symbol(function);

    /* A comparison with a built-in array has the name of the function that it stands for. */
    if (symbol != NULL && strcmp(symbol, "exparray_compare_mixed") == 0)
        symbol = get_func_name(function);
    if (symbol != NULL && of_result == USE_EDIT)
        return USE_EDIT;
    if (symbol != NULL)
        return argument_read_by(symbol) == argno ? USE_READ : USE_OTHER;
    if (state->is_expression ||
        oid_column(PROCOID, function, Anum_pg_proc_prolang) == SQLlanguageId)
        return USE_OTHER;
    return of_result == USE_EDIT ? USE_EDIT : USE_PASS;
}

static void
rewrite_arguments(List *arguments, Oid function, Use of_result, Rewriting *state)
{
    ListCell *cell;

    foreach (cell, arguments)
    {
        Use use = is_collection_type(exprType(lfirst(cell)))
                      ? use_by_function(function, foreach_current_index(cell), of_result, state)
                      : USE_OTHER;

        lfirst(cell) = rewrite(lfirst(cell), use, state);
    }
}

/* To choose an index for "column <@ a", a custom plan has to see what a holds. */
static bool
is_planned_by_value(const OpExpr *test, const Rewriting *state)
{
    const ListCell *cell;

    if (state->parameters->given == NULL || test->opresulttype != BOOLOID ||
        test->opno < FirstUnpinnedObjectId || !has_collection_parameter((Node *)test->args))
        return false;
    foreach (cell, test->args)
        if (!IsA(lfirst(cell), ArrayExpr) && !has_collection_parameter(lfirst(cell)) &&
            !has_only_plain_columns(lfirst(cell), state->queries, true))
            return true;
    return false;
}

static void
rewrite_subscripts(SubscriptingRef *reference, Use of_result, Rewriting *state)
{
    Use of_assigned = of_result == USE_EDIT ? USE_EDIT : USE_OTHER;
    Use use = of_result != USE_EDIT && reference->refassgnexpr == NULL ? USE_READ : of_assigned;

    reference->refexpr = (Expr *)rewrite((Node *)reference->refexpr, use, state);
    reference->refupperindexpr = (List *)rewrite_other((Node *)reference->refupperindexpr, state);
    reference->reflowerindexpr = (List *)rewrite_other((Node *)reference->reflowerindexpr, state);
    if (is_reference_type(reference->refcontainertype))
        of_assigned = USE_PASS;
    reference->refassgnexpr = (Expr *)rewrite((Node *)reference->refassgnexpr, of_assigned, state);
}

static bool
takes_from_end(const FuncExpr *call)
{
    const char *symbol =
        call->funcid >= FirstUnpinnedObjectId ? library_symbol(call->funcid) : NULL;

    return symbol != NULL &&
           (strcmp(symbol, "exparray_first") == 0 || strcmp(symbol, "exparray_last") == 0);
}

static bool
is_row_fetch(const Node *node)
{
    const SubscriptingRef *reference = (const SubscriptingRef *)node;

    if (IsA(node, FuncExpr))
        return takes_from_end((const FuncExpr *)node) && is_collection_type(exprType(node));
    return IsA(node, SubscriptingRef) && reference->refassgnexpr == NULL &&
           reference->reflowerindexpr == NIL && is_collection_type(reference->refrestype);
}

/* A row of a hidden parameter is folded only with its reader, since a folded row is a copy. */
static Node *
rewrite_reader(Node *node, Use use, Rewriting *state)
{
    bool outer_reads_hidden = state->reads_hidden;
    bool is_row = use == USE_READ && (IsA(node, SubscriptingRef) || is_row_fetch(node));
    bool takes_row_out = use == USE_RESULT && is_row_fetch(node);

    state->reads_hidden = false;
    if (IsA(node, FuncExpr))
        rewrite_arguments(((FuncExpr *)node)->args, ((FuncExpr *)node)->funcid, use, state);
    else if (IsA(node, OpExpr) && is_planned_by_value((OpExpr *)node, state))
        rewrite_each(((OpExpr *)node)->args, USE_OTHER, state);
    else if (IsA(node, OpExpr))
        rewrite_arguments(((OpExpr *)node)->args, get_opcode(((OpExpr *)node)->opno), use, state);
    else if (IsA(node, NullTest))
        ((NullTest *)node)->arg = (Expr *)rewrite((Node *)((NullTest *)node)->arg, USE_READ, state);
    else
        rewrite_subscripts((SubscriptingRef *)node, use, state);

    if (state->reads_hidden && !is_row && !expression_returns_set(node) &&
        get_typtype(exprType(node)) != TYPTYPE_PSEUDO)
        node = wrapped(state->wrappers.fold, node);
    state->reads_hidden = outer_reads_hidden || (is_row && state->reads_hidden);
    return takes_row_out ? wrapped(state->wrappers.share, node) : node;
}

static void
rewrite_case(CaseExpr *choice, Use use, Rewriting *state)
{
    ListCell *cell;

    choice->arg = (Expr *)rewrite_other((Node *)choice->arg, state);
    foreach (cell, choice->args)
    {
        CaseWhen *arm = lfirst(cell);

        arm->expr = (Expr *)rewrite_other((Node *)arm->expr, state);
        arm->result = (Expr *)rewrite((Node *)arm->result, use, state);
    }
    choice->defresult = (Expr *)rewrite((Node *)choice->defresult, use, state);
}

/* The operand of a node that hands it on as it is, for this use; or NULL. */
static Expr **
operand_handed_on(Node *node, Use use)
{
    if (IsA(node, RelabelType))
        return &((RelabelType *)node)->arg;
    if (IsA(node, CollateExpr))
        return &((CollateExpr *)node)->arg;
    if (IsA(node, CoerceToDomain) &&
        (use == USE_RESULT || !domain_has_constraints(((CoerceToDomain *)node)->resulttype)))
        return &((CoerceToDomain *)node)->arg;
    return NULL;
}

static Node *
rewrite_subquery(Query *query, Rewriting *state)
{
    state->queries = lcons(query, state->queries);
    query = query_tree_mutator(query, rewrite_other, state, QTW_DONT_COPY_QUERY);
    state->queries = list_delete_first(state->queries);
    return (Node *)query;
}

static Node *
rewrite_from(FromExpr *from, Rewriting *state)
{
    from->fromlist = (List *)rewrite_other((Node *)from->fromlist, state);
    from->quals = rewrite(from->quals, USE_IF_TRUE, state);
    return (Node *)from;
}

static Node *
rewrite_join(JoinExpr *join, Rewriting *state)
{
    join->larg = rewrite_other(join->larg, state);
    join->rarg = rewrite_other(join->rarg, state);
    join->quals = rewrite(join->quals, USE_IF_TRUE, state);
    return (Node *)join;
}

static bool
is_our_set(const Node *node)
{
    return IsA(node, FuncExpr) && ((const FuncExpr *)node)->funcretset &&
           ((const FuncExpr *)node)->funcid >= FirstUnpinnedObjectId &&
           library_symbol(((const FuncExpr *)node)->funcid) != NULL;
}

static Node *
rewrite_any(ScalarArrayOpExpr *test, Use use, Rewriting *state)
{
    bool excludes = use == (test->useOr ? USE_IF_FALSE : USE_IF_TRUE);
    Node *lookup = any_as_lookup(test, state->queries, excludes, state->parameters);

    if (lookup != NULL)
        return rewrite_other(lookup, state);
    rewrite_each(test->args, USE_OTHER, state);
    return (Node *)test;
}

static Node *
rewrite(Node *node, Use use, Rewriting *state)
{
    bool is_condition = use == USE_IF_TRUE || use == USE_IF_FALSE;
    bool is_value;
    Expr **operand;

    if (node == NULL)
        return NULL;
    check_stack_depth();
    if (use == USE_EDIT && !is_collection_type(exprType(node)))
        use = USE_OTHER;
    is_value = use == USE_RESULT || use == USE_EDIT;
    if (is_collection_parameter(node))
        return rewrite_parameter((Param *)node, use, state);
    if (IsA(node, Query))
        return rewrite_subquery((Query *)node, state);
    if (IsA(node, FuncExpr) || IsA(node, OpExpr) || IsA(node, SubscriptingRef) ||
        IsA(node, NullTest))
        return rewrite_reader(node, use, state);
    if (IsA(node, ScalarArrayOpExpr))
        return rewrite_any((ScalarArrayOpExpr *)node, use, state);
    if (IsA(node, RangeTblFunction) && is_our_set(((RangeTblFunction *)node)->funcexpr))
    {
        /* In FROM it reads all of its argument, whose length the planner should know. */
        FuncExpr *call = (FuncExpr *)((RangeTblFunction *)node)->funcexpr;

        rewrite_each(call->args, USE_OTHER, state);
        return node;
    }
    if (IsA(node, FromExpr))
        return rewrite_from((FromExpr *)node, state);
    if (IsA(node, JoinExpr))
        return rewrite_join((JoinExpr *)node, state);

    if (use != USE_OTHER && (operand = operand_handed_on(node, use)) != NULL)
        *operand = (Expr *)rewrite((Node *)*operand, use, state);
    else if (is_value && IsA(node, CaseExpr))
        rewrite_case((CaseExpr *)node, use, state);
    else if (is_value && IsA(node, CoalesceExpr))
        rewrite_each(((CoalesceExpr *)node)->args, use, state);
    else if (is_condition && IsA(node, BoolExpr))
        rewrite_each(((BoolExpr *)node)->args,
                     is_notclause(node) == (use == USE_IF_TRUE) ? USE_IF_FALSE : USE_IF_TRUE,
                     state);
    else
        return expression_tree_mutator(node, rewrite_other, state);
    return node;
}

/* The planner may scribble on the query that it is given, and so may we. */
Rewritten
rewrite_query(Query *query, const char *text, Wrappers wrappers, LongParameters *parameters)
{
    Rewriting state = {wrappers, parameters,
                       .is_expression = is_one_expression(query) && !query->hasSubLinks};

    if (state.is_expression || is_assigned_with_subquery(query, text))
    {
        TargetEntry *target = linitial(query->targetList);

        state.queries = list_make1(query);
        target->expr = (Expr *)rewrite((Node *)target->expr,
                                       state.is_expression ? USE_RESULT : USE_EDIT, &state);
    }
    else
        query = (Query *)rewrite_subquery(query, &state);
    return (Rewritten){query, bms_difference(state.seen, state.escaping), state.edits};
}
