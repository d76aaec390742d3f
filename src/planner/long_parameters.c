/*
 * Relies on the server: the planner fetches parameters speculatively, and leaves one alone if it
 * comes back without a type.
 */
#include "postgres.h"

#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"

#include "base/copies.h"
#include "ownership/ownership.h"
#include "ownership/parameters.h"
#include "planner/long_parameters.h"
#include "planner/nodes.h"

bool
hide_if_long(LongParameters *parameters, const Param *parameter)
{
    ParamListInfo given = parameters->given;
    ParamExternData found;

    if (given == NULL || parameter->paramid > given->numParams)
        return false;
    found = parameter_value(given, parameter->paramid, true);
    if (found.ptype != parameter->paramtype || found.isnull || !(found.pflags & PARAM_FLAG_CONST) ||
        whole_size(found.value) <= SHORT_VALUE_SIZE)
        return false;
    parameters->hidden = bms_add_member(parameters->hidden, parameter->paramid);
    return true;
}

static bool
find_long_parameter(Node *node, void *parameters)
{
    if (node == NULL)
        return false;
    if (is_collection_parameter(node))
        return hide_if_long(parameters, (const Param *)node);
    return expression_tree_walker(node, find_long_parameter, parameters);
}

bool
has_only_short_values(LongParameters *parameters, Node *expression)
{
    return parameters->given != NULL && !find_long_parameter(expression, parameters);
}

/* Unlike makeConst, this leaves the value as it is. */
static Const *
pointing_to(const LongParameters *parameters, const Param *parameter)
{
    Const *constant =
        makeNullConst(parameter->paramtype, parameter->paramtypmod, parameter->paramcollid);

    constant->constvalue = MakeExpandedObjectReadOnly(
        parameter_value(parameters->given, parameter->paramid, true).value, false, -1);
    constant->constisnull = false;
    return constant;
}

Node *
copy_of_parameter(const LongParameters *parameters, const Param *parameter)
{
    Const *constant = pointing_to(parameters, parameter);

    if (is_plain(constant->constvalue))
        note_copy(whole_size(constant->constvalue), "It was flat, and was put in a custom plan.");
    constant->constvalue = PointerGetDatum(PG_DETOAST_DATUM_COPY(constant->constvalue));
    return (Node *)constant;
}

static ParamExternData *
fetch_unless_hidden(ParamListInfo list, int number, bool is_speculative, ParamExternData *room)
{
    const LongParameters *parameters = list->paramFetchArg;

    if (is_speculative && bms_is_member(number, parameters->hidden))
        *room = (ParamExternData){.isnull = true};
    else
        *room = parameter_value(parameters->given, number, is_speculative);
    return room;
}

ParamListInfo
visible_parameters(LongParameters *parameters)
{
    ParamListInfo list;

    if (parameters->hidden == NULL)
        return parameters->given;
    list = makeParamList(0);
    list->numParams = parameters->given->numParams;
    list->paramFetch = fetch_unless_hidden;
    list->paramFetchArg = parameters;
    return list;
}

Const *
peek_at_hidden(const PlannerInfo *root, const Node *node)
{
    const ParamListInfoData *list =
        root != NULL && root->glob != NULL ? root->glob->boundParams : NULL;
    const LongParameters *parameters;

    if (list == NULL || list->paramFetch != fetch_unless_hidden || !is_parameter(node))
        return NULL;
    parameters = list->paramFetchArg;
    if (!bms_is_member(((const Param *)node)->paramid, parameters->hidden))
        return NULL;
    return pointing_to(parameters, (const Param *)node);
}

static bool
depends_on_the_run(Node *node, void *root)
{
    if (node == NULL)
        return false;
    switch (nodeTag(node))
    {
        case T_Param:
            return peek_at_hidden(root, node) == NULL;
        case T_Const:
        case T_FuncExpr:
        case T_List:
        case T_NullTest:
        case T_OpExpr:
        case T_RelabelType:
        case T_SubscriptingRef:
            return expression_tree_walker(node, depends_on_the_run, root);
        default:
            return true;
    }
}

static Node *
with_hidden_values(Node *node, void *root)
{
    Const *value = node != NULL ? peek_at_hidden(root, node) : NULL;

    return value != NULL ? (Node *)value : expression_tree_mutator(node, with_hidden_values, root);
}

SQL_FUNCTION(exparray_fold_support)
{
    const SupportRequestSimplify *request = (SupportRequestSimplify *)PG_GETARG_POINTER(0);
    Node *read;

    if (!IsA(request, SupportRequestSimplify))
        PG_RETURN_POINTER(NULL);
    read = linitial(request->fcall->args);
    if (depends_on_the_run(read, request->root) || contain_mutable_functions(read) ||
        expression_returns_set(read))
        PG_RETURN_POINTER(read);
    PG_RETURN_POINTER(evaluate_expr((Expr *)with_hidden_values(read, request->root), exprType(read),
                                    exprTypmod(read), exprCollation(read)));
}

/* The planner calls this for an argument that is a constant already. */
SQL_FUNCTION(exparray_fold)
{
    return MakeExpandedObjectReadOnly(PG_GETARG_DATUM(0), false,
                                      get_typlen(get_fn_expr_argtype(fcinfo->flinfo, 0)));
}
