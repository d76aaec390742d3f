/* Sorts the elements of a view, by a kernel or by key_sort.h. */
#ifndef EXPARRAY_ELEMENT_SORT_H
#define EXPARRAY_ELEMENT_SORT_H

#include "elements/comparer.h"
#include "expanded/builder.h"

typedef struct Direction
{
    bool descending;
    bool nulls_first;
} Direction;

/* Fills order with the view's indexes; equal elements keep their order. */
extern void sort_indexes(const Comparer *comparer, const View *view, Direction direction,
                         int32 *order);

/*
 * For a view with no NULLs and no kernel. Lists the first of each set of equal elements, ascending,
 * and says how many there are. order has room for all the elements.
 */
extern int32 sort_distinct(const Comparer *comparer, const View *dense, int32 *order);

/* A builder that holds the elements in order. */
extern Builder sort_elements(const Comparer *comparer, const View *view, Direction direction);

/* NULLs last. Payloads are shared with the view given. */
static inline View
ascending_view(const Comparer *comparer, const View *view)
{
    Builder sorted = sort_elements(comparer, view, (Direction){0});

    return builder_view(&sorted);
}

#endif
