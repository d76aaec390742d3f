#include "postgres.h"

#include "index/search_aid.h"

SearchAid
aid_start(MemoryContext context, uint64 identity, int64 base, int32 most_pending)
{
    return (SearchAid){.context = context,
                       .identity = identity,
                       .base = base,
                       .most_pending = most_pending,
                       .written = allocate_in(context, most_pending * sizeof(int32))};
}

bool
aid_note_written(SearchAid *aid, Span span)
{
    span = span_intersection(span, aid->covered);
    if (span_length(span) > aid->most_pending - aid->written_count)
        return false;
    for (int64 position = span.begin; position < span.end; position++)
        aid->written[aid->written_count++] = (int32)(position - aid->base);
    return true;
}

void
aid_drop(SearchAid **place)
{
    MemoryContextDelete((*place)->context);
    *place = NULL;
}
