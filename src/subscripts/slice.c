#include "postgres.h"

#include "expanded/edit.h"
#include "subscripts/slice.h"
#include "values/fetch.h"

static __attribute__((noreturn)) void
refuse_slice(const char *message)
{
    ereport(ERROR, (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg("%s", message)));
    pg_unreachable();
}

/* The checks come in the order that a built-in array makes them, so that the errors match. */
static int32
checked_slice_length(const SubscriptingRefState *state, Bounds bounds, Span span, int32 available)
{
    int last = state->numlower - 1;
    Span all = span;

    if (bounds.count == 0 && (!state->lowerprovided[last] || !state->upperprovided[last]))
        refuse_slice("array slice subscript must provide both boundaries");
    if (bounds.count > 0)
    {
        if (span_length(span) <= 0)
            refuse_slice("upper bound cannot be less than lower bound");
        all = span_union(span, (Span){bounds.lower, (int64)bounds.lower + bounds.count});
    }
    limit_check_count(span_length(all));
    if (bounds.count > 0)
        limit_check_bounds((int32)all.begin, (int32)span_length(all));
    if (span_length(span) > available)
        refuse_slice("source array too small");
    return (int32)span_length(span);
}

void
assign_to_slice(Exparray *array, const SubscriptingRefState *state)
{
    Bounds bounds = {array->window.lower, array->window.totals.count};
    Span span = slice_span(state, bounds);
    ElementType type = array->store->type;
    View source;
    View items;

    if (state->replacenull)
        return;
    source = fetch_view(state->replacevalue, &type);
    items = view_range(&source, 0, checked_slice_length(state, bounds, span, source.totals.count));
    if (items.totals.count > 0)
        edit_write(array, (int32)span.begin, &items);
}
