/*
 * EXECUTE evaluates its arguments once and hands them to the query as they came, read-write
 * pointers included. Under a generic plan, exparray_append($1, x) would then grow $1 on every row,
 * as array_append does. So we make such parameters read-only before the query starts.
 */
#include "postgres.h"

#include "access/transam.h"
#include "executor/executor.h"
#include "utils/lsyscache.h"

#include "ownership/parameters.h"
#include "core/fetch.h"

static ExecutorStart_hook_type next_executor_start;

static bool
is_expanded_exparray(const ParamExternData *parameter)
{
    return parameter->ptype >= FirstNormalObjectId && !parameter->isnull &&
           get_typlen(parameter->ptype) == -1 && is_expanded(parameter->value) &&
           DatumGetEOHP(parameter->value)->eoh_methods == &version_methods;
}

static void
executor_start(QueryDesc *query, int flags)
{
    ParamListInfo list = query->params;

    /* A list with a fetch hook, such as PL/pgSQL's, sees to this itself. */
    if (list != NULL && list->paramFetch == NULL)
        for (int i = 0; i < list->numParams; i++)
            if (is_expanded_exparray(&list->params[i]))
                list->params[i].value = read_only(list->params[i].value);
    next_executor_start(query, flags);
}

void
protect_parameters(void)
{
    next_executor_start = ExecutorStart_hook != NULL ? ExecutorStart_hook : standard_ExecutorStart;
    ExecutorStart_hook = executor_start;
}
