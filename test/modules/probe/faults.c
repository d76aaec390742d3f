/* Reaches the variables of a build with EXPARRAY_FAULT_INJECTION. */
#include "postgres.h"

#include "probe.h"

static int *
countdown(void)
{
    static int *variable;

    if (variable == NULL)
        variable = (int *)load_external_function("$libdir/exparray", "exparray_fault_countdown",
                                                 true, NULL);
    return variable;
}

PROBE(probe_fail_at)
{
    *countdown() = PG_GETARG_INT32(0);
    PG_RETURN_VOID();
}

PROBE(probe_size_limit)
{
    *(int *)load_external_function("$libdir/exparray", "exparray_flat_size_limit", true, NULL) =
        PG_GETARG_INT32(0);
    PG_RETURN_VOID();
}

PROBE(probe_step)
{
    if (*countdown() > 0 && --*countdown() == 0)
        ereport(ERROR,
                (errcode(ERRCODE_EXTERNAL_ROUTINE_EXCEPTION), errmsg("step failed (injected)")));
    PG_RETURN_BOOL(true);
}

PROBE(probe_search_steps)
{
    PG_RETURN_INT64(*(const int64 *)load_external_function("$libdir/exparray",
                                                           "exparray_search_steps", true, NULL));
}
