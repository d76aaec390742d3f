/*
 * Where we know every query that is running, their tables are all that is in reach. Elsewhere, as
 * in a deferred trigger or a cursor that another role opened, any table that the transaction has
 * read may be.
 *
 * Relies on the server:
 * - A plan's range table has every table that it reads, under views, rules and policies too.
 * - A table that a query has used stays locked until its transaction ends.
 */
#include "postgres.h"

#include "access/parallel.h"
#include "access/xact.h"
#include "catalog/partition.h"
#include "catalog/pg_class.h"
#include "catalog/pg_namespace.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "storage/lock.h"
#include "tcop/pquery.h"
#include "utils/acl.h"
#include "utils/fmgrprotos.h"
#include "utils/lsyscache.h"
#include "utils/rls.h"

#include "base/server_version.h"
#include "module/hidden_data.h"

/* Whether some tables hide anything from a user. */
typedef struct Verdict
{
    Oid user; /* invalid until the tables have been checked */
    bool hides;
} Verdict;

typedef struct RunningQuery
{
    struct RunningQuery *outer;
    const QueryDesc *query;
    bool is_in_plain_portal;
    Verdict verdict;
} RunningQuery;

static RunningQuery *innermost;
static ExecutorRun_hook_type next_run_hook;
static ExecutorFinish_hook_type next_finish_hook;

/* The client's statement in which we began to follow, and so may have missed a query's start. */
static TimestampTz first_statement;

/* It holds until another query runs or the client sends another statement. */
static Verdict locked_tables;
static TimestampTz locked_tables_statement;

static bool
is_wholly_readable(Oid table, Oid user)
{
    if (object_aclcheck(NamespaceRelationId, get_rel_namespace(table), user, ACL_USAGE) ==
            ACLCHECK_OK &&
        (pg_class_aclcheck(table, user, ACL_SELECT) == ACLCHECK_OK ||
         pg_attribute_aclcheck_all(table, user, ACL_SELECT, ACLMASK_ALL) == ACLCHECK_OK) &&
        check_enable_rls(table, user, true) != RLS_ENABLED)
        return true;
    return get_rel_relispartition(table) &&
           is_wholly_readable(get_partition_parent(table, true), user);
}

/* A view hides only what its tables do. It reads a foreign table by its owner's user mapping. */
static bool
hides_data(Oid relation, Oid user)
{
    switch (get_rel_relkind(relation))
    {
        case RELKIND_RELATION:
        case RELKIND_PARTITIONED_TABLE:
        case RELKIND_MATVIEW:
            return !is_wholly_readable(relation, user);
        case RELKIND_FOREIGN_TABLE:
            return true;
        default:
            return false;
    }
}

static bool
query_hides_data(RunningQuery *running, Oid user)
{
    bool hides = false;
    const ListCell *cell;

    if (running->verdict.user == user)
        return running->verdict.hides;
    foreach (cell, running->query->plannedstmt->rtable)
        hides = hides || (lfirst_node(RangeTblEntry, cell)->rtekind == RTE_RELATION &&
                          hides_data(lfirst_node(RangeTblEntry, cell)->relid, user));
    running->verdict = (Verdict){user, hides};
    return hides;
}

static bool
locked_tables_hide_data(Oid user)
{
    const LockData *all;
    bool hides = false;

    if (locked_tables.user == user &&
        locked_tables_statement == GetCurrentStatementStartTimestamp())
        return locked_tables.hides;
    all = GetLockStatusData();
    for (const LockInstanceData *lock = all->locks; lock < all->locks + all->nelements; lock++)
        hides =
            hides || (lock->pid == MyProcPid && lock->locktag.locktag_type == LOCKTAG_RELATION &&
                      hides_data(lock->locktag.locktag_field2, user));
    locked_tables = (Verdict){user, hides};
    locked_tables_statement = GetCurrentStatementStartTimestamp();
    return hides;
}

/*
 * Whether the portal is that of a FOR loop, or of a client's statement which reads tables through
 * queries alone. A named cursor may hold the variables of whichever function opened it.
 */
static bool
is_plain_portal(const PortalData *portal)
{
    return portal != NULL && (portal->portalPinned || portal->name[0] == '\0') &&
           (portal->commandTag == CMDTAG_SELECT || portal->commandTag == CMDTAG_DO ||
            portal->commandTag == CMDTAG_CALL);
}

static bool
is_in_trigger(void)
{
    LOCAL_FCINFO(call, 0);

    InitFunctionCallInfoData(*call, NULL, 0, InvalidOid, NULL, NULL);
    return DatumGetInt32(pg_trigger_depth(call)) > 0;
}

/* A parallel worker knows nothing of the queries around its leader's. */
bool
may_see_hidden_data(void)
{
    Oid user = GetUserId();
    bool knows_all_queries = is_plain_portal(ActivePortal) && !is_in_trigger() &&
                             GetCurrentStatementStartTimestamp() != first_statement;

    if (!IsTransactionState() || user != GetOuterUserId())
        return true;
    if (superuser())
        return false;
    if (IsParallelWorker())
        return true;
    for (RunningQuery *running = innermost; running != NULL; running = running->outer)
    {
        if (query_hides_data(running, user))
            return true;
        knows_all_queries &= running->is_in_plain_portal;
    }
    return !knows_all_queries && locked_tables_hide_data(user);
}

static void
enter(RunningQuery *running, const QueryDesc *query)
{
    *running =
        (RunningQuery){innermost, query, .is_in_plain_portal = is_plain_portal(ActivePortal)};
    innermost = running;
    locked_tables.user = InvalidOid;
}

static void
run_query(QueryDesc *query, ScanDirection direction, uint64 count MORE_RUN_PARAMETERS)
{
    RunningQuery running;

    enter(&running, query);
    PG_TRY();
    {
        (next_run_hook != NULL ? next_run_hook : standard_ExecutorRun)(query, direction,
                                                                       count MORE_RUN_ARGUMENTS);
    }
    PG_FINALLY();
    {
        innermost = running.outer;
    }
    PG_END_TRY();
}

/* This step runs AFTER triggers, and what is left of an INSERT, UPDATE or DELETE in WITH. */
static void
finish_query(QueryDesc *query)
{
    RunningQuery running;

    enter(&running, query);
    PG_TRY();
    {
        (next_finish_hook != NULL ? next_finish_hook : standard_ExecutorFinish)(query);
    }
    PG_FINALLY();
    {
        innermost = running.outer;
    }
    PG_END_TRY();
}

void
follow_running_queries(void)
{
    static bool is_following;

    if (is_following)
        return;
    is_following = true;
    first_statement = GetCurrentStatementStartTimestamp();
    next_run_hook = ExecutorRun_hook;
    ExecutorRun_hook = run_query;
    next_finish_hook = ExecutorFinish_hook;
    ExecutorFinish_hook = finish_query;
}
