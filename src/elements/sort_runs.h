/* What the parts of key_sort.h share. Each of its functions sorts one run by one column. */
#ifndef EXPARRAY_SORT_RUNS_H
#define EXPARRAY_SORT_RUNS_H

#include "elements/comparer.h"

/* Up to this many are inserted one by one. */
#define SHORT_RUN 16

/* A part of the order. It starts with its indexes ascending, which keeps the sort stable. */
typedef struct Run
{
    int32 *order;
    bool *is_tied; /* with the one before; a sort of the run sets all but the first */
    int32 count;
} Run;

typedef struct Sorting
{
    bool descending;
    int32 count;
    int64 *keys;   /* one for each place of the run in hand */
    int32 *ranks;  /* the same */
    List *columns; /* for each depth of composites, room for one field of every element */
} Sorting;

/* The values of one field, by the index of their element. */
typedef struct Column
{
    const Field *field;
    Datum *values;
    int depth;
    bool needs_ties; /* a later field will break them */
} Column;

static inline Run
part_of(Run run, int32 first, int32 end)
{
    return (Run){run.order + first, run.is_tied + first, end - first};
}

/* The next part with two or more that are tied, from *place on. It has none at the run's end. */
static inline Run
next_ties(Run run, int32 *place)
{
    int32 first = *place;
    int32 end;

    while (first + 1 < run.count && !run.is_tied[first + 1])
        check_interrupts_at(first++);
    if (first + 1 >= run.count)
        return (Run){0};
    for (end = first + 2; end < run.count && run.is_tied[end]; end++)
        check_interrupts_at(end);
    *place = end;
    return part_of(run, first, end);
}

#define for_each_tied(tied, run) for (int32 place = 0; ((tied) = next_ties(run, &place)).count > 0;)

static inline Datum
value_at(Column column, Run run, int32 place)
{
    return column.values[run.order[place]];
}

/* Payloads lie in the elements' order, and a run comes to them in any other. */
static inline void
prepare_to_read(Column column, Run run, int32 place)
{
    check_interrupts_at(place);
    if (place + 16 < run.count)
        __builtin_prefetch(&column.values[run.order[place + 16]]);
    if (place + 8 < run.count)
        __builtin_prefetch(DatumGetPointer(value_at(column, run, place + 8)));
}

static inline int
compare_in_direction(const Sorting *sorting, Column column, int32 left, int32 right)
{
    return sorting->descending
               ? compare_in_full(column.field, column.values[right], column.values[left])
               : compare_in_full(column.field, column.values[left], column.values[right]);
}

/* By the keys that the caller has filled in. */
extern void sort_by_filled_keys(Sorting *sorting, Run run);
extern void sort_by_insertion(const Sorting *sorting, Column column, Run run);

/* In sort_compared.c. The first uses the type's SortSupport where that pays. */
extern void sort_by_comparing(Sorting *sorting, Column column, Run run);
extern void sort_without_support(const Sorting *sorting, Column column, Run run);

/* There too. For a run whose equal values are together and marked, in what may be another order. */
extern void put_groups_in_order(Sorting *sorting, Column column, Run run);

/* In sort_strings.c, for FIELD_BYTES and FIELD_COLLATED. */
extern void sort_strings(Sorting *sorting, Column column, Run run);

#endif
