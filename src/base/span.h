#ifndef EXPARRAY_SPAN_H
#define EXPARRAY_SPAN_H

/* Positions from begin up to, but not including, end. */
typedef struct Span
{
    int64 begin;
    int64 end;
} Span;

static inline int64
span_length(Span span)
{
    return span.end - span.begin;
}

static inline bool
span_contains(Span span, int64 position)
{
    return position >= span.begin && position < span.end;
}

static inline Span
span_union(Span left, Span right)
{
    return (Span){Min(left.begin, right.begin), Max(left.end, right.end)};
}

/* Has no positive length if they do not overlap. */
static inline Span
span_intersection(Span left, Span right)
{
    return (Span){Max(left.begin, right.begin), Min(left.end, right.end)};
}

#endif
