#include "postgres.h"

#include "access/transam.h"
#include "nodes/nodeFuncs.h"
#include "utils/inval.h"
#include "utils/plancache.h"
#include "utils/syscache.h"

#include "catalog/own_objects.h"
#include "elements/hidden_functions.h"

static bool plans_hide_functions;

static void
on_function_change(Datum arg, int cache, uint32 hash)
{
    ResetPlanCache();
}

static bool
calls_users_function(Node *node, void *value)
{
    if (node == NULL || node == value)
        return false;
    if (IsA(node, FuncExpr) && ((const FuncExpr *)node)->funcid >= FirstUnpinnedObjectId &&
        library_symbol(((const FuncExpr *)node)->funcid) == NULL)
        return true;
    return expression_tree_walker(node, calls_users_function, value);
}

void
watch_hidden_functions(Node *cast, const Node *value)
{
    if (plans_hide_functions || !calls_users_function(cast, unconstify(Node *, value)))
        return;
    CacheRegisterSyscacheCallback(PROCOID, on_function_change, (Datum)0);
    plans_hide_functions = true;
}
