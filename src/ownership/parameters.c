/*
 * Relies on the server: the executor takes its parameters from the QueryDesc as it starts, and
 * gives the workers those.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "access/transam.h"
#include "catalog/namespace.h"
#include "executor/executor.h"
#include "utils/lsyscache.h"

#include "base/memory.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "ownership/parameters.h"

typedef struct Fetched
{
    ParamListInfo given;
    struct varlena *values[FLEXIBLE_ARRAY_MEMBER]; /* NULL where the given one serves */
} Fetched;

static ExecutorStart_hook_type next_start_hook;

static bool
points_into_temporary_table(ParamExternData parameter)
{
    struct varatt_external pointer;

    if (parameter.ptype < FirstUnpinnedObjectId || parameter.isnull ||
        !is_collection_if_exists(base_type_if_exists(parameter.ptype)) ||
        !VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(parameter.value)))
        return false;
    VARATT_EXTERNAL_GET_POINTER(pointer, DatumGetPointer(parameter.value));
    return isTempToastNamespace(get_rel_namespace(pointer.va_toastrelid));
}

static Bitmapset *
parameters_to_fetch(const QueryDesc *query, int flags)
{
    Bitmapset *numbers = NULL;

    if (likely(!query->plannedstmt->parallelModeNeeded) || query->params == NULL ||
        (flags & EXEC_FLAG_EXPLAIN_ONLY))
        return NULL;
    for (int number = 1; number <= query->params->numParams; number++)
        if (points_into_temporary_table(parameter_value(query->params, number, true)))
            numbers = bms_add_member(numbers, number);
    return numbers;
}

static ParamExternData *
fetched_or_given(ParamListInfo list, int number, bool is_speculative, ParamExternData *room)
{
    const Fetched *fetched = list->paramFetchArg;

    *room = parameter_value(fetched->given, number, is_speculative);
    if (fetched->values[number - 1] != NULL)
        room->value = PointerGetDatum(fetched->values[number - 1]);
    return room;
}

static ParamListInfo
with_values_fetched(ParamListInfo given, const Bitmapset *numbers, MemoryContext context)
{
    MemoryContext caller = MemoryContextSwitchTo(context);
    Fetched *fetched = palloc0(sizeof(Fetched) + given->numParams * sizeof(struct varlena *));
    ParamListInfo list = makeParamList(0);

    fetched->given = given;
    for (int number = -1; (number = bms_next_member(numbers, number)) >= 0;)
        fetched->values[number - 1] = detoast_external_attr(
            (struct varlena *)DatumGetPointer(parameter_value(given, number, true).value));
    list->numParams = given->numParams;
    list->paramFetch = fetched_or_given;
    list->paramFetchArg = fetched;
    MemoryContextSwitchTo(caller);
    return list;
}

static void
start_query(QueryDesc *query, int flags)
{
    ExecutorStart_hook_type start =
        next_start_hook != NULL ? next_start_hook : standard_ExecutorStart;
    const Bitmapset *numbers = parameters_to_fetch(query, flags);
    ParamListInfo given = query->params;
    MemoryContext context;

    if (likely(numbers == NULL))
    {
        start(query, flags);
        return;
    }
    context = small_context_create(CurrentMemoryContext, "exparray parameters");
    query->params = with_values_fetched(given, numbers, context);
    start(query, flags);
    query->params = given;
    MemoryContextSetParent(context, query->estate->es_query_cxt);
}

void
watch_parallel_queries(void)
{
    next_start_hook = ExecutorStart_hook;
    ExecutorStart_hook = start_query;
}
