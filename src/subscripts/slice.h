/* The slice that ends a list of subscripts, as in a[i:j] and m[k][i:j] := x. */
#ifndef EXPARRAY_SLICE_H
#define EXPARRAY_SLICE_H

#include "executor/execExpr.h"

#include "expanded/version.h"

static inline bool
has_null_lower_bound(const SubscriptingRefState *state)
{
    int last = state->numlower - 1;

    return last >= 0 && state->lowerprovided[last] && state->lowerindexnull[last];
}

/* The subscripts of a slice, with the array's own bounds for those left out. */
static inline Span
slice_span(const SubscriptingRefState *state, Bounds bounds)
{
    int last = state->numlower - 1;

    return (Span){
        state->lowerprovided[last] ? DatumGetInt32(state->lowerindex[last]) : bounds.lower,
        state->upperprovided[last] ? (int64)DatumGetInt32(state->upperindex[last]) + 1
                                   : (int64)bounds.lower + bounds.count,
    };
}

/* Takes a version as the edits of expanded/edit.h do. No subscript is NULL. */
extern void assign_to_slice(Exparray *array, const SubscriptingRefState *state);

#endif
