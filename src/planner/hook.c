#include "postgres.h"

#include "optimizer/planner.h"
#include "utils/guc.h"
#include "utils/plancache.h"

#include "base/server_version.h"
#include "planner/any_operand.h"
#include "planner/assignments.h"
#include "planner/constructors.h"
#include "planner/cursors.h"
#include "planner/hook.h"
#include "planner/rewrite_query.h"

static bool rewrites = true;
static planner_hook_type next_planner;

static PlannedStmt *
plan_query(Query *query, const char *text, int options, ParamListInfo given MORE_PLANNER_PARAMETERS)
{
    planner_hook_type plan_it = next_planner != NULL ? next_planner : standard_planner;
    LongParameters parameters = {.given = given};
    Rewritten rewritten = {.query = query};
    Wrappers wrappers = {0};
    bool may_give_variable_away = HAVE_MODIFY_IN_PLACE && query->rtable == NIL;
    PlannedStmt *plan;

    if (rewrites)
        cast_initial_value(query, text);
    if (likely(!(rewrites || may_give_variable_away) || !has_collection_parameter((Node *)query)))
        return plan_it(query, text, options, given MORE_PLANNER_ARGUMENTS);
    if (rewrites)
        wrappers = find_wrappers();
    if (OidIsValid(wrappers.share) && OidIsValid(wrappers.fold))
        rewritten = rewrite_query(query, text, wrappers, &parameters);
    plan = plan_it(rewritten.query, text, options,
                   visible_parameters(&parameters) MORE_PLANNER_ARGUMENTS);
    if (may_give_variable_away)
        protect_operands_of_any(plan);
    if (rewritten.is_edit)
        keep_result_of(plan, wrappers.share);

    /* PL/pgSQL plans its cursors with one of these options. */
    if (options & (CURSOR_OPT_NO_SCROLL | CURSOR_OPT_FAST_PLAN))
        allow_lending(plan, rewritten.only_read);
    return plan;
}

static void
assign_rewrites(bool is_on, void *extra)
{
    if (is_on != rewrites)
        ResetPlanCache();
}

void
install_planner_hook(void)
{
    DefineCustomBoolVariable("exparray.rewrites",
                             "Lets the planner rewrite expressions that would copy an exparray.",
                             NULL, &rewrites, true, PGC_USERSET, 0, NULL, assign_rewrites, NULL);
    next_planner = planner_hook;
    planner_hook = plan_query;

    /* The function that is loading us has been planned without the hook. */
    ResetPlanCache();
}
