/*
 * The one hook before a query runs. A planner's or a start hook would miss a session's first
 * statement, which may load the library only when the executor looks up a function of ours.
 */
#include "postgres.h"

#include "executor/executor.h"

#include "base/server_version.h"
#include "io/json_table.h"
#include "module/executor_hook.h"
#include "storing/rows.h"

static ExecutorRun_hook_type next_run;

static void
run_query(QueryDesc *query, ScanDirection direction, uint64 count MORE_RUN_PARAMETERS)
{
    DestReceiver *receiver = query->dest;

    mend_json_tables(query);
    if (query->operation != CMD_SELECT || query->plannedstmt->hasModifyingCTE)
        pack_modified_rows(query);
    query->dest = packing_receiver(query);
    next_run(query, direction, count MORE_RUN_ARGUMENTS);
    query->dest = receiver;
}

void
install_executor_hook(void)
{
    next_run = ExecutorRun_hook != NULL ? ExecutorRun_hook : standard_ExecutorRun;
    ExecutorRun_hook = run_query;
}
