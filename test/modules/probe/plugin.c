/* Plays other extensions' PL/pgSQL plugins. */
#include "postgres.h"

#include "plpgsql.h"

#include "probe.h"

static PLpgSQL_plugin plugins[2];
static PLpgSQL_plugin *previous[2];
static int plugged_in;
static int statements;
static int ended_statements;

static void
count_statement(int number, PLpgSQL_execstate *frame, PLpgSQL_stmt *statement)
{
    statements++;
    if (previous[number] != NULL && previous[number]->stmt_beg != NULL)
        previous[number]->stmt_beg(frame, statement);
}

static void
count_in_first(PLpgSQL_execstate *frame, PLpgSQL_stmt *statement)
{
    count_statement(0, frame, statement);
}

static void
count_in_second(PLpgSQL_execstate *frame, PLpgSQL_stmt *statement)
{
    count_statement(1, frame, statement);
}

static void
count_end(PLpgSQL_execstate *frame, PLpgSQL_stmt *statement)
{
    ended_statements++;
}

PROBE(probe_plug_in)
{
    PLpgSQL_plugin **slot = (PLpgSQL_plugin **)find_rendezvous_variable("PLpgSQL_plugin");

    if (plugged_in == lengthof(plugins))
        elog(ERROR, "there are no more plugins");
    plugins[plugged_in].stmt_beg = plugged_in == 0 ? count_in_first : count_in_second;
    plugins[plugged_in].stmt_end = count_end;
    previous[plugged_in] = PG_GETARG_BOOL(0) ? *slot : NULL;
    *slot = &plugins[plugged_in++];
    PG_RETURN_VOID();
}

PROBE(probe_statements)
{
    PG_RETURN_INT32(statements);
}

PROBE(probe_ended_statements)
{
    PG_RETURN_INT32(ended_statements);
}
