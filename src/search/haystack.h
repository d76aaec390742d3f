/*
 * An array that is being searched, in whatever form it came. Scans are counted, and a value that is
 * searched often gets an index: an expanded one in its store, any other by way of an expanded twin.
 */
#ifndef EXPARRAY_HAYSTACK_H
#define EXPARRAY_HAYSTACK_H

#include "call/call_site.h"
#include "search/indexed_search.h"

typedef struct Haystack
{
    Comparer comparer;
    Reader reader;
    Exparray *array; /* the value or its twin, if that is expanded */
    Operand *operand;
    Datum value;
    int64 scanned;
} Haystack;

/*
 * An old version keeps its store's index by taking over, where opening it would copy it. This ends
 * the views of the other versions, so call it before any other value is opened.
 */
static inline void
haystack_prepare(Datum value)
{
    if (is_expanded(value) && unlikely(!version_is_current(expanded_array(value))))
        version_take_over(expanded_array(value));
}

/* operand may be NULL. Nothing may edit the value until it is closed. */
extern void haystack_open(Haystack *haystack, Comparer comparer, Datum value, Operand *operand);
extern void haystack_close(Haystack *haystack);

static inline void
arg_haystack(FunctionCallInfo fcinfo, int argno, Haystack *haystack)
{
    haystack_open(haystack, arg_comparer(fcinfo, NEEDS_EQUALITY), PG_GETARG_DATUM(argno),
                  &call_site(fcinfo, 0)->operands[argno]);
}

/* The first index from a given one on whose element is not distinct from sought, or the count. */
extern int32 haystack_scan(Haystack *haystack, NullableDatum sought, int32 from);

static inline bool
haystack_wants_index(const Haystack *haystack)
{
    return haystack->array != NULL && is_worth_indexing(&haystack->comparer, haystack->array);
}

/* The same, through the index if there is one. sought is not toasted. */
static inline int32
haystack_find(Haystack *haystack, NullableDatum sought, int32 from)
{
    int32 found;

    if (haystack_wants_index(haystack) &&
        indexed_find(&haystack->comparer, haystack->array, sought, from, &found))
        return found;
    return haystack_scan(haystack, sought, from);
}

#endif
