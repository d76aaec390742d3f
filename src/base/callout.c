#include "postgres.h"

#include "base/callout.h"

Callouts callouts;

void
callout_marker(void *unused)
{
}

Datum
call_out_1(FmgrInfo *function, Oid collation, Datum argument)
{
    Callout callout;
    Datum result;

    callout_begin(&callout);
    result = FunctionCall1Coll(function, collation, argument);
    callout_end(&callout);
    return result;
}

Datum
call_out_2(FmgrInfo *function, Oid collation, Datum left, Datum right)
{
    Callout callout;
    Datum result;

    callout_begin(&callout);
    result = FunctionCall2Coll(function, collation, left, right);
    callout_end(&callout);
    return result;
}

StoreSerial
callouts_recount(void)
{
    const ErrorContextCallback *entry = error_context_stack;

    while (entry != NULL && entry->callback != callout_marker)
        entry = entry->previous;
    callouts.frozen_before = entry != NULL ? ((const Callout *)entry->arg)->frozen_before : 0;
    return callouts.frozen_before;
}
