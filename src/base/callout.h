/*
 * A callout is a call of code that a user may have written, made in the middle of a pass or an
 * edit: a comparison, a hash, a cast or a domain's check. Such code can reach another version of
 * the store that we are working on, through a cursor, the read cache or a constant. So every store
 * that is older than the innermost callout is frozen: a version that wants to write in it moves to
 * a copy first, and the other versions stay where they are.
 *
 * Relies on the server: catching an error restores error_context_stack, which so ends a callout.
 */
#ifndef EXPARRAY_CALLOUT_H
#define EXPARRAY_CALLOUT_H

#include "fmgr.h"

/* Goes up by one for each store that is made. */
typedef uint64 StoreSerial;

typedef struct Callouts
{
    StoreSerial next_serial;
    StoreSerial frozen_before; /* too high after an error, until is_frozen looks */
} Callouts;

extern Callouts callouts;

typedef struct Callout
{
    ErrorContextCallback entry;
    StoreSerial frozen_before;
    StoreSerial outer_frozen_before;
} Callout;

/* Adds nothing to an error's context. Its address tells a callout from the stack's other entries.
 */
extern void callout_marker(void *unused);

static inline void
callout_begin(Callout *callout)
{
    callout->entry.previous = error_context_stack;
    callout->entry.callback = callout_marker;
    callout->entry.arg = callout;
    callout->outer_frozen_before = callouts.frozen_before;
    callout->frozen_before = callouts.frozen_before = callouts.next_serial;
    error_context_stack = &callout->entry;
}

static inline void
callout_end(const Callout *callout)
{
    error_context_stack = callout->entry.previous;
    callouts.frozen_before = callout->outer_frozen_before;
}

/* FunctionCallInvoke, as a callout. */
static inline Datum
call_out(FunctionCallInfo call)
{
    Callout callout;
    Datum result;

    callout_begin(&callout);
    result = FunctionCallInvoke(call);
    callout_end(&callout);
    return result;
}

/* The same for FunctionCall1Coll and FunctionCall2Coll. */
extern Datum call_out_1(FmgrInfo *function, Oid collation, Datum argument);
extern Datum call_out_2(FmgrInfo *function, Oid collation, Datum left, Datum right);

/* Makes frozen_before exact, and returns it. */
extern StoreSerial callouts_recount(void);

static inline bool
is_frozen(StoreSerial serial)
{
    return unlikely(serial < callouts.frozen_before) && serial < callouts_recount();
}

#endif
